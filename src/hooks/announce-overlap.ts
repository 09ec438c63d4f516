import type { Repository } from '../git/repository';
import type { Policy } from '../policy/policy';
import { notice } from '../report/notice';
import { listSome, plural } from '../support/words';
import { findBase } from '../worktrees/base';
import { nameOfWorktree, pathsOf } from '../worktrees/changes';
import { areasOf, type Neighbour, surveyNeighbours } from '../worktrees/neighbours';

const MOST_WORKTREES = 10;

export async function announceOverlap(repository: Repository, policy: Policy, isNewWorktree: boolean): Promise<void> {
  const base = await findBase(repository, policy);
  const { own, neighbours } = await surveyNeighbours(repository, base);
  const branch = own?.worktree.branch;
  if (!own || (!isNewWorktree && (branch === undefined || branch === base?.name))) return;

  if (pathsOf(own).length > 0) {
    const meeting = neighbours.filter(({ shared }) => shared.length > 0);
    const headline = `${nameOfWorktree(own.worktree)} changes the same files as ${plural(meeting.length, 'other worktree')}`;
    if (meeting.length > 0) notice(headline, ...meeting.map((other) => row(other, listSome(other.shared, 10))));
    return;
  }
  const busy = neighbours.filter((other) => pathsOf(other).length > 0);
  const rows = busy.slice(0, MOST_WORKTREES).map((other) => row(other, listSome(areasOf(pathsOf(other)), 4)));
  if (busy.length > rows.length) rows.push(`and ${busy.length - rows.length} more`);
  if (rows.length > 0) notice('other worktrees are changing these areas', ...rows);
}

function row({ worktree }: Neighbour, text: string): string {
  return `${nameOfWorktree(worktree)} (${worktree.path}): ${text}`;
}
