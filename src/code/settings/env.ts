// The environment variables that a file reads.
import { callOf, contentOf, labelOf, literalOf, memberOf, stringOf, targetOf } from '../expressions';
import type { Setting } from '../facts';
import { tagsOf } from '../languages/go';
import type { ParsedFile } from '../languages/reader';
import type { SyntaxNode } from '../syntax';

const VARIABLE = /^[A-Z][A-Z\d_]+(?<!_)$/;
const ABOUT_ENV = /(?:\b|_)(?:env|ENV)|[gG]etenv|Env(?![a-z])|Environment|environ/;

export function variablesIn({ root, nodes, placeOf }: ParsedFile): Setting[] {
  return (/env/i.test(root.text) ? nodes : [])
    .filter((node) => node.children.length > 0 || node.traits.isString)
    .flatMap((node) =>
      namesAt(node)
        .filter((name) => VARIABLE.test(name))
        .map((name): Setting => ({ name, kind: 'env', line: placeOf(node).line, value: fallbackOf(node) })),
    );
}

function namesAt(node: SyntaxNode): string[] {
  const member = memberOf(node);
  if (member)
    return /^env$/i.test(memberOf(member.object)?.name.text ?? member.object.text.slice(0, 10))
      ? [member.name.text]
      : [];
  if (node.type === 'object_pattern' && /\benv$/.test(node.parent?.field('value')?.text ?? ''))
    return node.parts.map((part) => (part.field('key') ?? part.field('left') ?? part).text);
  if (node.field('tag'))
    return [tagsOf(node).get('env') ?? tagsOf(node).get('envconfig') ?? ''].map((tag) => tag.split(',')[0] ?? '');
  const name = /string/.test(node.type) ? stringOf(node) : undefined;
  if (name === undefined || !VARIABLE.test(name)) return [];
  // An attribute's arguments are bare tokens: `env = "NAME"`.
  const label =
    node.parent?.type === 'token_tree' ? `${labelOf(node)} ${node.parent.textBefore(node).slice(-8)}` : labelOf(node);
  // A constant that only spells its own name is told by the type or the module that it is in.
  const home =
    targetOf(node)?.text === name
      ? node.closest(({ type }) => /^(?:impl_item|class_\w+|mod_item)$/.test(type))?.text.slice(0, 60)
      : undefined;
  const isSetting = /^set|\.set(?!default)|\.env$|Prefix|prefix/i.test(label) && !/\bos\.environ$/.test(label);
  return ABOUT_ENV.test(home ?? label) && !isSetting && node.parent?.role !== 'left' ? [name] : [];
}

/** Of `env.A ?? 3` and of `getenv("A", 3)`. */
function fallbackOf(node: SyntaxNode): string | undefined {
  const call = callOf(node.parent?.parent);
  if (call?.arguments[0] === node && call.arguments.length === 2) return literalOf(call.arguments[1]);
  const either = node.closest((outer) => !/argument|call|subscript|parenthesized/.test(outer.type));
  const isFallback =
    /^(?:\?\?|\|\||or)$/.test(either?.field('operator')?.text ?? '') &&
    (either?.field('right')?.start ?? 0) > node.start;
  return isFallback ? literalOf(either?.field('right')) : undefined;
}

/** Those that a script exports, gives a fallback, or reads without setting them. */
export function shellVariablesIn({ nodes, placeOf }: ParsedFile): Setting[] {
  const names = nodes.filter(({ type, text }) => type === 'variable_name' && VARIABLE.test(text));
  const assigned = new Set(names.filter(({ parent }) => !parent?.type.endsWith('expansion')).map(({ text }) => text));
  return names.flatMap((node): Setting[] => {
    const { parent, text: name } = node;
    const hasFallback = /^:?[-=?+]$/.test(parent?.field('operator')?.text ?? '');
    const isExported = parent?.parent?.type === 'declaration_command' && parent.parent.children[0]?.type === 'export';
    const fallback = hasFallback && parent?.parts.length === 2 ? parent.parts[1] : undefined;
    const value = fallback && !fallback.text.includes('$') ? contentOf(fallback) : undefined;
    return hasFallback || isExported || !assigned.has(name)
      ? [{ name, kind: 'env', line: placeOf(node).line, value }]
      : [];
  });
}
