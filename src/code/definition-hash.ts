// The hashes of a definition. Citations hold them, so they must stay the same from release to release.
import crypto, { createHash } from 'node:crypto';
import { contentOf, isInsertion } from './expressions';
import type { SyntaxNode } from './syntax';
import { isDocstring } from './words';

const ONLY_GROUPS = /^(?:parenthesized_\w+|formal_parameters|tuple)$/;

/** Its tokens without what a formatter may change: comments, quotes, commas, semicolons and parentheses. */
export function tokensOf(whole: SyntaxNode): string[] {
  const tokens: string[] = [];
  // A stack of its own, since a long chain of operators nests deeper than calls can.
  const waiting: (SyntaxNode | string)[] = [whole];
  for (let node; (node = waiting.pop()) !== undefined;) {
    if (typeof node === 'string') tokens.push(node);
    else if (node.isComment || node.type === 'line_continuation' || isDocstring(node)) continue;
    else if (node.traits.isString || node.children.length === 0) {
      const token = tokenOf(node);
      if (token !== undefined) tokens.push(token);
    } else {
      if (node.traits.isGroup) {
        tokens.push('«');
        waiting.push('»');
      }
      for (let at = node.children.length - 1; at >= 0; at--) waiting.push(node.children[at] as SyntaxNode);
    }
  }
  return tokens;
}

/** Of a string or a leaf. `undefined` for one that is only layout. */
function tokenOf(node: SyntaxNode): string | undefined {
  const { traits, type, children } = node;
  if (type === 'property_identifier' && node.role === 'key') return `"${node.text}`;
  if (traits.isString)
    return `"${children.some(isInsertion) ? contentOf(node) : contentOf(node).replace(/\\(?=["'])/g, '')}`;
  const text = type === 'jsx_text' ? node.text.trim().replace(/\s+/g, ' ') : node.text;
  const isGrouping = (type === '(' || type === ')') && ONLY_GROUPS.test(node.parent?.type ?? '');
  return isGrouping || text === ',' || text === ';' || text === '' || text === '\\\n' ? undefined : text;
}

export function digest(tokens: string[]): string {
  const text = tokens.join('\0');
  // Node has had the quicker `hash` since 20.12.
  return ('hash' in crypto ? crypto.hash('sha256', text) : createHash('sha256').update(text).digest('hex')).slice(0, 8);
}
