// What the base has done since some branches left it.
import { git, gitBytes, type GitContext, GitError, gitFields, isMissingBlob } from './process';

export interface ChangedFile {
  path: string;
  /** git's letter: `A` for added, `D` for deleted, `M` for modified. */
  status: string;
}

export interface BaseCommit {
  id: string;
  tree: string;
  parents: string[];
  /** None for a merge. */
  files: ChangedFile[];
  /** The commits that its message says it reverts, perhaps abbreviated. */
  reverts: string[];
}

/** Newest first. */
export async function commitsSince(context: GitContext, forks: string[], bases: string[]): Promise<BaseCommit[]> {
  const oldest =
    forks.length === 1
      ? forks
      : (await git(context, ['merge-base', '--octopus', ...forks]).catch(() => '')).split('\n').filter(Boolean);
  const format = ['--topo-order', '--no-commit-header', '--format=%x00%H %T %P%n%B'];
  const records = (await git(context, ['rev-list', ...format, ...bases, '--not', ...oldest, '--']))
    .split('\0')
    .slice(1);
  const commits = records.map((record) => {
    const [id = '', tree = '', ...parents] = (record.split('\n', 1)[0] ?? '').trim().split(' ');
    const reverts = [...record.matchAll(/This reverts commit ([\da-f]{7,64})/g)].map(([, reverted = '']) => reverted);
    return { id, tree, parents, reverts };
  });
  const files = await filesChangedBy(
    context,
    commits.map(({ id }) => id),
  );
  return commits.map((commit) => ({ ...commit, files: files.get(commit.id) ?? [] }));
}

/** Those that `start` does not have. */
export function laterThan(commits: BaseCommit[], start: string): BaseCommit[] {
  const had = new Set([start]);
  for (const { id, parents } of commits) if (had.has(id)) for (const parent of parents) had.add(parent);
  return commits.filter(({ id }) => !had.has(id));
}

/** By commit. Each line is a commit, or a commit and the one to compare it with. */
export async function filesChangedBy(context: GitContext, lines: string[]): Promise<Map<string, ChangedFile[]>> {
  const files = new Map<string, ChangedFile[]>();
  if (lines.length === 0) return files;
  const args = ['diff-tree', '--stdin', '-r', '-z', '--raw', '--no-renames'];
  const fields = await gitFields(context, args, `${lines.join('\n')}\n`).catch((error: unknown) => {
    if (isMissingBlob(error)) return [];
    throw error;
  });
  let current: ChangedFile[] = [];
  for (let at = 0; at < fields.length; at++) {
    const field = fields[at] ?? '';
    if (field.startsWith(':')) current.push({ status: field.slice(-1), path: fields[++at] ?? '' });
    else files.set(field, (current = []));
  }
  return files;
}

/** By commit, for lines as `filesChangedBy` takes them. */
export async function patchIds(
  context: GitContext,
  lines: string[],
  direction?: 'reversed',
): Promise<Map<string, string>> {
  if (lines.length === 0) return new Map();
  // No context lines: the base may have changed those since. No prefixes: `-R` would swap them.
  const args = [
    'diff-tree',
    '--stdin',
    '-p',
    '-U0',
    '--full-index',
    '--no-renames',
    '--no-prefix',
    '--no-ext-diff',
    '--no-textconv',
  ];
  const patches = await gitBytes(context, [...args, ...(direction ? ['-R'] : [])], `${lines.join('\n')}\n`).catch(
    (error: unknown) => {
      if (isMissingBlob(error)) return Buffer.of();
      throw error;
    },
  );
  // Indentation is work too, but git 2.38 cannot count it.
  const output = await git(context, ['patch-id', '--verbatim'], patches).catch((error: unknown) => {
    if (error instanceof GitError && error.status === 129) return git(context, ['patch-id', '--stable'], patches);
    throw error;
  });
  const rows = output
    .split('\n')
    .filter(Boolean)
    .map((line) => line.split(' '));
  return new Map(rows.map(([id = '', commit = '']) => [commit, id]));
}
