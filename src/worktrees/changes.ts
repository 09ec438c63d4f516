import { pathsChangedBetween } from '../git/diff';
import { mergeBase } from '../git/refs';
import type { Repository } from '../git/repository';
import { uncommittedPaths, type Worktree } from '../git/worktrees';
import { unique } from '../support/collections';
import type { Base } from './base';
import type { ListedWorktree } from './worktree-list';

/** A worktree and the paths that it has changed. */
export interface Work {
  worktree: ListedWorktree;
  /** Since it left the base. */
  committed: string[];
  /** Staged, unstaged and untracked. */
  uncommitted: string[];
}

export function nameOfWorktree({ branch, head = '' }: Pick<Worktree, 'branch' | 'head'>): string {
  return branch ?? `detached at ${head.slice(0, 8)}`;
}

export function pathsOf({ committed, uncommitted }: Work): string[] {
  return unique([...committed, ...uncommitted]).sort();
}

export async function workIn(repository: Repository, worktree: ListedWorktree, base: Base | undefined): Promise<Work> {
  const [committed, uncommitted] = await Promise.all([
    committedSince(repository, worktree.head, base?.tips ?? []),
    worktree.isMissing ? [] : uncommittedPaths(worktree.path),
  ]);
  return { worktree, committed, uncommitted };
}

/** The paths that both change. Commits that they share, as stacked branches do, are neither's own. */
export async function sharedPaths(repository: Repository, a: Work, b: Work, base: Base | undefined): Promise<string[]> {
  const isBase = ({ worktree }: Work): boolean => worktree.branch !== undefined && worktree.branch === base?.name;
  if (!isBase(a) && !isBase(b) && intersection(pathsOf(a), pathsOf(b)).length === 0) return [];
  const ownPaths = async (work: Work, other: Work): Promise<string[]> => {
    const shared = [...(other.worktree.head ? [other.worktree.head] : []), ...(isBase(work) ? [] : (base?.tips ?? []))];
    return [...(await committedSince(repository, work.worktree.head, shared)), ...work.uncommitted];
  };
  const [ofA, ofB] = await Promise.all([ownPaths(a, b), ownPaths(b, a)]);
  return intersection(ofA, ofB);
}

async function committedSince(repository: Repository, head: string | undefined, others: string[]): Promise<string[]> {
  if (head === undefined || others.length === 0 || others.includes(head)) return [];
  const fork = await mergeBase(repository, head, others);
  return fork === undefined || fork === head ? [] : pathsChangedBetween(repository, fork, head);
}

function intersection(some: string[], others: string[]): string[] {
  const set = new Set(others);
  return unique(some.filter((path) => set.has(path))).sort();
}
