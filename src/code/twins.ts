// A name that the code lacks, and the one that it was probably meant for.
import { distance } from 'fastest-levenshtein';
import type { Snapshot } from '../snapshot/snapshot';
import { folded, partsOfName } from './tokens';
import { vocabularyOf } from './vocabulary';

const MOST_TWINS = 8;

/**
 * How far apart two names are, if they are near at all. They are near if they differ in a letter, in their style, in the
 * order of their words, or by one word while two others are the same.
 */
export function gapBetween(one: string, other: string): number | undefined {
  const [a, b] = [folded(one), folded(other)];
  if (one === other) return undefined;
  if (a === b) return 0;
  const [these, those] = [partsOfName(one), partsOfName(other)];
  if (a.length >= 8 && these.join().replace(/\d/g, '') !== those.join().replace(/\d/g, '') && distance(a, b) === 1)
    return 1;
  const shared = these.filter((part) => those.includes(part)).length;
  const apart = Math.max(these.length, those.length) - shared;
  return shared >= 2 && apart <= 1 ? 2 + distance(a, b) / 100 : undefined;
}

/** Nearest first. */
export function twinsAmong(name: string, candidates: Iterable<string>): string[] {
  const gaps = [...candidates].flatMap((candidate) => {
    const gap = gapBetween(name, candidate);
    return gap === undefined ? [] : [{ candidate, gap }];
  });
  return gaps.sort((a, b) => a.gap - b.gap || a.candidate.localeCompare(b.candidate)).map(({ candidate }) => candidate);
}

/** Among the words of the project's code, which need not be its own definitions. */
export async function twinsInCode(tree: Snapshot, name: string): Promise<string[]> {
  const vocabulary = await vocabularyOf(tree);
  // A twin has at least one of any two of its words.
  const longest = partsOfName(name)
    .sort((a, b) => b.length - a.length)
    .slice(0, 2);
  return twinsAmong(name, new Set(longest.flatMap((part) => vocabulary.wordsContaining(part)))).slice(0, MOST_TWINS);
}
