import { decodeText, withUnixLineEnds } from '../support/encoding';
import { readAsciidoc } from './asciidoc';
import type { Doc } from './doc';
import { formatOf, isAgentFile } from './formats';
import { readMarkdown } from './markdown';
import { readRst } from './rst';

/** Of `path`, only the kind of doc matters. A format that is not known is read as plain text. */
export function parseDoc(path: string, bytes: Buffer): Doc {
  const text = withUnixLineEnds(decodeText(bytes));
  const doc: Doc = {
    format: formatOf(path) ?? 'plain',
    isAgentFile: isAgentFile(path),
    text,
    lines: text.split('\n'),
    frontMatter: '',
    headings: [],
    ids: [],
    links: [],
    imagesWithoutAlt: [],
    labelUses: [],
    passages: [],
    codeSpans: [],
    codeBlocks: [],
    comments: [],
    blocks: [],
  };
  if (doc.format === 'markdown' || doc.format === 'mdx') readMarkdown(doc);
  else if (doc.format === 'rst') readRst(doc);
  else if (doc.format === 'asciidoc') readAsciidoc(doc);
  return doc;
}
