// Lines of work beside each other: what each changes, and how each pair meets.
import { diffMany, type FileChange } from '../git/diff';
import { type Lineage, lineagesOf } from '../git/graph';
import { type Merge, mergePairs } from '../git/merge-tree';
import type { GitContext } from '../git/process';
import { mergeBase } from '../git/refs';
import { mapLimited } from '../support/collections';
import { pairsInContact, type SharedFile, sharedFiles } from './contact';

export interface Strand extends Lineage {
  tip: string;
  /** Since it left the base. */
  files: FileChange[];
}

export interface Encounter<S extends Strand> {
  strands: [S, S];
  shared: SharedFile[];
  merge: Merge;
}

export async function strandsOf<T extends { tip: string }>(
  context: GitContext,
  items: T[],
  bases: string[],
  known?: Map<string, Lineage>,
): Promise<(T & Strand)[]> {
  const lineages =
    known ??
    (await lineagesOf(
      context,
      items.map(({ tip }) => tip),
      bases,
    ));
  const diffs = await diffMany(
    context,
    items.map(({ tip }) => [lineages.get(tip)?.fork ?? tip, tip]),
  );
  return items.map((item, at) => ({
    ...item,
    own: new Set(),
    plain: [],
    ...lineages.get(item.tip),
    files: diffs[at] ?? [],
  }));
}

/** Once a parent has moved on, only the commits that were made on each tell which is which. */
export function isStackedOn<S extends Strand>(strand: S, parent: S, madeOn: (strand: S) => string[]): boolean {
  if (parent.own.has(strand.tip)) return false;
  const hasWorkOf = (one: S, other: S): boolean =>
    madeOn(other).some((commit) => one.own.has(commit) && other.own.has(commit));
  return strand.own.has(parent.tip) || (hasWorkOf(strand, parent) && !hasWorkOf(parent, strand));
}

/** Merges the pairs that are in contact, and those of `more`. Commits that two strands share are neither's own. */
export async function encountersOf<S extends Strand>(
  context: GitContext,
  strands: S[],
  more: [number, number][] = [],
): Promise<Encounter<S>[]> {
  const indexes = new Map(
    [...pairsInContact(strands.map(({ files }) => files)), ...more].map((pair) => [pair.join(), pair]),
  );
  const pairs = [...indexes.values()]
    .sort((a, b) => a[0] - b[0] || a[1] - b[1])
    .map(([a, b]) => [strands[a], strands[b]] as [S, S])
    .filter(([a, b]) => a.fork && b.fork && !a.own.has(b.tip) && !b.own.has(a.tip));
  const [merges, shared] = await Promise.all([
    mergePairs(
      context,
      pairs.map(([a, b]) => [a.tip, b.tip]),
    ),
    mapLimited(pairs, 4, async ([a, b]) => {
      const split = [...a.own].some((commit) => b.own.has(commit))
        ? await mergeBase(context, a.tip, [b.tip])
        : undefined;
      const [ofA = [], ofB = []] = split
        ? await diffMany(context, [
            [split, a.tip],
            [split, b.tip],
          ])
        : [a.files, b.files];
      return sharedFiles(ofA, ofB);
    }),
  ]);
  return merges.map((merge, at) => ({ strands: pairs[at] as [S, S], shared: shared[at] ?? [], merge }));
}
