// https://cleo.readthedocs.io
import { callOf, itemsOf, lastName, literalOf, stringOf, stringsOf } from '../expressions';
import type { SyntaxNode } from '../syntax';
import { idOfNode, importsAny, type Library } from './library';

const OWN_FLAGS = ['--quiet', '--verbose', '--ansi', '--no-ansi', '--no-interaction'];

export const cleo: Library = (file, parts) => {
  for (const node of file.nodes.filter(({ type }) => type === 'class_definition')) {
    const base = lastName(node.field('superclasses')?.parts[0]) ?? '';
    const valueOf = (name: string): SyntaxNode | undefined =>
      node
        .field('body')
        ?.parts.map((part) => part.child('assignment'))
        .find((assignment) => assignment?.field('left')?.text === name)
        ?.field('right');
    const words = base.endsWith('Command') ? stringOf(valueOf('name'))?.split(' ') : undefined;
    if (!words || !(importsAny(file, /^cleo\b/) || valueOf('description'))) continue;
    // Which commands an application adds is often computed, so each one counts as the program's.
    let parent = parts.add('cleo', node, { isDeclared: true, mayBeRoot: true });
    parts.addFlag(parent, node, { names: OWN_FLAGS, isBuiltIn: true });
    for (const word of words.slice(0, -1))
      parent = parts.add(`${parent} ${word}`, node, { isDeclared: true, names: [word], parents: [parent] });
    const id = parts.add(`${parent} ${words.at(-1) ?? ''}`, node, {
      isDeclared: true,
      names: words.slice(-1),
      parents: [parent],
      takesArguments: valueOf('arguments') !== undefined,
    });
    for (const alias of stringsOf(valueOf('aliases')))
      parts.add('cleo', node, {
        children: [parts.add(`${idOfNode(node)} ${alias}`, node, { isDeclared: true, names: [alias], includes: [id] })],
      });
    const options = valueOf('options');
    parts.add(id, node, { hasOpenFlags: options ? !itemsOf(options) : base !== 'Command' });
    for (const item of itemsOf(options) ?? []) {
      const call = callOf(item);
      const names = call?.name === 'option' ? stringsOf(call.arguments[0]).map((name) => `--${name}`) : [];
      parts.addFlag(id, item, {
        names,
        takesValue: literalOf(call?.keywords.get('flag')) === 'false',
        value: literalOf(call?.keywords.get('default')),
      });
    }
  }
  for (const {
    name,
    node,
    arguments: [first],
  } of importsAny(file, /^cleo\b/) ? file.calls : []) {
    if (name === 'Option')
      parts.addFlag('', node, { names: stringsOf(first).map((each) => each.replace(/^(?!-)/, '--')) });
    else if (/^Application$/.test(name))
      parts.add('cleo', node, { isDeclared: true, mayBeRoot: true, names: stringsOf(first) });
  }
};
