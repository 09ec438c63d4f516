// Turns what a language's module declares into definitions, each with its owner, place and hashes.
import crypto, { createHash } from 'node:crypto';
import { memoized } from '../support/collections';
import { contentOf, isFunction, isInsertion, isString, literalOf, stringOf } from './expressions';
import type { Definition } from './facts';
import type { Declaration, LanguageReader, ParsedFile, Scope } from './languages/reader';
import type { SyntaxNode } from './syntax';
import { isDocstring } from './words';

const LONGEST_SIGNATURE = 2000;

/** `isSkipped` leaves out a node with all that is in it. */
export function definitionsIn(
  file: ParsedFile,
  { declarers }: LanguageReader,
  isSkipped: (node: SyntaxNode) => boolean,
): Definition[] {
  const definitions: Definition[] = [];
  const waiting: [SyntaxNode, Scope][] = [[file.root, { isLocal: false }]];
  for (let next; (next = waiting.pop());) {
    const [node, scope] = next;
    if (isSkipped(node)) continue;
    const declarer = Object.hasOwn(declarers, node.type) ? declarers[node.type] : undefined;
    const declared = declarer
      ? [declarer(node, scope) ?? []].flat().flatMap((each) => complete(each, node, scope, file) ?? [])
      : [];
    definitions.push(...declared);
    const inner = scopeInside(node, declared[0], scope);
    for (let at = node.children.length - 1; at >= 0; at--) {
      const child = node.children[at];
      if (child?.isNamed) waiting.push([child, inner]);
    }
  }
  return definitions;
}

function scopeInside(node: SyntaxNode, definition: Definition | undefined, scope: Scope): Scope {
  const kind = definition?.kind;
  if (kind === 'type' || kind === 'module' || kind === 'extension')
    return { owner: definition, isLocal: scope.isLocal };
  if (
    kind === 'function' ||
    kind === 'method' ||
    isFunction(node) ||
    /^(?:function_body|accessor_list|method_definition|function_definition)$/.test(node.type)
  )
    return { isLocal: true };
  // The functions of an object that a field holds are not the class's.
  return node.type === 'object' ? { isLocal: scope.isLocal } : scope;
}

function complete(
  declaration: Declaration,
  node: SyntaxNode,
  scope: Scope,
  { placeOf }: ParsedFile,
): Definition | undefined {
  const { name: nameNode, whole = node, body, value, kind, ...rest } = declaration;
  const name = stringOf(nameNode) ?? nameNode?.text.replace(/^[:#]/, '');
  if (!nameNode || name === undefined || !/^[\p{L}_$][\p{L}\d_$.?!-]*$/u.test(name)) return undefined;
  const owner = 'owner' in rest ? rest.owner : kind === 'extension' ? undefined : scope.owner?.name;
  const isMember = owner !== undefined && scope.owner?.kind !== 'module';
  const tokens = tokensOf(whole);
  const ownName = nameNode.text;
  return {
    name,
    kind: isMember && kind === 'function' ? 'method' : isMember && kind === 'variable' ? 'field' : kind,
    isLocal: scope.isLocal,
    ...rest,
    owner,
    ...placeOf(whole),
    endLine: placeOf(whole, 'end').line,
    signature: signatureOf(node, body),
    value: literalOf(value),
    isSlight:
      kind === 'variable' || kind === 'field'
        ? tokens.length < 10
        : body !== undefined && tokensOf(body).filter((token) => /\w/.test(token)).length < 2,
    hash: digest(tokens),
    bodyHash: digest(tokens.map((token) => (token === ownName ? '' : token))),
  };
}

function signatureOf(node: SyntaxNode, body: SyntaxNode | undefined): string {
  const head = node.textBefore(body).slice(0, LONGEST_SIGNATURE);
  const comments = /\/[/*]|#/.test(head)
    ? node.all().filter((part) => part.isComment && part.start < node.start + head.length)
    : [];
  const bare = comments.reduceRight(
    (text, { start, end }) => text.slice(0, start - node.start) + text.slice(end - node.start),
    head,
  );
  return bare
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/ ?(?:=>|[=:;,])$/, '');
}

// Where these begin and end is meaning, which parentheses or indentation only spell.
const GROUP =
  /^(?:block|(?:binary|unary|ternary|conditional|boolean|not|comparison|await|as|sequence|assignment)(?:_expression|_operator)?|call(?:_expression)?|tuple|arrow_function)$/;
const isGroup = memoized((type) => GROUP.test(type));
const LAYOUT = /^(?:[,;]|\\\n|)$/;

/** Its tokens without what a formatter may change: comments, quotes, commas, semicolons and parentheses. */
function tokensOf(whole: SyntaxNode): string[] {
  const tokens: string[] = [];
  const waiting: (SyntaxNode | string)[] = [whole];
  for (let node; (node = waiting.pop()) !== undefined;) {
    if (typeof node === 'string') tokens.push(node);
    else if (node.isComment || isDocstring(node) || node.type === 'line_continuation') continue;
    else if (node.type === 'property_identifier' && node.role === 'key') tokens.push(`"${node.text}`);
    else if (isString(node) && !node.children.some(isInsertion))
      tokens.push(`"${contentOf(node).replace(/\\(?=["'])/g, '')}`);
    else if (isString(node)) tokens.push(`"${contentOf(node)}`);
    else if (node.children.length === 0) {
      const isGrouping =
        /^[()]$/.test(node.type) && /^(?:parenthesized_\w+|formal_parameters|tuple)$/.test(node.parent?.type ?? '');
      const text = node.type === 'jsx_text' ? node.text.trim().replace(/\s+/g, ' ') : node.text;
      if (!isGrouping && !LAYOUT.test(text)) tokens.push(text);
    } else {
      if (isGroup(node.type)) {
        tokens.push('«');
        waiting.push('»');
      }
      for (let at = node.children.length - 1; at >= 0; at--) waiting.push(node.children[at] as SyntaxNode);
    }
  }
  return tokens;
}

function digest(tokens: string[]): string {
  const text = tokens.join('\0');
  // Node has had the quicker `hash` since 20.12.
  return ('hash' in crypto ? crypto.hash('sha256', text) : createHash('sha256').update(text).digest('hex')).slice(0, 8);
}
