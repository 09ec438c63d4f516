// What each branch has declared that it will touch.
import { join } from 'node:path';
import { type Repository, storeOf } from '../../git/repository';
import type { Worktree } from '../../git/worktrees';
import { isRecord } from '../../support/errors';
import { realPath, statOf, writeAtomically } from '../../support/files';
import { withLock } from '../../support/lock';
import { readStored, setAside } from '../stored';

export interface Scope {
  /** The worktree, and its branch unless it is detached. */
  path: string;
  branch?: string;
  /** As the user wrote them. */
  patterns: string[];
  globs: string[];
  /** Until this time, in milliseconds, it counts although its worktree is still being made. */
  reservedUntil?: number;
}

function scopesFile(repository: Repository): string {
  return join(storeOf(repository), 'scopes.json');
}

export function hasScopes(repository: Repository): boolean {
  return statOf(scopesFile(repository)) !== undefined;
}

function read(file: string): { scopes: Scope[] } | undefined {
  const isScope = (scope: unknown): boolean =>
    isRecord(scope) && typeof scope.path === 'string' && Array.isArray(scope.patterns) && Array.isArray(scope.globs);
  return readStored(file, { scopes: [] }, ({ scopes }) => Array.isArray(scopes) && scopes.every(isScope));
}

export function readScopes(repository: Repository): Scope[] {
  return read(scopesFile(repository))?.scopes ?? [];
}

/** `change` runs under the lock, so that two claims cannot both find the same files free. */
export function updateScopes(
  repository: Repository,
  change: (scopes: Scope[]) => Scope[] | Promise<Scope[]>,
): Promise<void> {
  const file = scopesFile(repository);
  return withLock(file, async () => {
    const stored = read(file);
    const scopes = await change(stored?.scopes ?? []);
    if (!stored) setAside(file, 'the list of scopes');
    writeAtomically(file, `${JSON.stringify({ version: 1, ...stored, scopes }, null, 2)}\n`);
  });
}

/** A scope follows its branch. While no worktree has that, as during a rebase or after a rename, it stays with the folder. */
export function scopeOf(
  worktree: Worktree,
  scopes: Scope[],
  branchExists: (branch: string) => boolean,
): Scope | undefined {
  const isHere = ({ path, branch }: Scope): boolean =>
    path === realPath(worktree.path) &&
    (worktree.branch === undefined || branch === undefined || !branchExists(branch));
  return scopes.find(({ branch }) => branch !== undefined && branch === worktree.branch) ?? scopes.find(isHere);
}
