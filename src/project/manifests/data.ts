// Manifests in YAML and TOML. One that does not parse is `Unparsable`: what it offers is not known.
import { perTree, textOf } from '../../snapshot/derived';
import { type Snapshot, Unparsable } from '../../snapshot/snapshot';
import { isRecord } from '../../support/errors';

export type Table = Record<string, unknown>;

async function read(
  tree: Snapshot,
  path: string,
  load: () => Promise<(text: string) => unknown>,
): Promise<Table | undefined> {
  const text = await textOf(tree, path);
  if (text === undefined) return undefined;
  const parse = await load();
  try {
    return tableAt(parse(text));
  } catch {
    throw new Unparsable(path);
  }
}

export const yamlIn = perTree((tree, path) =>
  read(tree, path, async () => {
    const { parse } = await import('yaml');
    // Looking for duplicate keys, and placing errors, take quadratic time.
    return (text) => parse(text, { merge: true, logLevel: 'error', uniqueKeys: false, prettyErrors: false }) as unknown;
  }),
);

export const tomlIn = perTree((tree, path) => read(tree, path, async () => (await import('smol-toml')).parse));

/** An empty table where there is none. */
export function tableAt(value: unknown, ...keys: string[]): Table {
  const found = keys.reduce((table, key) => (isRecord(table) ? table[key] : undefined), value);
  return isRecord(found) ? found : {};
}

export function listOf(value: unknown): unknown[] {
  return value === undefined || value === null ? [] : Array.isArray(value) ? value : [value];
}
