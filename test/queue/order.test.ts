import { expect, test } from 'vitest';
import { planOrder } from '../../src/queue/review/order';

const plan = (sizes, conflicts, parents = {}) =>
  planOrder(
    Object.entries(sizes).map(([branch, size]) => ({
      branch,
      size,
      parents: parents[branch] ?? [],
      conflictsWithBase: false,
    })),
    conflicts.map((pair) => [...pair]),
  );

test('fewest conflicts first, then smallest, and a stacked branch after its parent', () => {
  expect(plan({ a: 1, b: 2, c: 3, d: 9, e: 1 }, ['ab', 'ac'], { e: ['b'] })).toEqual({
    order: ['d', 'b', 'e', 'c', 'a'],
    cycles: [],
  });
});

test('a circle, and what is stacked on it, gets no order', () => {
  expect(plan({ a: 1, b: 1, c: 1, d: 1, e: 1 }, ['ab', 'bc', 'ca', 'cd'], { e: ['a'] })).toEqual({
    order: ['d'],
    cycles: [['a', 'b', 'c']],
  });
});

test('two stacks in conflict are no circle', () => {
  expect(plan({ a: 1, b: 2, c: 3, d: 4 }, ['ac', 'ad', 'bc', 'bd'], { b: ['a'], d: ['c'] }).cycles).toEqual([]);
});
