import type { LanguageReader } from './reader';

export const shell: LanguageReader = {
  declarers: {
    function_definition: (node) => ({ name: node.field('name'), kind: 'function', body: node.field('body') }),
    variable_assignment(node, { isLocal }) {
      const [name, value] = [node.field('name'), node.field('value')];
      const isConstant = /^(?:readonly|declare -r) /.test(node.parent?.text.slice(0, 12) ?? '');
      return isConstant || (!isLocal && value?.type === 'number')
        ? { name, kind: 'variable', value, body: value }
        : undefined;
    },
  },
};
