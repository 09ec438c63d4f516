import { expect, test } from 'vitest';
import { applyEdits } from '../../src/documents/edit';

const EDITS = [
  { line: 2, column: 7, from: 'old', to: 'né' },
  { line: 2, column: 3, from: 'old', to: 'new' },
];

test.each([
  ['UTF-8 with a mark and CRLF', (text) => Buffer.from(`\ufeff${text}`)],
  ['UTF-16LE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16BE without a mark', (text) => Buffer.from(text, 'utf16le').swap16()],
  ['Windows-1252', (text) => Buffer.concat([Buffer.of(0x93, 0x81), Buffer.from(text, 'latin1')])],
  ['CR line ends', (text) => Buffer.from(text.replaceAll('\r\n', '\r'))],
])('keeps every other byte of %s', (_, save) => {
  expect(applyEdits(save('old é\r\né old old\r\n'), EDITS).content).toEqual(save('old é\r\né new né\r\n'));
});

test('keeps a stray byte in UTF-8', () => {
  const save = (text) => Buffer.concat([Buffer.from('日本語'), Buffer.of(0xff), Buffer.from(text)]);
  expect(applyEdits(save('\né old x'), [EDITS[1]]).content).toEqual(save('\né new x'));
});

test('leaves out an edit whose text is not there, or that the encoding cannot hold', () => {
  const bytes = Buffer.from('é\né old', 'latin1');
  const edits = [EDITS[0], { ...EDITS[1], to: '日本' }, { ...EDITS[1], line: 9 }];
  expect(applyEdits(bytes, edits)).toEqual({ content: bytes, applied: [] });
});
