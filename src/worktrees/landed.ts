import { gitDirsAt } from '../git/layout';
import { isMerged } from '../git/merged';
import { GitError } from '../git/process';
import { lastOwnCommit } from '../git/reflog';
import { countOwnCommits, resolveCommit } from '../git/refs';
import type { Repository } from '../git/repository';
import { operationIn, uncommittedPaths, type Worktree } from '../git/worktrees';
import { mapLimited } from '../support/collections';
import type { Base } from './base';
import type { ListedWorktree, WorktreeList } from './worktree-list';

/** `undefined` if work was done there, and all of it has reached the base. */
export async function whyNotLanded(
  repository: Repository,
  base: Base,
  { head, branch, path }: Partial<Pick<Worktree, 'head' | 'branch' | 'path'>>,
): Promise<string | undefined> {
  if (head === undefined) return 'it has no commits';
  if (!(await isMerged(repository, head, base.tips))) return `it has commits that are not merged into ${base.name}`;
  if ((await countOwnCommits(repository, head, base.tips)) > 0) return undefined;
  // A branch that was fast-forwarded into the base looks just like a fresh one. Only its past tells them apart.
  const logged = lastOwnCommit(repository, branch, path && gitDirsAt(path)?.gitDir);
  const commit = logged && (await resolveCommit(repository, logged));
  if (!commit) return 'it is fresh: no commit was made on it';
  return (await isMerged(repository, commit, base.tips))
    ? undefined
    : `its commit ${commit.slice(0, 8)} was undone, and is not merged`;
}

/** Whether its work is merged and no new work has begun. Its scope then holds nobody back. */
async function isFinished(repository: Repository, base: Base | undefined, member: ListedWorktree): Promise<boolean> {
  const { path, branch, head, scope, isMissing } = member;
  if (!base || isMissing || branch === base.name || scope?.declaredWhenMerged === head) return false;
  try {
    return (
      (await whyNotLanded(repository, base, member)) === undefined &&
      operationIn(gitDirsAt(path)?.gitDir ?? path) === undefined &&
      (await uncommittedPaths(path)).length === 0
    );
  } catch (error) {
    if (error instanceof GitError) return false;
    throw error;
  }
}

/** The members, with the scopes of finished ones taken off. Only those that `matters` picks are looked into. */
export function withoutFinishedScopes(
  repository: Repository,
  { members, base }: WorktreeList,
  matters: (member: ListedWorktree) => boolean = () => true,
): Promise<ListedWorktree[]> {
  return mapLimited(members, 4, async (member) =>
    member.scope && matters(member) && (await isFinished(repository, base, member))
      ? { ...member, scope: undefined }
      : member,
  );
}
