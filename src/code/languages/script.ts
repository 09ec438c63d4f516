// JavaScript and TypeScript.
import { callOf, isFunction, lastName, literalOf, memberOf, recordOf, unwrap } from '../expressions';
import type { Parameter } from '../facts';
import type { SyntaxNode } from '../syntax';
import { type Declaration, type Declarer, type LanguageReader, namesOf } from './reader';
import { exportsOf, importsOf } from './script-modules';

function isExported(node: SyntaxNode): boolean {
  const { parent } = node;
  return (
    parent !== undefined &&
    (/^(?:lexical|variable|ambient)_declaration$/.test(parent.type)
      ? isExported(parent)
      : parent.type === 'export_statement')
  );
}

function isPublic(member: SyntaxNode): boolean {
  return (
    !/private|protected/.test(member.child('accessibility_modifier')?.text ?? '') &&
    !member.child('private_property_identifier')
  );
}

function parametersOf(callable: SyntaxNode): Parameter[] {
  const nodes = callable.field('parameters')?.parts ?? callable.fields('parameter');
  const parameters = nodes
    .filter((node) => node.field('pattern')?.type !== 'this' && node.type !== 'decorator')
    .map(parameterOf);
  const readsAll = callable.field('body')?.text.includes('arguments') === true;
  return readsAll ? [...parameters, { name: 'arguments', kind: 'rest' }] : parameters;
}

function parameterOf(node: SyntaxNode): Parameter {
  const pattern = node.field('pattern') ?? node.field('left') ?? node;
  const [fallback, annotation] = [node.field('value') ?? node.field('right'), node.field('type')];
  if (pattern.type === 'rest_pattern') return { name: pattern.parts[0]?.text ?? '', kind: 'rest' };
  const type = annotation && unwrap(annotation);
  const listed = type?.type === 'object_type' ? type : pattern.type === 'object_pattern' && !type ? pattern : undefined;
  const keys = listed?.parts.map((part) =>
    /^(?:rest_pattern|index_signature)$/.test(part.type)
      ? undefined
      : (part.field('name') ?? part.field('key') ?? part.field('left') ?? part).text,
  );
  return {
    name: pattern.type === 'identifier' ? pattern.text : '',
    isOptional:
      fallback !== undefined ||
      node.type === 'optional_parameter' ||
      /\bvoid\b/.test(type?.type === 'function_type' ? '' : (type?.text ?? '')),
    value: literalOf(fallback),
    type: typeName(type),
    keys: keys?.every((key) => key !== undefined) ? keys.map((key) => key.replace(/["']/g, '')) : undefined,
  };
}

/** Through the helpers that leave a type's keys as they are. */
function typeName(annotation: SyntaxNode | undefined): string | undefined {
  const type = annotation && unwrap(annotation);
  const name = lastName(type);
  return /^(?:Partial|Readonly|Required|Promise)$/.test(name ?? '')
    ? typeName(type?.field('type_arguments')?.parts[0])
    : name;
}

function callable(node: SyntaxNode): Pick<Declaration, 'parameters' | 'body' | 'type' | 'isAbstract'> {
  const body = node.field('body');
  return { parameters: parametersOf(node), body, type: typeName(node.field('return_type')), isAbstract: !body };
}

/** A name that is given a value, which may be a function or a class. */
function bound(
  name: SyntaxNode | undefined,
  assigned: SyntaxNode | undefined,
  kind: 'variable' | 'field',
): Declaration {
  const value = assigned && unwrap(assigned);
  if (value && isFunction(value)) return { name, kind: 'function', ...callable(value) };
  if (value?.type === 'class') return { name, kind: 'type', body: value.field('body'), bases: basesOf(value) };
  return { name, kind, value, body: assigned };
}

function basesOf(node: SyntaxNode): string[] {
  const heritage = node.child('class_heritage');
  const clauses = heritage?.child('extends_clause', 'implements_clause')
    ? heritage.parts
    : [heritage, node.child('extends_type_clause')];
  return namesOf(
    clauses.flatMap((clause) => clause?.parts.filter(({ type }) => type !== 'type_arguments').map(lastName) ?? []),
  );
}

const declareFunction: Declarer = (node) => ({
  name: node.field('name'),
  kind: 'function',
  isExported: isExported(node),
  ...callable(node),
});

const declareClass: Declarer = (node) => {
  const body = node.field('body');
  const isOpen =
    body?.child('index_signature') !== undefined ||
    /Object\.(?:assign|definePropert\w+)\(this\b|new Proxy\(|\bthis\[/.test(node.text);
  const isShape = node.type === 'interface_declaration';
  return {
    name: node.field('name'),
    kind: 'type',
    isExported: isExported(node),
    bases: basesOf(node),
    isOpen,
    isAbstract: isShape,
    body: isShape ? undefined : body,
  };
};

const declareMethod: Declarer = (node, { owner }) => {
  const isAccessor = node.child('get', 'set') !== undefined;
  const isInObject = node.parent?.type === 'object';
  if (!owner && !isInObject) return undefined;
  const member = { name: node.field('name'), isExported: isPublic(node) && !isInObject };
  return isAccessor
    ? { ...member, kind: 'field', body: node.field('body') }
    : { ...member, kind: 'function', ...callable(node) };
};

const declareField: Declarer = (node, { owner }) => {
  const type = node.field('type') && unwrap(node.field('type') as SyntaxNode);
  // The keys of a type that is written out inside another are no members of the outer one.
  const isNested = node.closest(({ type: outer }) => /^(?:type_annotation|type_parameters)$/.test(outer)) !== undefined;
  if (!owner || isNested) return undefined;
  const field = bound(node.field('name') ?? node.field('property'), node.field('value'), 'field');
  const shape =
    type?.type === 'function_type'
      ? ({ kind: 'function', parameters: parametersOf(type) } as const)
      : { type: typeName(type) };
  return { ...shape, ...field, ...('kind' in shape && { kind: shape.kind }), isExported: isPublic(node) };
};

const declareVariable: Declarer = (node, { isLocal }) => {
  const [name, value] = [node.field('name'), node.field('value')];
  if (name?.type !== 'identifier' || /^(?:require\(|await import\()/.test(value?.text.slice(0, 20) ?? ''))
    return undefined;
  const declaration = bound(name, value, 'variable');
  if (isLocal && declaration.kind === 'variable' && !/^[A-Z][A-Z\d_]+$/.test(name.text)) return undefined;
  const type = declaration.type ?? (value?.type === 'new_expression' ? callOf(value)?.name : undefined);
  return { ...declaration, type, isExported: isExported(node) };
};

/** `this.a =`, `exports.a =` and `A.prototype.b =`. */
const declareAssigned: Declarer = (node, { isLocal }) => {
  const member = memberOf(node.field('left'));
  if (!member) return undefined;
  const declaration = bound(member.name, node.field('right'), 'field');
  const object = member.object.text;
  if (/^(?:module\.)?exports$/.test(object))
    return { ...bound(member.name, node.field('right'), 'variable'), isExported: true };
  const owner =
    object === 'this'
      ? node.closest(({ type }) => /class_declaration$|^function_declaration$/.test(type))?.field('name')?.text
      : /^(\w+)\.prototype$/.exec(object)?.[1];
  if (owner !== undefined) return { ...declaration, owner, isLocal: false };
  return !isLocal && member.object.type === 'identifier' && object !== 'module'
    ? { ...declaration, owner: object }
    : undefined;
};

const declareAlias: Declarer = (node) => {
  const value = node.field('value');
  const flatten = (type: SyntaxNode): SyntaxNode[] =>
    type.type === 'intersection_type' ? type.parts.flatMap(flatten) : [type];
  const parts = value ? flatten(value) : [];
  return {
    name: node.field('name'),
    kind: 'type',
    isExported: isExported(node),
    isAbstract: true,
    bases: namesOf(parts.filter(({ type }) => type !== 'object_type').map(typeName)),
    isOpen: parts.some((part) => part.child('index_signature')),
  };
};

export const script: LanguageReader = {
  declarers: {
    function_declaration: declareFunction,
    generator_function_declaration: declareFunction,
    function_signature: declareFunction,
    class_declaration: declareClass,
    abstract_class_declaration: declareClass,
    interface_declaration: declareClass,
    type_alias_declaration: declareAlias,
    enum_declaration: (node) => ({ name: node.field('name'), kind: 'type', isExported: isExported(node) }),
    enum_body: (node) =>
      node.parts.map((part) => ({
        name: part.field('name') ?? part,
        kind: 'field',
        whole: part,
        value: part.field('value'),
      })),
    internal_module: (node) => ({
      name: node.field('name'),
      kind: 'module',
      isExported: isExported(node),
      body: node.field('body'),
    }),
    method_definition: declareMethod,
    method_signature: declareMethod,
    abstract_method_signature: declareMethod,
    public_field_definition: declareField,
    field_definition: declareField,
    property_signature: declareField,
    required_parameter: declareParameterProperty,
    optional_parameter: declareParameterProperty,
    variable_declarator: declareVariable,
    assignment_expression: declareAssigned,
    pair(node) {
      const declaration = bound(node.field('key'), node.field('value'), 'field');
      const isConstant = /^[A-Z]+_[A-Z\d_]+$/.test(declaration.name?.text ?? '');
      return (declaration.kind === 'function' || isConstant) && recordOf(node.parent) ? declaration : undefined;
    },
  },
  imports: importsOf,
  exports: exportsOf,
};

/** `constructor(private size: number)`. */
function declareParameterProperty(node: SyntaxNode): Declaration | undefined {
  const owner =
    node.child('accessibility_modifier', 'readonly') &&
    node.closest(({ type }) => type.endsWith('class_declaration'))?.field('name')?.text;
  return owner ? { name: node.field('pattern'), kind: 'field', owner, isLocal: false } : undefined;
}
