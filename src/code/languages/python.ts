import { callOf, lastName, literalOf, memberOf, stringsOf } from '../expressions';
import type { Definition, Exports, Import, Parameter } from '../facts';
import type { SyntaxNode } from '../syntax';
import { type Declarer, type LanguageReader, namesOf, type ParsedFile } from './reader';

// These leave a function's parameters as they are.
const PLAIN_DECORATOR =
  /^(?:staticmethod|classmethod|abstractmethod|overload|override|final|deprecated|wraps|(?:lru_)?cache|(?:async)?contextmanager|dataclass|define|runtime_checkable|total_ordering|setupmethod)$/;
const RECORD_BASE = /^(?:BaseModel|BaseSettings|TypedDict|NamedTuple|Struct)$/;

export function decoratorsOf(definition: SyntaxNode): SyntaxNode[] {
  return definition.parent?.type === 'decorated_definition'
    ? definition.parent.parts.flatMap((part) => (part.type === 'decorator' ? part.parts : []))
    : [];
}

function decoratorNames(definition: SyntaxNode): string[] {
  return decoratorsOf(definition).map((decorator) => callOf(decorator)?.name ?? lastName(decorator) ?? '?');
}

function wholeOf(definition: SyntaxNode): SyntaxNode | undefined {
  return definition.parent?.type === 'decorated_definition' ? definition.parent : undefined;
}

function parametersOf(definition: SyntaxNode): Parameter[] {
  let isPastStar = false;
  return (definition.field('parameters')?.parts ?? []).flatMap((node): Parameter[] => {
    const name = node.field('name') ?? (node.type === 'typed_parameter' ? node.parts[0] : node) ?? node;
    if (name.type === 'dictionary_splat_pattern') return [{ name: name.text.slice(2), kind: 'keywords' }];
    const isStar = name.type === 'list_splat_pattern';
    isPastStar ||= isStar || name.type === 'keyword_separator';
    if (name.type.endsWith('separator')) return [];
    if (isStar) return [{ name: name.text.slice(1), kind: 'rest' }];
    const fallback = node.field('value');
    return [
      {
        name: name.text,
        isOptional: fallback !== undefined,
        kind: isPastStar ? 'keyword-only' : undefined,
        value: defaultIn(fallback),
        type: lastName(node.field('type')),
      },
    ];
  });
}

/** Also of `Field(3)`, `field(default=3)` and `typer.Option(3)`. */
function defaultIn(value: SyntaxNode | undefined): string | undefined {
  return literalOf(fallbackIn(value));
}

function fallbackIn(value: SyntaxNode | undefined): SyntaxNode | undefined {
  const call = callOf(value);
  return call && /^(?:[fF]ield|Option)$/.test(call.name) ? (call.keywords.get('default') ?? call.arguments[0]) : value;
}

const declareFunction: Declarer = (node, { owner }) => {
  const [name, decorators] = [node.field('name'), decoratorNames(node)];
  const common = {
    name,
    whole: wholeOf(node),
    body: node.field('body'),
    type: lastName(node.field('return_type')),
    isExported: !/^_(?!_init__)/.test(name?.text ?? ''),
  };
  if (decorators.some((each) => /property$|^[sg]etter$|^deleter$/.test(each)))
    return { ...common, kind: 'field', isAbstract: true };
  const parameters = parametersOf(node);
  const hasSelf = owner !== undefined && !decorators.includes('staticmethod') && parameters[0]?.kind === undefined;
  return {
    ...common,
    kind: 'function',
    parameters: parameters.slice(hasSelf ? 1 : 0),
    isAbstract: decorators.includes('overload'),
    isLoose: !decorators.every((each) => PLAIN_DECORATOR.test(each)),
  };
};

const declareClass: Declarer = (node) => {
  const [name, decorators, list] = [node.field('name'), decoratorNames(node), node.field('superclasses')?.parts ?? []];
  const bases = namesOf(list.filter(({ type }) => type !== 'keyword_argument').map(lastName));
  const isOpen =
    /def __getattr(?:ibute)?__|setattr\((?:self|cls)\b|__dict__|\bextra ?= ?["']allow/.test(node.text) ||
    list.some(({ text }) => /^metaclass=(?!ABCMeta|abc\.)/.test(text));
  return {
    name,
    kind: 'type',
    whole: wholeOf(node),
    body: node.field('body'),
    bases,
    isOpen,
    isExported: !name?.text.startsWith('_'),
    isRecord:
      decorators.some((each) => /^(?:dataclass|define)$/.test(each)) || bases.some((base) => RECORD_BASE.test(base)),
    isLoose:
      !decorators.every((each) => PLAIN_DECORATOR.test(each)) ||
      /\b(?:validation_)?alias(?:_generator)? ?=/.test(node.text),
  };
};

const declareAssigned: Declarer = (node, { owner, isLocal }) => {
  const [left, right] = [node.field('left'), node.field('right')];
  const member = memberOf(left);
  if (member) {
    const type = /^(?:self|cls)$/.test(member.object.text)
      ? node.closest(({ type: outer }) => outer === 'class_definition')
      : undefined;
    if (type)
      return {
        name: member.name,
        kind: 'field',
        owner: type.field('name')?.text,
        isLocal: false,
        isAbstract: true,
        value: right,
        body: right,
      };
    return isLocal
      ? undefined
      : { name: member.name, kind: 'field', owner: member.object.text, isAbstract: true, body: right };
  }
  const names = (left && /pattern/.test(left.type) ? left.parts : [left]).filter((name) => name?.type === 'identifier');
  return names
    .filter((name) => owner !== undefined || !isLocal || /^[A-Z][A-Z\d_]+$/.test(name?.text ?? ''))
    .map((name) => ({
      name,
      kind: owner ? 'field' : 'variable',
      value: names.length === 1 ? fallbackIn(right) : undefined,
      body: right,
      type: lastName(node.field('type')) ?? callOf(right)?.name,
      isExported: /^[A-Z]/.test(name?.text ?? ''),
      isLoose: right !== undefined,
    }));
};

function importsOf({ nodes, placeOf }: ParsedFile): Import[] {
  return nodes.flatMap((node): Import[] => {
    if (node.type !== 'import_statement' && node.type !== 'import_from_statement') return [];
    const names = node
      .fields('name')
      .map((each) => ({ name: (each.field('name') ?? each).text, as: (each.field('alias') ?? each).text }));
    const source = node.field('module_name');
    if (!source) return names.map(({ name, as }) => ({ module: name, names: [{ name: '*', as }], ...placeOf(node) }));
    return [
      {
        module: source.text,
        names: node.child('wildcard_import') ? [{ name: '*', as: '*' }] : names,
        ...placeOf(source),
      },
    ];
  });
}

function exportsOf({ root, nodes }: ParsedFile, definitions: Definition[], imports: Import[]): Exports {
  const own = definitions.filter(({ owner, isLocal }) => owner === undefined && !isLocal).map(({ name }) => name);
  const bound = imports.flatMap(({ names }) => names.map(({ as }) => as.split('.')[0] ?? as));
  const listed = root.parts
    .map((statement) => statement.child('assignment'))
    .find((node) => node?.field('left')?.text === '__all__');
  const isComputed = (node: SyntaxNode): boolean =>
    (node.type === 'call' && node.field('function')?.text === 'globals') ||
    (node.type === 'subscript' && node.field('value')?.text === 'sys.modules');
  return {
    names: [...own, ...bound].filter((name) => name !== '*'),
    stars: imports.filter(({ names }) => names[0]?.as === '*').map(({ module }) => module),
    isOpen: own.includes('__getattr__') || nodes.some(isComputed),
    listed: listed && stringsOf(listed.field('right')),
  };
}

export const python: LanguageReader = {
  declarers: {
    function_definition: declareFunction,
    class_definition: declareClass,
    assignment: declareAssigned,
    type_alias_statement: (node) => ({
      name: node.all().find(({ type }) => type === 'identifier'),
      kind: 'type',
      isOpen: true,
      isExported: true,
    }),
  },
  imports: importsOf,
  exports: exportsOf,
};
