import type { Scene } from '../rules/rule';
import type { Snapshot } from '../snapshot/snapshot';
import type { Inspection } from './inspection';

export function sceneIn({ store }: Pick<Inspection, 'store'>, tree: Snapshot, doc: string): Scene {
  return {
    tree,
    doc,
    async outlineOf(path) {
      const entry = tree.entry(path);
      return entry?.kind === 'file' ? (await store.facts(tree, path, entry)).outline : undefined;
    },
  };
}
