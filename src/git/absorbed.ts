// Equal patch ids say that the same lines changed, but not where, and they leave out what a merge commit did.
import { pathsChangedBetween } from './diff';
import { mergePair } from './merge-tree';
import { gitBytes } from './process';
import type { Repository } from './repository';
import { commitTree } from './scratch';

const CONFLICT = /^<{7} [^\n]*\n([^]*?)^\|{7}(?: [^\n]*)?\n([^]*?)^={7}\r?\n([^]*?)^>{7} [^\n]*\n/gm;
// A union merge would add the branch's lines a second time, and show no conflict.
const SETTINGS = ['-c', 'merge.conflictStyle=diff3', '-c', 'merge.union.driver=git merge-file --diff3 %A %O %B'];

/** Whether merging `tip` would bring `commit` nothing. It writes objects, so give it a scratch repository. */
export async function hasAbsorbed(scratch: Repository, commit: string, tip: string): Promise<boolean> {
  const { tree, conflicts } = await mergePair(scratch, [commit, tip], SETTINGS);
  const changed = await pathsChangedBetween(scratch, commit, tree);
  if (changed.some((path) => !conflicts.includes(path))) return false;
  for (const path of conflicts) {
    const [ours, merged] = await Promise.all(
      [commit, tree].map(async (side) =>
        (await gitBytes(scratch, ['cat-file', 'blob', `${side}:${path}`]).catch(() => undefined))?.toString('latin1'),
      ),
    );
    if (!changed.includes(path) || merged?.replace(CONFLICT, settled) !== ours) return false;
  }
  return true;
}

/** The same for the commits from `start` to `end` alone, without those before them. */
export async function hasAbsorbedRange(
  scratch: Repository,
  landing: string,
  start: string,
  end: string,
): Promise<boolean> {
  return hasAbsorbed(scratch, await commitTree(scratch, `${landing}^{tree}`, [start]), end);
}

/** A conflict that was resolved as the branch landed: our side has what theirs added, and lacks what it removed. */
function settled(conflict: string, ...sides: string[]): string {
  const [ours = '', base = '', theirs = ''] = sides;
  const [inOurs, inBase, inTheirs] = [linesOf(ours), linesOf(base), linesOf(theirs)];
  const hasAdditions = [...inTheirs].every((line) => inBase.has(line) || inOurs.has(line));
  const hasRemovals = [...inBase].every((line) => inTheirs.has(line) || !inOurs.has(line));
  return hasAdditions && hasRemovals ? ours : conflict;
}

function linesOf(text: string): Set<string> {
  return new Set(text.split('\n'));
}
