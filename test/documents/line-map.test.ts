import { diffArrays } from 'diff';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { alignLines } from '../../src/documents/line-map';

const lines = (...pool) => fc.array(fc.constantFrom(...pool), { maxLength: 12 });

test('the stretches cover both texts in turn, and share as many lines as a diff does', () => {
  const holds = (olds, news) => {
    const stretches = alignLines(olds, news);
    const sides = stretches.map((each) => [
      olds.slice(each.oldStart, each.oldEnd),
      news.slice(each.newStart, each.newEnd),
    ]);
    expect([sides.flatMap(([side]) => side), sides.flatMap(([, side]) => side)]).toEqual([olds, news]);
    expect(stretches.filter(({ isSame }, at) => stretches[at - 1]?.isSame === isSame)).toEqual([]);
    const shared = sides.filter((_, at) => stretches[at].isSame);
    for (const [old, now] of shared) expect(now).toEqual(old);
    const kept = diffArrays(olds, news).flatMap(({ added, removed, value }) => (added || removed ? [] : value));
    expect(shared.flatMap(([side]) => side)).toHaveLength(kept.length);
  };
  fc.assert(fc.property(lines('a', 'b', 'c', 'old'), lines('a', 'b', 'c', 'new'), holds), { seed: 1, numRuns: 300 });
});
