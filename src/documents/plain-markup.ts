// What the readers of reStructuredText and AsciiDoc share. Both go line by line.
import type { Doc, Link, Passage, Span } from './doc';
import { passageAt } from './positions';

export function indentOf(line: string): number {
  return line.length - line.trimStart().length;
}

export function isBlank(line: string | undefined): boolean {
  return line === undefined || line.trim() === '';
}

/** Adds the lines `start` up to `end`, counted from 0, as a passage. */
export function addPassage(doc: Doc, start: number, end: number): Passage {
  const passage = passageAt(doc.lines, doc.lines.slice(start, end).join('\n'), start + 1);
  doc.passages.push(passage);
  doc.blocks.push({ first: start + 1, last: end });
  return passage;
}

/** Adds the lines `start` up to `end` as code, without the indentation that they share. */
export function addCodeBlock(doc: Doc, language: string, opener: number, start: number, end: number): void {
  const body = doc.lines.slice(start, end);
  const indent = body.reduce((least, line) => (isBlank(line) ? least : Math.min(least, indentOf(line))), Infinity);
  if (indent === Infinity) return;
  const lines = body.map((text, at): Span => ({ text: text.slice(indent), line: start + at + 1, column: indent + 1 }));
  doc.codeBlocks.push({ language: language.toLowerCase(), lines, line: opener + 1 });
  doc.blocks.push({ first: opener + 1, last: end });
}

/** `match` has the code as its group `text`. */
export function addCodeSpan(doc: Doc, passage: Passage, match: RegExpExecArray): void {
  const text = match.groups?.text ?? '';
  const [start, end] = [match.index, match.index + match[0].length];
  const position = passage.positionAt(start + match[0].lastIndexOf(text));
  doc.codeSpans.push({ text: text.replaceAll('\n', ' '), ...position, passage, start, end, isLinked: false });
}

/** Adds the link whose target is `text`, which is the last such text on the line with this index. */
export function addLineLink(doc: Doc, index: number, text: string, kind: Link['kind'], url = text): void {
  doc.links.push({ text, url, kind, line: index + 1, column: (doc.lines[index] ?? '').lastIndexOf(text) + 1 });
}

export function addComment(doc: Doc, index: number, text: string): void {
  const column = (doc.lines[index] ?? '').length - text.length + 1;
  doc.comments.push({ text, line: index + 1, column, endLine: index + 1, standsAlone: true });
}
