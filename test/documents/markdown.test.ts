import { expect, test } from 'vitest';
import { optOutsOf } from '../../src/documents/opt-outs';
import { parseDoc } from '../../src/documents/parse';

const parse = (text, path = 'a.md') => parseDoc(path, Buffer.from(text));
const places = (spans) => spans.map(({ text, line, column }) => `${line}:${column} ${text}`);

test.each([
  ['`a` and `a`', ['1:2 a', '1:10 a']],
  ['> - text\n>   more `` `b` ``', ['2:13 `b`']],
  ['## `a` ##', ['1:5 a']],
  ['| `a` | x \\| `a` |\n|-|-|', ['1:4 a', '1:15 a']],
  ['-\ttab\n\t`a`', ['2:3 a']],
  ['😀 `a`\r\n\r\n`b`', ['1:5 a', '3:2 b']],
  ['!!! note\n\n    Use `a`.', ['3:10 a']],
  ['---\ntitle: `no`\n---\n`a`', ['4:2 a']],
  ['    `indented code`\n\n<!-- `comment` -->', []],
])('finds the code spans of %j', (text, expected) => {
  expect(places(parse(text).codeSpans)).toEqual(expected);
});

test.each([
  ['<!-- no-verify -->\n- a\n\n- b\n\nc', [2, 3, 4, 5]],
  ['<!-- no-verify -->\n\n```\na\n```\nb', [2, 3, 4, 5]],
  ['a\nb <!-- no-verify -->\nc', [2]],
  ['```\na <!-- no-verify -->\nb\n```', [2]],
  ['`<!-- no-verify -->`\n\n```\n<!-- plumbhook-disable -->\n```\na', []],
  ['a\n<!-- plumbhook-disable -->\nb\n<!-- plumbhook-enable -->\nc', [2, 3]],
  ['<!-- plumbhook-disable link, command -- why -->\na', [1, 2]],
  ['<!-- plumbhook-disable vctx -->\na', []],
])('opts the right lines of %j out', (text, expected) => {
  const doc = parse(text);
  const isOptedOut = optOutsOf(doc);
  expect(doc.lines.map((_, at) => at + 1).filter((line) => isOptedOut('command', line))).toEqual(expected);
});

test('MDX has comments of its own', () => {
  expect(optOutsOf(parse('{/* no-verify */}\n\n`a`', 'a.mdx'))('command', 3)).toBe(true);
});
