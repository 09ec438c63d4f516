// Directory trees drawn in code blocks.
import type { CodeBlock, Span } from '../../documents/doc';
import { childOf } from '../../support/paths';

export interface DrawnTree {
  /** The folder on the first line, which may also be the project's own name. */
  root: string;
  /** `text` is the name as drawn, and `path` is below the root. */
  entries: (Span & { path: string })[];
}

const BRANCH = /^([\s│|┃]*)(?:[├└┣┗╰][─━┬]*|[|+`\\]-{1,3})(?![─━+-])\s*(?:\p{Extended_Pictographic}\ufe0f?\s*)?/u;
const NAME = /^[^\s#←]+/;
const PLAIN_NAME = /^[\p{L}\w.[(@+][\p{L}\p{M}\w.@+[\]()/-]*$/u;
const LANGUAGES = /^(?:|te?xt|plain(?:text)?|tree|(?:ba|z)?sh|shell|console|ascii|markdown|md|none)$/;

export function drawnTreesIn({ language, lines }: CodeBlock): DrawnTree[] {
  if (!LANGUAGES.test(language)) return [];
  const isDrawn = lines.some(({ text }) => BRANCH.test(text));
  // Without lines, only indentation below a folder tells a tree from other text.
  if (!isDrawn && !(/^[\w.-][\w./-]*\/(?:\s|$)/.test(lines[0]?.text ?? '') && lines.length > 2)) return [];
  const trees: DrawnTree[] = [];
  // A name that is no plain one hides all that is below it.
  let open: { indent: number; path: string | undefined }[] = [];
  for (const { text, line, column } of lines) {
    const branch = isDrawn ? BRANCH.exec(text) : /^(\s+)/.exec(text);
    const start = branch?.[0].length ?? 0;
    const name = NAME.exec(text.slice(start))?.[0] ?? '';
    if (!branch && name !== '' && !/^[│|┃]/.test(name)) {
      trees.push({ root: PLAIN_NAME.test(name) ? name.replace(/^\.\/?$|\/$/, '') : '', entries: [] });
      open = [];
    }
    if (!branch || name === '') continue;
    if (trees.length === 0) trees.push({ root: '', entries: [] });
    const indent = branch[1]?.length ?? 0;
    open = open.filter((parent) => parent.indent < indent);
    const parent = open.length === 0 ? '' : open.at(-1)?.path;
    const note = text.slice(start + name.length);
    const isPlain = PLAIN_NAME.test(name) && !name.includes('..') && !/^ [\p{L}\d]/u.test(note);
    const isThere = !/\b(?:planned|todo|future|optional|generated|(?:git)?ignored|created|new|removed|if )/i.test(note);
    const path = isPlain && isThere && parent !== undefined ? childOf(parent, name.replace(/\/$/, '')) : undefined;
    open.push({ indent, path });
    if (path !== undefined) trees.at(-1)?.entries.push({ text: name, line, column: column + start, path });
  }
  return trees.filter(({ entries }) => entries.length > 1);
}
