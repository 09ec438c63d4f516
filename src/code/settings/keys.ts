// The configuration keys and the named states that a file knows.
import { callOf, isString, labelOf, lastName, literalOf, memberOf, recordOf, stringOf } from '../expressions';
import type { Definition, Setting } from '../facts';
import { tagsOf } from '../languages/go';
import type { ParsedFile } from '../languages/reader';
import { attributeArguments } from '../languages/rust';
import type { SyntaxNode } from '../syntax';
import { kebabCase } from '../tokens';

const HOLDS_SETTINGS = /default|config|settings|options|schema/i;
const IS_SETTINGS = /(?:^|_)(?:[cC]onfig|cfg|conf|[sS]ettings|options|opts|policy|viper)$/;
const ABOUT_STATES = /stat(?:e|us)|phase|stage|\bmode\b|Mode\b/i;
const RECORDS = new Set(['object', 'dictionary', 'hash', 'composite_literal', 'struct_expression']);
const KEY = /^[A-Za-z_][\w.-]*$/;

/** In a file of settings, every key is one. */
export function keysIn({ nodes, placeOf }: ParsedFile, definitions: Definition[], isSettingsFile: boolean): Setting[] {
  const settings: Setting[] = [];
  const add = (name: string | undefined, line: number, value?: string): void => {
    if (name !== undefined && KEY.test(name))
      settings.push({ name: name.slice(name.lastIndexOf('.') + 1), kind: 'config-key', line, value });
  };
  const addRecord = (node: SyntaxNode): void => {
    for (const [key, value] of recordOf(node)?.entries ?? []) {
      add(key, placeOf(value).line, literalOf(value) ?? defaultIn(value));
      if (!isSettingsFile) addRecord(value);
    }
  };
  for (const node of nodes) {
    if (node.children.length === 0 && !node.traits.isString) continue;
    const record = RECORDS.has(node.type) ? recordOf(node) : undefined;
    if (record && (isSettingsFile || HOLDS_SETTINGS.test(`${lastName(record.type) ?? ''} ${labelOf(node)}`)))
      addRecord(node);
    else if (node.type === 'field_declaration')
      for (const [name, value] of namesOfField(node)) add(name, placeOf(node).line, value);
    else if (
      node.type === 'object_pattern' &&
      (/parameters?$/.test(node.parent?.type ?? '') ||
        node.parent?.parent?.type === 'formal_parameters' ||
        IS_SETTINGS.test(lastName(node.parent?.field('value')) ?? ''))
    )
      for (const part of node.parts)
        if (part.field('right') ?? node.parent?.field('value'))
          add(
            (part.field('key') ?? part.field('left') ?? part).text,
            placeOf(part).line,
            literalOf(part.field('right')),
          );
    const read = keyReadAt(node);
    if (read) add(read.name, placeOf(node).line, read.value);
  }
  for (const { name, kind, owner = '', line, value, parameters, isLocal } of definitions) {
    const isValue = kind === 'field' || (kind === 'variable' && isSettingsFile && !isLocal);
    if (isValue && (isSettingsFile || HOLDS_SETTINGS.test(owner))) add(name, line, value);
    // Python is configured through keyword parameters.
    for (const each of parameters ?? [])
      if (each.isOptional && /^[a-z]+_[a-z_]+$/.test(each.name)) add(each.name, line);
  }
  return settings;
}

/** Of a schema's `{ default: 3 }` and of `z.number().default(3)`. */
function defaultIn(value: SyntaxNode): string | undefined {
  const call = callOf(value);
  if (call) return call.name === 'default' ? literalOf(call.arguments[0]) : call.receiver && defaultIn(call.receiver);
  return literalOf(recordOf(value)?.entries.get('default'));
}

/** `config.size`, `config["size"]` and `config.get("size", 3)`. */
function keyReadAt(node: SyntaxNode): { name: string; value?: string } | undefined {
  const member = memberOf(node);
  if (member) {
    if (node.role === 'function' || !IS_SETTINGS.test(lastName(member.object) ?? '')) return undefined;
    const hasFallback = /^(?:\?\?|\|\|)$/.test(node.parent?.field('operator')?.text ?? '') && node.role === 'left';
    return { name: member.name.text, value: hasFallback ? literalOf(node.parent?.field('right')) : undefined };
  }
  const name = isString(node) ? stringOf(node) : undefined;
  if (name === undefined) return undefined;
  if (/subscript|element_reference|index_expression/.test(node.parent?.type ?? ''))
    return IS_SETTINGS.test(lastName(node.parent?.parts[0]) ?? '') ? { name } : undefined;
  const call = callOf(node.parent?.parent);
  if (call?.arguments[0] !== node) return undefined;
  const isRead =
    call.name === 'SetDefault' ||
    (/^(?:[gG]et|setdefault)/.test(call.name) && IS_SETTINGS.test(lastName(call.receiver) ?? ''));
  return isRead ? { name, value: literalOf(call.arguments[1]) } : undefined;
}

/** The names under which Go's tags and Rust's serde read a field. */
function namesOfField(field: SyntaxNode): [name: string, value?: string][] {
  const tags = tagsOf(field);
  const tagged = ['yaml', 'toml', 'mapstructure', 'koanf', 'ini'].flatMap((key) => tags.get(key)?.split(',')[0] ?? []);
  const valuesOf = (item: SyntaxNode | undefined, wanted: RegExp): string[] =>
    (item ? attributeArguments(item, /^serde$/) : []).flatMap(([key, [value]]) =>
      wanted.test(key) ? (stringOf(value) ?? []) : [],
    );
  const [name = '', [style]] = [field.field('name')?.text, valuesOf(field.parent?.parent, /^rename_all$/)];
  const styled =
    style === 'kebab-case'
      ? [kebabCase(name)]
      : style === 'camelCase'
        ? [name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase())]
        : [];
  return [...tagged, ...valuesOf(field, /^(?:rename|alias)$/), ...styled].map((each) => [each, tags.get('default')]);
}

/** Quoted words in a union, in an enum, or beside a name that speaks of states. */
export function statesIn({ nodes, placeOf }: ParsedFile): Setting[] {
  return nodes.filter(isString).flatMap((node): Setting[] => {
    const name = stringOf(node);
    if (name === undefined || !/^[A-Za-z][\w-]{2,40}$/.test(name)) return [];
    const label =
      node.parent?.type === 'switch_case' ? (node.parent.parent?.parent?.field('value')?.text ?? '') : labelOf(node);
    const isListed =
      node.parent?.type === 'literal_type' ||
      (/^(?:enum|Literal|[A-Z]\w*)$/.test(label.replace(/^\w+\.(?=enum$)/, '')) &&
        !callOf(node.parent?.parent)?.name.match(/^[A-Z]/));
    return isListed || ABOUT_STATES.test(label) ? [{ name, kind: 'state', line: placeOf(node).line }] : [];
  });
}
