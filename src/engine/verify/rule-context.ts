import type { RuleContext } from '../../project/claim';
import type { Snapshot } from '../../snapshot/snapshot';
import type { CheckContext } from '../check-context';

export function ruleContextIn({ store }: Pick<CheckContext, 'store'>, tree: Snapshot, doc: string): RuleContext {
  return {
    tree,
    doc,
    async outlineOf(path) {
      const entry = tree.entry(path);
      return entry?.kind === 'file' ? store.outline(tree, path, entry) : undefined;
    },
  };
}
