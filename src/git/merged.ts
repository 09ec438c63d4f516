import { hasAbsorbed, hasAbsorbedCommit } from './absorbed';
import { type Lineage, lineagesOf } from './graph';
import { git, gitBytes, type GitContext, GitError, isMissingBlob } from './process';
import type { Repository } from './repository';
import { withScratchObjects } from './scratch';

/** Whether the work at `tip` has reached one of `bases`: by a merge, a rebase or a squash. */
export async function isMerged(context: Repository, tip: string, bases: string[]): Promise<boolean> {
  return (await mergedAmong(context, await lineagesOf(context, [tip], bases), bases)).has(tip);
}

/** The same for many tips, in a handful of git processes. */
export async function mergedAmong(
  context: Repository,
  lineages: Map<string, Lineage>,
  bases: string[],
): Promise<Set<string>> {
  const merged = new Set([...lineages].filter(([, { own }]) => own.size === 0).map(([tip]) => tip));
  const open = [...lineages].flatMap(([tip, { own, plain, fork }]) =>
    own.size > 0 && fork ? [{ tip, plain, fork, hasMerges: own.size > plain.length }] : [],
  );
  const forks = [...new Set(open.map(({ fork }) => fork))];
  if (forks.every((fork) => bases.every((base) => base === fork))) return merged;

  const oldest =
    forks.length === 1
      ? forks
      : (await git(context, ['merge-base', '--octopus', ...forks]).catch(() => '')).split('\n').filter(Boolean);
  const landedSince = async (starts: string[]): Promise<string[]> =>
    (await git(context, ['rev-list', '--no-merges', ...bases, '--not', ...starts, '--'])).split('\n').filter(Boolean);
  const [landed, squashed, own] = await Promise.all([
    landedSince(oldest).then((commits) => patchIds(context, commits)),
    patchIds(
      context,
      open.map(({ tip, fork }) => `${tip} ${fork}`),
    ),
    patchIds(context, [...new Set(open.flatMap(({ plain }) => plain))]),
  ]);
  const isAmong = ({ tip, plain }: (typeof open)[number], ids: Set<string | undefined>): boolean => {
    const patches = plain.flatMap((commit) => own.get(commit) ?? []);
    return (
      (squashed.has(tip) && ids.has(squashed.get(tip))) || (patches.length > 0 && patches.every((id) => ids.has(id)))
    );
  };
  const all = new Set(landed.values());
  for (const branch of open.filter((candidate) => isAmong(candidate, all))) {
    // A patch that landed before the branch began was reverted since, and is being made again.
    const since =
      forks.length === 1
        ? all
        : new Set((await landedSince([branch.tip])).flatMap((commit) => landed.get(commit) ?? []));
    if (!isAmong(branch, since)) continue;
    const patches = { squashed: squashed.get(branch.tip), own, landed };
    if (await withScratchObjects(context, (scratch) => isConfirmed(scratch, branch, patches))) merged.add(branch.tip);
  }
  return merged;
}

const MOST_LANDINGS = 3;

/** Patch ids: of a branch as a whole, and by commit, of branches and of the base, newest first. */
interface Patches {
  squashed?: string;
  own: Map<string, string>;
  landed: Map<string, string>;
}

/** Whether real merges bear out what the patch ids say. */
async function isConfirmed(
  scratch: Repository,
  { tip, plain, hasMerges }: { tip: string; plain: string[]; hasMerges: boolean },
  { squashed, own, landed }: Patches,
): Promise<boolean> {
  const landingsOf = (ids: Set<string | undefined>): string[] =>
    [...landed].flatMap(([commit, id]) => (ids.has(id) ? [commit] : []));
  const latest = landingsOf(new Set([squashed, ...plain.map((commit) => own.get(commit))])).slice(0, MOST_LANDINGS);
  for (const commit of latest) if (await hasAbsorbed(scratch, commit, tip)) return true;
  // Its commits may have landed one at a time, with the base editing them in between.
  if (hasMerges) return false;
  for (const commit of plain.filter((each) => own.has(each))) {
    const [landing] = landingsOf(new Set([own.get(commit)]));
    if (landing === undefined || !(await hasAbsorbedCommit(scratch, landing, commit))) return false;
  }
  return true;
}

/** By commit. Each line is a commit, or a commit and the one to compare it with. */
async function patchIds(context: GitContext, lines: string[]): Promise<Map<string, string>> {
  if (lines.length === 0) return new Map();
  // No context lines: the base may have changed those since.
  const args = ['diff-tree', '--stdin', '-p', '-U0', '--full-index', '--no-renames', '--no-ext-diff', '--no-textconv'];
  const patches = await gitBytes(context, args, `${lines.join('\n')}\n`).catch((error: unknown) => {
    if (isMissingBlob(error)) return Buffer.of();
    throw error;
  });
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
