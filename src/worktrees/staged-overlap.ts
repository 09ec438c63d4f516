// The `overlap` rule: a commit's files against the scopes and the changes of other worktrees.
import { join } from 'node:path';
import type { Workspace } from '../engine/workspace';
import { blobIdOf } from '../git/blob-id';
import type { FileChange } from '../git/diff';
import { touchersAmong } from '../git/log';
import { GitError } from '../git/process';
import type { Repository } from '../git/repository';
import { blobIdsAt, operationIn, uncommittedPaths } from '../git/worktrees';
import type { Finding } from '../report/finding';
import { mapLimited, unique } from '../support/collections';
import { readBytes, statOf } from '../support/files';
import { globMatcher } from '../support/globs';
import { ownCommand } from '../support/own-command';
import { shellQuote } from '../support/words';
import { nameOfWorktree } from './changes';
import { type Member, type Roster, rosterOf } from './roster';

// With more files than this, asking git about each worktree is quicker than reading them.
const MOST_READ = 100;

export async function stagedOverlap(
  repository: Repository,
  { changes: [change], policy }: Workspace,
): Promise<Finding[]> {
  // What a merge, a squash or a rebase stages is other people's work.
  if (!change || change.files.length === 0 || operationIn(repository.gitDir) !== undefined) return [];
  const roster = await rosterOf(repository, policy);
  const own = roster.members.find(({ isCurrent }) => isCurrent);
  const others = roster.members.filter(({ isCurrent, isMissing }) => !isCurrent && !isMissing);
  const paths = unique(change.files.flatMap(({ path, oldPath }) => [path, oldPath]));
  const hasScopes = roster.members.some(({ scope }) => scope);
  const [changers, isShared, scopes] = await Promise.all([
    // A partial clone may lack what the others have committed. That must not stop the other rules.
    changersOf(repository, paths, change.files, own, others, roster).catch((error: unknown) => {
      if (error instanceof GitError) return new Map<string, Member[]>();
      throw error;
    }),
    hasScopes ? globMatcher(policy.scopes.shared) : () => false,
    hasScopes ? import('./scopes/overlap') : undefined,
  ]);
  const matchers = new Map(
    roster.members.map((member) => [member, member.scope && scopes?.scopeMatcher(member.scope.globs)]),
  );
  const holdsSome = (member: Member): boolean =>
    !member.isCurrent && paths.some((path) => matchers.get(member)?.(path));
  const atWork = others.some(holdsSome)
    ? await (await import('./landed')).withoutFinishedScopes(repository, { ...roster, members: others }, holdsSome)
    : [];
  const named = (members: Member[]): string =>
    members.map((member) => `${nameOfWorktree(member)} (${member.path})`).join(', ');

  return paths.flatMap((file): Finding[] => {
    const finding = (severity: Finding['severity'], message: string, ...details: string[]): Finding[] => [
      {
        rule: 'overlap',
        severity,
        file,
        line: 1,
        column: 1,
        claim: file,
        message,
        ...(details.length > 0 && { details }),
        fixable: false,
      },
    ];
    const isOwn = own && matchers.get(own)?.(file);
    const owners = atWork.filter((member) => matchers.get(member)?.(file));
    const changing = changers.get(file) ?? [];
    if (owners.length > 0) {
      const message = `it is in the scope of ${named(owners)}`;
      if (isShared(file) || isOwn || policy.rules.overlap === 'warning') return finding('warning', message);
      return finding(
        'error',
        message,
        `Leave it to that branch: git restore --staged -- ${shellQuote(file)}`,
        `If that branch is done, "${ownCommand()} worktree remove" ends its scope.`,
      );
    }
    const also = `it is also changed in ${named(changing)}`;
    if (isOwn !== false) return changing.length > 0 ? finding('warning', also) : [];
    const remedy = `To take it in: ${ownCommand()} worktree claim ${shellQuote(file)}`;
    return finding(
      'warning',
      `it is outside this branch's scope, ${own?.scope?.patterns.join(' ') ?? ''}`,
      ...(changing.length > 0 ? [`And ${also}.`] : []),
      remedy,
    );
  });
}

/** For each path, the other worktrees that change it. However many there are, this usually takes two git processes. */
async function changersOf(
  repository: Repository,
  paths: string[],
  files: readonly FileChange[],
  own: Member | undefined,
  others: Member[],
  { base }: Roster,
): Promise<Map<string, Member[]>> {
  if (others.length === 0) return new Map();
  const heads = unique(others.flatMap(({ head }) => head ?? []));
  const shared = [...(own?.head ? [own.head] : []), ...(base?.tips ?? [])];
  const [touchers, ids] = await Promise.all([
    touchersAmong(repository, heads, shared, paths),
    blobIdsAt(repository, paths.length > MOST_READ ? [] : unique([...heads, ...(base?.tips ?? [])]), paths),
  ]);
  const ours = new Map(
    files.flatMap(({ path, oldPath, before, after }) => [
      [oldPath, [before?.id, after?.id]],
      [path, [before?.id, after?.id]],
    ]),
  );
  const changed = await mapLimited(others, 4, async ({ path: folder, head = '' }) => {
    const idOf = (path: string, commit = head): string | undefined => ids.get(`${commit}:${path}`);
    // After a squash merge, its commits are still its own, but their content has landed.
    const isNews = (path: string): boolean =>
      ids.size === 0 ||
      /[\r\n]/.test(path) ||
      ![...(ours.get(path) ?? []), ...(base?.tips ?? []).map((tip) => idOf(path, tip))].includes(idOf(path));
    const committed = [...(touchers.get(head) ?? [])].filter(isNews);
    // Line ends and filters also make a file differ from its blob, so git has the last word.
    const suspects =
      paths.length > MOST_READ
        ? undefined
        : paths.filter((path) => !committed.includes(path) && idOnDisk(join(folder, path), head.length) !== idOf(path));
    const uncommitted =
      suspects?.length === 0
        ? []
        : await uncommittedPaths(folder, suspects).catch((error: unknown) => {
            if (error instanceof GitError) return [];
            throw error;
          });
    return new Set([...committed, ...uncommitted]);
  });
  return new Map(paths.map((path) => [path, others.filter((_, at) => changed[at]?.has(path))]));
}

function idOnDisk(file: string, idLength: number): string | undefined {
  const stats = statOf(file);
  const bytes = stats?.isFile() && stats.size < 4_000_000 ? readBytes(file) : undefined;
  return bytes ? blobIdOf(bytes, idLength) : stats && 'unread';
}
