// The rules about names differ only in which names they read from a doc.
import type { Doc, Span } from '../../documents/doc';
import type { RuleName } from '../../policy/policy';
import type { Change } from '../../snapshot/change';
import { textOf } from '../../snapshot/derived';
import { isIgnored } from '../../snapshot/ignored';
import type { Snapshot } from '../../snapshot/snapshot';
import { nearest } from '../../support/nearest';
import { upwardsFrom } from '../../support/paths';
import { broken, type Claim, defineRule, holds, type Rule, type Scene, unknown } from '../rule';
import { definitionsIn, type NameKind } from './definitions';
import { isAnyHeldIn } from './holders';
import { type Removal, removalsIn } from './removals';

export interface NameClaim extends Claim {
  /** The name. */
  key: string;
  /** For a flag: the program that it is given to. */
  program?: string;
  /** For a config key: it may also be the name of a state. */
  isValue?: boolean;
}

interface NameRule {
  name: RuleName;
  summary: string;
  extract(doc: Doc): NameClaim[];
  kindsOf: (claim: NameClaim) => NameKind[];
  /** Whether the claim is about this project at all. */
  isOurs?: (claim: NameClaim, scene: Scene) => Promise<boolean>;
  /** Whether a name that no file holds may still be put together at run time. */
  mayBeBuilt?: (claim: NameClaim, scene: Scene) => Promise<boolean>;
  /** Names that imply it. */
  sources?: (name: string) => string[];
}

const PRIORITY: Removal['kind'][] = ['flag', 'env', 'symbol', 'config-key', 'state'];

export function nameClaim({ text, line, column }: Span, name: string, offset = text.lastIndexOf(name)): NameClaim {
  return { text: name, key: name, line, column: column + offset };
}

export function defineNameRule({
  kindsOf,
  isOurs,
  mayBeBuilt,
  sources = (name) => [name],
  ...rule
}: NameRule): Rule<NameClaim> {
  const removalOf = async (claim: NameClaim, change: Change): Promise<Removal | undefined> => {
    const removals = await removalsIn(change);
    const all = sources(claim.key).flatMap((name) => removals.get(name) ?? []);
    const [first] = PRIORITY.flatMap((kind) => all.filter((removal) => removal.kind === kind));
    const isOfKind = first && kindsOf(claim).some((kind) => kind === first.kind);
    return isOfKind && !(await isOnlyOutOfSight(first, change.after)) ? first : undefined;
  };
  return defineRule<NameClaim>({
    ...rule,
    weight: 'hunch',
    watches: ({ key }) => ({ words: sources(key) }),
    isUndoneBy: async (claim, change) => (await removalOf(claim, change)) !== undefined,
    async verify(claim, scene) {
      if (isOurs && !(await isOurs(claim, scene))) return unknown();
      if (await isAnyHeldIn(scene.tree, sources(claim.key))) return holds();
      return (await mayBeBuilt?.(claim, scene)) ? unknown() : broken(`${claim.key} is no longer in the code`);
    },
    async advise(claim, { tree }, _, past) {
      const removal = past && (await removalOf(claim, past.change));
      if (!removal) return {};
      const { oldPath, path } = removal.file;
      const [then, now] = await Promise.all([textOf(past.tree, oldPath), textOf(tree, path)]);
      const known = definitionsIn(oldPath, then ?? '');
      const ofKind = (names: Map<string, NameKind>): string[] =>
        [...names].flatMap(([name, kind]) => (kind === removal.kind ? [name] : []));
      const current = definitionsIn(path, now ?? '');
      const added = ofKind(current).filter((name) => !known.has(name));
      // One name out and one name in is most likely a rename, however unlike they are.
      const isSwap = added.length === 1 && ofKind(known).filter((name) => !current.has(name)).length === 1;
      return {
        cause: `${past.change.label} removes it from ${oldPath}.`,
        suggestion: isSwap ? added[0] : await nearest(claim.key, added),
      };
    },
  });
}

/** Its file is now generated or in a submodule, or it was a stand-in for what the runtime has. */
async function isOnlyOutOfSight({ name, kind, file: { oldPath } }: Removal, tree: Snapshot): Promise<boolean> {
  if (kind === 'symbol' && /polyfill|ponyfill|shim|compat/i.test(oldPath) && name in globalThis) return true;
  if (tree.entry(oldPath)) return false;
  return upwardsFrom(oldPath).some((folder) => tree.entry(folder)?.kind === 'submodule') || isIgnored(tree, oldPath);
}
