// The hashes of a definition. Citations hold them, so they must stay the same from release to release.
import crypto, { createHash } from 'node:crypto';
import { contentOf, isInsertion } from './expressions';
import type { SyntaxNode } from './syntax';
import { isDocstring } from './words';

const ONLY_GROUPS = /^(?:parenthesized_\w+|formal_parameters|tuple)$/;

/** Its tokens without what a formatter may change: comments, quotes, commas, semicolons and parentheses. */
export function tokensOf(node: SyntaxNode, tokens: string[] = []): string[] {
  const { traits, type, children } = node;
  if (traits.isComment || type === 'line_continuation' || isDocstring(node)) return tokens;
  if (type === 'property_identifier' && node.role === 'key') tokens.push(`"${node.text}`);
  else if (traits.isString)
    tokens.push(`"${children.some(isInsertion) ? contentOf(node) : contentOf(node).replace(/\\(?=["'])/g, '')}`);
  else if (children.length === 0) {
    const text = type === 'jsx_text' ? node.text.trim().replace(/\s+/g, ' ') : node.text;
    const isLayout =
      type === '(' || type === ')'
        ? text === '' || ONLY_GROUPS.test(node.parent?.type ?? '')
        : text === ',' || text === ';' || text === '' || text === '\\\n';
    if (!isLayout) tokens.push(text);
  } else {
    if (traits.isGroup) tokens.push('«');
    for (let at = 0; at < children.length; at++) tokensOf(children[at] as SyntaxNode, tokens);
    if (traits.isGroup) tokens.push('»');
  }
  return tokens;
}

export function digest(tokens: string[]): string {
  const text = tokens.join('\0');
  // Node has had the quicker `hash` since 20.12.
  return ('hash' in crypto ? crypto.hash('sha256', text) : createHash('sha256').update(text).digest('hex')).slice(0, 8);
}
