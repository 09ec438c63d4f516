/** The candidate that `wanted` is most likely a misspelling or an old name of, if any is close. */
export async function nearest(wanted: string, candidates: Iterable<string>): Promise<string | undefined> {
  const { distance } = await import('fastest-levenshtein');
  const folded = wanted.toLowerCase();
  let best: string | undefined;
  let bestDistance = Math.min(wanted.length - 1, Math.max(2, Math.floor(wanted.length / 3))) + 1;
  for (const candidate of candidates) {
    if (candidate === wanted || Math.abs(candidate.length - wanted.length) >= bestDistance) continue;
    const apart = distance(folded, candidate.toLowerCase());
    if (apart < bestDistance) [best, bestDistance] = [candidate, apart];
  }
  return best;
}
