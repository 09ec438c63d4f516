import type { Repository } from '../git/repository';
import type { Policy } from '../policy/policy';
import { notice } from '../report/notice';
import { listSome, plural } from '../support/words';
import { nameOfWorktree, pathsOf, type Work } from '../worktrees/changes';
import { withoutFinishedScopes } from '../worktrees/landed';
import { areasOf, type Neighbour, compareWithNeighbours } from '../worktrees/neighbours';
import { listWithScopes } from '../worktrees/worktree-list';

const MOST_WORKTREES = 10;

export async function announceOverlap(repository: Repository, policy: Policy, isNewWorktree: boolean): Promise<void> {
  const worktreeList = await listWithScopes(repository, policy);
  const { base } = worktreeList;
  const members = await withoutFinishedScopes(repository, worktreeList, ({ isCurrent }) => !isCurrent);
  const { own, neighbours } = await compareWithNeighbours(repository, members, base);
  const branch = own?.worktree.branch;
  if (!own || (!isNewWorktree && (branch === undefined || branch === base?.name))) return;

  const scopes = members.some(({ scope }) => scope) ? await import('../worktrees/scopes/overlap') : undefined;
  const within = ({ worktree: { scope } }: Work, paths: string[]): string[] =>
    scope && scopes ? paths.filter(scopes.scopeMatcher(scope.globs)) : [];
  const name = nameOfWorktree(own.worktree);
  const tell = (headline: (count: string) => string, filesOf: (other: Neighbour) => string[]): void => {
    const rows = neighbours
      .filter((other) => filesOf(other).length > 0)
      .map((other) => row(other, listSome(filesOf(other), 10)));
    if (rows.length > 0) notice(headline(plural(rows.length, 'other worktree')), ...rows);
  };
  tell(
    (others) => `${name} changes the same files as ${others}`,
    ({ shared }) => shared,
  );
  tell(
    (others) => `${name} changes files in the scope of ${others}`,
    (other) => within(other, pathsOf(own)).filter((path) => !other.committed.includes(path)),
  );
  tell(
    (others) => `files in the scope of ${name} are changed in ${others}`,
    (other) => within(own, pathsOf(other)),
  );
  if (pathsOf(own).length > 0 || own.worktree.scope) return;

  const busy = neighbours.filter((other) => pathsOf(other).length > 0 || other.worktree.scope);
  const rows = busy.slice(0, MOST_WORKTREES).map((other) => {
    const scope = other.worktree.scope?.patterns.map((pattern) => `${pattern} (its scope)`) ?? [];
    return row(other, listSome([...scope, ...areasOf(pathsOf(other))], 4));
  });
  if (busy.length > rows.length) rows.push(`and ${busy.length - rows.length} more`);
  if (rows.length > 0) notice('other worktrees are changing these areas', ...rows);
}

function row({ worktree }: Neighbour, text: string): string {
  return `${nameOfWorktree(worktree)} (${worktree.path}): ${text}`;
}
