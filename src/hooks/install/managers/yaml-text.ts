// Adds to YAML as text, so that the user's comments, quotes and indentation stay as they are.
import { isCollection, isMap, isNode, isScalar, isSeq, type Node, parseDocument } from 'yaml';
import { insertBlock } from '../blocks';

export function parseYaml(text: string): unknown {
  const document = parseDocument(text, { merge: true });
  return document.errors.length > 0 ? undefined : document.toJS();
}

/**
 * Adds `lines` at the end of the map or list at `path`, and the keys of `path` that are not there yet.
 * `undefined` where that takes more than adding lines: flow style, aliases, or YAML that does not parse.
 */
export function appendYaml(text: string, path: string[], lines: string[]): string | undefined {
  const document = parseDocument(text);
  if (document.errors.length > 0) return undefined;
  let node: unknown = document.contents;
  let depth = 0;
  for (; depth < path.length && isMap(node) && node.has(path[depth]); depth++) node = node.get(path[depth], true);

  const nested = path.slice(depth).reduceRight((inner, key) => [`${key}:`, ...inner.map((line) => `  ${line}`)], lines);
  if (!isNode(node)) return insertBlock(text, text.length, nested);
  const isEmpty = isScalar(node) && node.source === '';
  const fits = nested[0]?.startsWith('- ') ? isSeq(node) : isMap(node) && !node.has('<<');
  if (!isEmpty && (!fits || (isCollection(node) && node.flow) || node.anchor)) return undefined;

  const [start = 0, end = 0] = (node as Node).range ?? [];
  const lineStart = text.lastIndexOf('\n', start - 1) + 1;
  const indent = isEmpty ? `${/^ */.exec(text.slice(lineStart))?.[0] ?? ''}  ` : ' '.repeat(start - lineStart);
  const lineEnd = text.indexOf('\n', Math.max(start, text.slice(0, end).trimEnd().length));
  const edited = insertBlock(
    text,
    lineEnd === -1 ? text.length : lineEnd + 1,
    nested,
    depth === 0 && isEmpty ? '' : indent,
  );
  return parseYaml(edited) === undefined ? undefined : edited;
}
