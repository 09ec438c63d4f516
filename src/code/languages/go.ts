import { lastName, stringOf } from '../expressions';
import type { Parameter } from '../facts';
import type { SyntaxNode } from '../syntax';
import { type Declaration, type Declarer, type LanguageReader, namesOf } from './reader';

function named(name: SyntaxNode | undefined): Pick<Declaration, 'name' | 'isExported'> {
  return { name, isExported: /^[A-Z]/.test(name?.text ?? '') };
}

/** The values of a struct field's tags, by key. */
export function tagsOf(field: SyntaxNode): Map<string, string> {
  const text = stringOf(field.field('tag')) ?? '';
  return new Map(
    [...text.matchAll(/(?<![\w-])([\w-]+)(?::"((?:[^"\\]|\\.)*)")?/g)].map(([, key = '', value = '']) => [key, value]),
  );
}

function parametersOf(node: SyntaxNode): Parameter[] {
  return (node.field('parameters')?.parts ?? []).flatMap((declaration) => {
    const names = declaration.fields('name').map(({ text }) => text);
    const kind = declaration.type.startsWith('variadic') ? ('rest' as const) : undefined;
    return (names.length > 0 ? names : ['']).map((name) => ({ name, kind, type: lastName(declaration.field('type')) }));
  });
}

const declareFunction: Declarer = (node) => {
  const result = node.field('result');
  const receiver = lastName(node.field('receiver')?.parts[0]?.field('type'));
  return {
    ...named(node.field('name')),
    kind: 'function',
    ...(receiver !== undefined && { owner: receiver }),
    parameters: parametersOf(node),
    type: lastName(result?.type === 'parameter_list' ? result.parts[0]?.field('type') : result),
    body: node.field('body'),
  };
};

const declareType: Declarer = (node) => {
  const type = node.field('type');
  const members =
    type?.child('field_declaration_list')?.parts ?? (type?.type === 'interface_type' ? type.parts : undefined);
  const embedded = members
    ?.filter((member) => !member.field('name'))
    .map((member) => member.field('type') ?? member) ?? [type];
  return {
    ...named(node.field('name')),
    kind: 'type',
    bases: namesOf(embedded.map(lastName)),
    isRecord: type?.type === 'struct_type',
    isAbstract: type?.type === 'interface_type',
  };
};

const declareValues: Declarer = (node, { isLocal }) => {
  const values = node.field('value');
  return (isLocal && node.type === 'var_spec' ? [] : node.fields('name')).map((name, at) => ({
    ...named(name),
    kind: 'variable',
    value: values?.parts[at],
    body: values,
  }));
};

export const go: LanguageReader = {
  declarers: {
    function_declaration: declareFunction,
    method_declaration: declareFunction,
    method_elem: declareFunction,
    type_spec: declareType,
    type_alias: declareType,
    field_declaration(node, { owner }) {
      const type = node.field('type');
      // An embedded type is also a field, by its own name.
      const names = node.field('name')
        ? node.fields('name')
        : (type
            ?.all()
            .filter((part) => part.type === 'type_identifier')
            .slice(0, 1) ?? []);
      return (owner ? names : []).map((name) => ({
        ...named(name),
        kind: 'field',
        type: lastName(type),
        isLoose: true,
      }));
    },
    const_spec: declareValues,
    var_spec: declareValues,
  },
  imports: ({ nodes, placeOf }) =>
    nodes.flatMap((node) => {
      const module = node.type === 'import_spec' ? stringOf(node.field('path')) : undefined;
      const as =
        node.field('name')?.text ??
        module
          ?.replace(/\/v\d+$/, '')
          .split('/')
          .at(-1) ??
        '';
      return module === undefined ? [] : [{ module, names: [{ name: '*', as }], ...placeOf(node) }];
    }),
  module: ({ root }) => root.child('package_clause')?.parts[0]?.text,
};
