import { expect, test } from 'vitest';
import { differenceFrom } from '../../src/runner/expected-output';

test.each([
  ['exact', 'a\nb', 'a  \r\nb\n\n', undefined],
  ['exact', 'a', 'a\nb', 'line 2 of the output is "b", and the doc shows nothing'],
  ['pattern', 'v\\d+\n^done', 'tool v20\nx\ndone', undefined],
  ['pattern', 'done\nv\\d+', 'v20\ndone', 'no line of the output matches "v\\d+"'],
  ['presence', 'ok', 'all ok here', undefined],
  ['presence', '', '', 'there is no output'],
  ['subset', 'c\na', 'a\nb\nc', undefined],
  ['subset', 'ok', 'not ok', 'the output lacks "ok"'],
  ['subset', '{ "a": [2] }', '{"b":1,"a":[1,2]}', undefined],
  ['subset', '{ "a": 3 }', '{"a":1}', 'the output lacks some of the JSON that the doc shows'],
])('%s: %j against %j', (mode, shown, output, difference) => {
  expect(differenceFrom({ mode, lines: shown.split('\n') }, output)).toBe(difference);
});
