import { lastName } from '../expressions';
import type { SyntaxNode } from '../syntax';
import { type Declaration, type Declarer, type LanguageReader, namesOf } from './reader';

// https://projectlombok.org/features/
const WRITES_MEMBERS = /@(?:Getter|Setter|Data|Value|Builder|With|\w+ArgsConstructor)\b/;

function isPublic(node: SyntaxNode): boolean {
  return node.child('modifiers')?.child('public') !== undefined || node.parent?.type === 'interface_body';
}

const declareType: Declarer = (node) => {
  const clauses = node.parts.filter(({ type }) => /^(?:superclass|super_interfaces|extends_interfaces)$/.test(type));
  return {
    name: node.field('name'),
    kind: 'type',
    isExported: isPublic(node),
    body: node.field('body'),
    bases: namesOf(clauses.flatMap((clause) => (clause.child('type_list') ?? clause).parts.map(lastName))),
    isOpen: node.type === 'enum_declaration' || WRITES_MEMBERS.test(node.text),
  };
};

const declareMethod: Declarer = (node) => ({
  name: node.field('name'),
  kind: 'function',
  isExported: isPublic(node),
  body: node.field('body'),
  type: lastName(node.field('type')),
  parameters: (node.field('parameters')?.parts ?? []).map((part) => ({
    name: (part.child('variable_declarator') ?? part).field('name')?.text ?? '',
    kind: part.type === 'spread_parameter' ? 'rest' : undefined,
  })),
});

const declareFields: Declarer = (node): Declaration[] =>
  node.fields('declarator').map((declarator) => ({
    name: declarator.field('name'),
    kind: 'field',
    isExported: isPublic(node),
    value: declarator.field('value'),
    body: declarator.field('value'),
  }));

export const java: LanguageReader = {
  declarers: {
    class_declaration: declareType,
    interface_declaration: declareType,
    enum_declaration: declareType,
    record_declaration: declareType,
    annotation_type_declaration: declareType,
    method_declaration: declareMethod,
    constructor_declaration: declareMethod,
    annotation_type_element_declaration: declareMethod,
    field_declaration: declareFields,
    constant_declaration: declareFields,
    enum_constant: (node) => ({ name: node.field('name'), kind: 'field' }),
    formal_parameter: (node) =>
      node.parent?.parent?.type === 'record_declaration' ? { name: node.field('name'), kind: 'field' } : undefined,
  },
  imports: ({ root, placeOf }) =>
    root.parts.flatMap((node) => {
      const path = node.type === 'import_declaration' ? node.parts[0] : undefined;
      const name = node.child('asterisk') ? '*' : (path?.field('name')?.text ?? '');
      return path
        ? [
            {
              module: (name === '*' ? path : (path.field('scope') ?? path)).text,
              names: [{ name, as: name }],
              ...placeOf(node),
            },
          ]
        : [];
    }),
};
