// Refs that keep objects from `git gc`. They lie outside refs/heads/ and refs/tags/, so no list of branches shows them.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { unique } from '../support/collections';
import { readText, statOf, unlessAbsent } from '../support/files';
import { contextAt, git, type GitContext, GitError, offline } from './process';
import { listRefs } from './refs';
import type { Repository } from './repository';
import { commitTree } from './scratch';

const PREFIX = 'refs/plumbhook/removed/';
const OBJECT_ID = /\b(?:[\da-f]{64}|[\da-f]{40})\b/g;
const NAMES_NO_WORK = /^(?:modules|reftable|index|sharedindex\..*|FETCH_HEAD|lfs)$/;
const LARGEST_FILE = 20_000_000;

export function objectIdsIn(text = ''): string[] {
  return unique(text.match(OBJECT_ID) ?? []);
}

/** All that a linked worktree's git folder names: in its HEAD, reflog, own refs and index, and in a merge or rebase under way. */
export async function objectsNamedBy(repository: Repository, gitDir: string): Promise<string[]> {
  const written = (folder: string): string[] =>
    (unlessAbsent(() => readdirSync(folder, { withFileTypes: true })) ?? []).flatMap((entry) => {
      const path = join(folder, entry.name);
      if (folder === gitDir && NAMES_NO_WORK.test(entry.name)) return [];
      if (entry.isDirectory()) return written(path);
      return entry.isFile() && (statOf(path)?.size ?? 0) < LARGEST_FILE ? objectIdsIn(readText(path)) : [];
    });
  const { env } = contextAt(repository.commonDir);
  const own = offline({ cwd: repository.commonDir, env: { ...env, GIT_DIR: gitDir } });
  const committed = (await existing(own, ['HEAD^{tree}'])).map(({ id }) => `^${id}`);
  const indexed = ['--objects', '--no-object-names', '--missing=allow-any', '--single-worktree', '--indexed-objects'];
  // With reftable, no file shows the reflog and the refs.
  const [staged, logged, refs] = await Promise.all([
    git(own, ['rev-list', ...indexed, ...committed, '--']),
    commitsLoggedFor(own, 'HEAD'),
    listRefs(own, ['refs/worktree/', 'refs/bisect/', 'refs/rewritten/']),
  ]);
  return [...written(gitDir), ...objectIdsIn(staged), ...logged, ...[...refs.values()].map(({ id }) => id)];
}

export async function commitsLoggedFor(context: GitContext, ref: string): Promise<string[]> {
  try {
    return objectIdsIn(await git(context, ['rev-list', '--walk-reflogs', ref, '--']));
  } catch (error) {
    // It has no commit yet.
    if (error instanceof GitError) return [];
    throw error;
  }
}

/** Keeps `tip` and the objects under the name `group`. Ids that name nothing are passed over. */
export async function anchor(
  repository: Repository,
  group: string,
  tip: string | undefined,
  ids: string[],
): Promise<void> {
  const objects = await existing(offline(repository), unique(ids));
  const commits = objects.filter(({ type }) => type === 'commit').map(({ id }) => id);
  const walk = [...commits, ...(tip === undefined ? [] : [`^${tip}`])];
  const rows = (await git(repository, ['rev-list', '--parents', '--stdin'], linesOf(walk)))
    .split('\n')
    .filter(Boolean)
    .map((row) => row.split(' '));
  const parents = new Set(rows.flatMap((row) => row.slice(1)));
  const heads = [
    ...rows.flatMap(([id = '']) => (parents.has(id) ? [] : [id])),
    ...objects.filter(({ type }) => type === 'tag').map(({ id }) => id),
  ];
  const refs = new Map(heads.map((id, at) => [`reflog-${at + 1}`, id]));
  if (tip !== undefined) refs.set('tip', tip);

  const entries = objects.flatMap(({ id, type }) =>
    type === 'blob' ? [`100644 blob ${id}\t${id}`] : type === 'tree' ? [`040000 tree ${id}\t${id}`] : [],
  );
  if (entries.length > 0) {
    const tree = await git(repository, ['mktree'], linesOf(entries));
    refs.set('index', await commitTree(repository, tree, [], `What was staged in ${group}`));
  }
  await updateRefs(
    repository,
    [...refs].map(([name, id]) => `update ${PREFIX}${group}/${name} ${id}`),
  );
}

export async function releaseAnchors(repository: Repository, group: string): Promise<void> {
  const refs = await listRefs(repository, [`${PREFIX}${group}/`]);
  await updateRefs(
    repository,
    [...refs.keys()].map((name) => `delete ${name}`),
  );
}

async function updateRefs(context: GitContext, commands: string[]): Promise<void> {
  if (commands.length > 0) await git(context, ['update-ref', '--stdin'], linesOf(commands));
}

async function existing(context: GitContext, names: string[]): Promise<{ id: string; type: string }[]> {
  const output = await git(context, ['cat-file', '--batch-check=%(objectname) %(objecttype)'], linesOf(names));
  return output
    .split('\n')
    .map((line) => line.split(' '))
    .flatMap(([id = '', type = '']) => (/^(?:commit|tree|blob|tag)$/.test(type) ? [{ id, type }] : []));
}

function linesOf(items: string[]): string {
  return items.map((item) => `${item}\n`).join('');
}
