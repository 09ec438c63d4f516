import { extensionOf, nameOf } from '../support/paths';
import type { DocFormat } from './doc';

const FORMAT_BY_EXTENSION = new Map<string, DocFormat>([
  ['.md', 'markdown'],
  ['.markdown', 'markdown'],
  ['.mdown', 'markdown'],
  ['.mkd', 'markdown'],
  ['.mdc', 'markdown'],
  ['.mdx', 'mdx'],
  ['.rst', 'rst'],
  ['.adoc', 'asciidoc'],
  ['.asciidoc', 'asciidoc'],
]);

/** Every doc's name ends in one of these. */
export const DOC_ENDINGS = [...FORMAT_BY_EXTENSION.keys(), 'llms.txt', 'llms-full.txt'];

/** `undefined` for a file that is no doc by its name. */
export function formatOf(path: string): DocFormat | undefined {
  const extension = extensionOf(path);
  if (extension === '.txt') return /^llms(?:-full)?\.txt$/i.test(nameOf(path)) ? 'markdown' : undefined;
  return FORMAT_BY_EXTENSION.get(extension);
}

export function isAgentFile(path: string): boolean {
  return /^(?:agents|claude|gemini|skill|copilot-instructions)(?:\.local|\.override)?\.md$|\.mdc$/i.test(nameOf(path));
}
