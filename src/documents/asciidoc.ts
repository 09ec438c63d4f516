// https://docs.asciidoctor.org/asciidoc/latest/syntax-quick-reference/
import type { Doc, Passage } from './doc';
import { addCodeBlock, addCodeSpan, addComment, addPassage, isBlank } from './plain-markup';

const DELIMITER = /^(?:([-./+])\1{3,}|```([\w+-]*))\s*$/;
const STANDS_ALONE = /^(?:\/\/|\[.*\]\s*$|:!?[\w-]+!?:|={1,6} |\+\s*$|[=*_|]={3,}|\*{4,}|_{4,}|--\s*$)/;
const MONOSPACE = /(?<![\w`\\])`{1,2}\+?(?<text>[^\s`"'+][^`]{0,500}?)\+?`{1,2}(?![\w`])/g;
const MACRO = /(?<![\w\\])(link|xref|image|include)::?([^\s[\]]{1,500})\[|<<([^\s,<>]{1,500})(?=,|>>)/g;
// [[name]], [#name], [id=name] and anchor:name[]
const ANCHOR = /\[\[\[?([\w:.-]+)(?=[,\]])|\[[\w.%]{0,40}#([\w:-]+)|[[,] ?id=["']?([\w:.-]+)|\banchor:([\w:.-]+)\[/g;

export function readAsciidoc(doc: Doc): void {
  const { lines } = doc;
  for (const [, ...names] of doc.text.matchAll(ANCHOR)) doc.ids.push(names.find(Boolean) ?? '');
  let images = '';
  for (let at = 0; at < lines.length;) {
    const line = lines[at] ?? '';
    const heading = /^(={1,6}) +(.*)/.exec(line);
    let end = at + 1;
    if (DELIMITER.test(line)) end = readDelimited(doc, at);
    else if (line.startsWith('//')) addComment(doc, at, line.slice(2));
    else if (line.startsWith(':imagesdir:')) images = line.slice(':imagesdir:'.length).trim();
    else if (heading) {
      doc.headings.push({ text: (heading[2] ?? '').replaceAll('`', ''), level: heading[1]?.length ?? 1, line: at + 1 });
      readInline(doc, addPassage(doc, at, end), images);
    } else if (!isBlank(line) && !STANDS_ALONE.test(line)) {
      const goesOn = (next: string): boolean =>
        !isBlank(next) && !STANDS_ALONE.test(next) && !DELIMITER.test(next) && !/^(?:[*.-]+|\d+\.) /.test(next);
      while (goesOn(lines[end] ?? '')) end++;
      const language = languageBefore(lines, at);
      if (language !== undefined || /^\s+[^\s*.-]/.test(line)) addCodeBlock(doc, language ?? '', at, at, end);
      else readInline(doc, addPassage(doc, at, end), images);
    }
    at = end;
  }
}

function languageBefore(lines: string[], at: number): string | undefined {
  const attributes = lines.slice(Math.max(0, at - 2), at).findLast((line) => !/^\.\w/.test(line)) ?? '';
  const match = /^\[(?:source[^,\]]*(?:, *([\w+-]+))?|, *([\w+-]+))/.exec(attributes);
  return match ? (match[1] ?? match[2] ?? '') : undefined;
}

function readDelimited(doc: Doc, start: number): number {
  const { lines } = doc;
  const [, mark, fenced] = DELIMITER.exec(lines[start] ?? '') ?? [];
  const closer = mark === undefined ? '```' : lines[start]?.trimEnd();
  let end = start + 1;
  while (end < lines.length && lines[end]?.trimEnd() !== closer) end++;
  if (mark === '/' || mark === '+') return end + 1;
  // The block starts at its attributes, for a `no-verify` above them.
  const opener = lines[start - 1]?.startsWith('[') ? start - 1 : start;
  addCodeBlock(doc, fenced ?? languageBefore(lines, start) ?? '', opener, start + 1, end);
  for (let at = start + 1; at < end; at++) {
    const url = /^include::([^\s[\]]+)\[(?!.*\boptional\b)/.exec(lines[at] ?? '')?.[1];
    if (url !== undefined)
      doc.links.push({ text: url, url, kind: 'link', line: at + 1, column: 'include::'.length + 1 });
  }
  return end + 1;
}

function readInline(doc: Doc, passage: Passage, images: string): void {
  let rest = '';
  for (const match of passage.text.matchAll(MONOSPACE)) {
    addCodeSpan(doc, passage, match);
    rest += passage.text.slice(rest.length, match.index) + ' '.repeat(match[0].length);
  }
  for (const match of (rest + passage.text.slice(rest.length)).matchAll(MACRO)) {
    const [whole, macro, target, crossReference] = match;
    const text = target ?? crossReference ?? '';
    const position = passage.positionAt(match.index + whole.lastIndexOf(text));
    // Without an extension, a cross reference names an anchor.
    if ((macro ?? 'xref') === 'xref' && !/\.adoc(?:#|$)/.test(text)) {
      if (/^[\w-]+$/.test(text)) doc.directives.push({ kind: 'label', text, ...position });
      continue;
    }
    if (macro === 'include' && /^[^\]]*\boptional\b/.test(passage.text.slice(match.index, match.index + 600))) continue;
    const isImage = macro === 'image';
    const url = isImage && images !== '' && !/^\/|:/.test(text) ? `${images}/${text}` : text;
    doc.links.push({ text, url, kind: isImage ? 'image' : 'link', ...position });
  }
}
