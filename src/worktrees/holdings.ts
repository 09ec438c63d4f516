// What removing a worktree would destroy, other than commits.
import { dirname, join } from 'node:path';
import { gitDirsAt } from '../git/layout';
import { hiddenFromStatus, operationIn, uncommittedPaths, type Worktree } from '../git/worktrees';
import { listFolder, pathWithin, readText, realPath, statOf } from '../support/files';
import { listSome } from '../support/words';
import { isOccupied } from './occupant';
import { preciousFilesIn } from './precious';

export interface Holding {
  reason: string;
  remedy: string;
}

/** `undefined` if it holds nothing. */
export async function holdingOf(worktree: Worktree, all: Worktree[], mainPath: string): Promise<Holding | undefined> {
  const { path } = worktree;
  if (worktree.isMissing) {
    const moved = movedTo(path);
    return moved === undefined
      ? undefined
      : { reason: `it was moved to ${moved}`, remedy: 'Run "git worktree repair" there' };
  }
  if (isOccupied(path)) return { reason: "a fleet's worker is running in it", remedy: 'Wait for it' };
  const inner = all.find(
    (other) =>
      other.path !== path && !other.isMissing && pathWithin(realPath(path), realPath(other.path)) !== undefined,
  );
  if (inner) return { reason: `the worktree ${inner.path} lies inside it`, remedy: 'Move that' };
  const gitDir = gitDirsAt(path)?.gitDir ?? path;
  if (statOf(join(gitDir, 'modules')))
    return { reason: 'its submodules keep their edits and branches in it', remedy: 'Push what you need of those' };
  const operation = operationIn(gitDir);
  if (operation !== undefined) return { reason: `a ${operation} is under way in it`, remedy: 'Finish or abort that' };
  const [uncommitted, hidden, precious] = await Promise.all([
    uncommittedPaths(path),
    hiddenFromStatus(path),
    preciousFilesIn(path, mainPath),
  ]);
  if (uncommitted.length > 0)
    return { reason: `it has uncommitted or untracked files: ${listSome(uncommitted, 5)}`, remedy: 'Commit them' };
  if (hidden.length > 0)
    return {
      reason: `git was told not to look for changes in ${listSome(hidden, 5)}`,
      remedy: 'Save what you changed there',
    };
  return precious.length > 0
    ? { reason: `it has ignored files that no build brings back: ${listSome(precious, 5)}`, remedy: 'Move them' }
    : undefined;
}

/** git takes a folder that was renamed behind its back for deleted. */
function movedTo(path: string): string | undefined {
  const isIt = (folder: string): boolean => {
    try {
      return readText(join(gitDirsAt(folder)?.gitDir ?? folder, 'gitdir'))?.trimEnd() === join(path, '.git');
    } catch {
      // A neighbour that belongs to someone else.
      return false;
    }
  };
  return listFolder(dirname(path))
    .map((name) => join(dirname(path), name))
    .find(isIt);
}
