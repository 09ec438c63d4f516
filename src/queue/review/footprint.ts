// What a branch takes away and what it starts to rely on. Only pairs where the two meet need a closer look.
import { wordKeys } from '../../engine/affected';
import { identityOf, statementsOf } from '../../engine/claims';
import type { Inspection } from '../../engine/inspection';
import { keysOf, touchedKeys } from '../../engine/watch-keys';
import type { FileChange } from '../../git/diff';
import { languageOf } from '../../rules/names/languages';
import { type Removal, removalsIn } from '../../rules/names/removals';
import type { Change } from '../../snapshot/change';
import { textOf } from '../../snapshot/derived';
import { unlessUnreadable } from '../../snapshot/snapshot';
import { childOf, folderOf, joinInside } from '../../support/paths';

export interface Use {
  file: string;
  line: number;
  column: number;
  /** A name, or the path of a module without its extension. */
  name: string;
  text: string;
}

export interface Footprint {
  /** The keys that its changes touch, and those that its new claims watch. */
  touches: string[];
  watches: string[];
  /** The definitions and modules that it takes away, by name. */
  removes: Map<string, Pick<Removal, 'kind' | 'file'>>;
  change: Change;
}

const MODULE = /\.(?:[cm]?[jt]sx?|vue|svelte|json|py)$/;
const RELATIVE_IMPORT = /(?:\bfrom |\bimport[ (]|\brequire\()["'](\.[^"']+)["']/;

export async function footprintOf(change: Change, inspection: Inspection): Promise<Footprint> {
  const [touched, removals] = await Promise.all([touchedKeys(change.files, change.after), removalsIn(change)]);
  const removes: Footprint['removes'] = new Map();
  for (const removal of [...removals.values()].flat()) {
    if (removal.kind === 'symbol' || (removal.kind === 'export' && !removes.has(removal.name)))
      removes.set(removal.name, removal);
  }
  for (const file of change.files.filter(
    ({ path, oldPath, after }) => (!after || path !== oldPath) && MODULE.test(oldPath),
  )) {
    const isRetyped = change.files.some(({ path, after }) => after && moduleOf(path) === moduleOf(file.oldPath));
    if (!isRetyped) removes.set(moduleOf(file.oldPath), { kind: 'export', file });
  }
  const watches = await Promise.all(change.files.map((file) => newlyWatched(file, change, inspection)));
  return { touches: [...touched, ...wordKeys([...removals.keys()])], watches: watches.flat(), removes, change };
}

function moduleOf(path: string): string {
  return `/${path.replace(/(?:\/index)?\.[cm]?[jt]sx?$|(?:\/__init__)?\.py$/, '')}`;
}

/** Where the module of a Python import may lie. */
function pythonModulesIn(text: string, file: string): string[] {
  const [, dots, name = ''] = /^\s*(?:from|import) (\.*)([\w.]+)/.exec(file.endsWith('.py') ? text : '') ?? [];
  if (dots === undefined) return [];
  const starts = dots === '' ? ['', 'src'] : [joinInside(folderOf(file), '../'.repeat(dots.length - 1)) ?? ''];
  return starts.map((start) => `/${childOf(start, name.replaceAll('.', '/'))}`);
}

async function newlyWatched(
  { path, oldPath, before, after }: FileChange,
  change: Change,
  inspection: Inspection,
): Promise<string[]> {
  const [doc, oldDoc] = [
    inspection.select(path, after),
    path === oldPath ? inspection.select(path, before) : undefined,
  ];
  if (!doc) return [];
  const [now = [], then = []] = await Promise.all([
    statementsOf(inspection, change.after, doc),
    oldDoc && statementsOf(inspection, change.before, oldDoc),
  ]);
  const known = new Set(then.map(identityOf));
  return now
    .filter((statement) => !known.has(identityOf(statement)))
    .flatMap(({ rule, claim }) => keysOf(rule.watches(claim, path)));
}

/** The first new line of code in each file that uses one of the names. */
export async function newUsesIn({ change }: Footprint, names: ReadonlySet<string>): Promise<Use[]> {
  if (names.size === 0) return [];
  const sources = change.files.filter(({ path, after }) => after?.kind === 'file' && languageOf(path) !== undefined);
  const uses = await Promise.all(
    sources.map(async ({ path, oldPath }) => {
      const [then, now = ''] = await Promise.all(
        [textOf(change.before, oldPath), textOf(change.after, path)].map(unlessUnreadable),
      );
      const oldLines = new Set(then?.split('\n'));
      const found = new Map<string, Use>();
      for (const [at, text] of now.split('\n').entries()) {
        if (oldLines.has(text) || text.length > 1000 || /^\s*(?:\/\/|\/?\*|#(?!\[))/.test(text)) continue;
        const specifier = RELATIVE_IMPORT.exec(text)?.[1];
        const code = text.replace(/(["']).*?\1|\s(?:\/\/|# ).*/g, (skipped) => ' '.repeat(skipped.length));
        const words = [...code.matchAll(/[\w$]+/g)].map(({ 0: name, index }) => ({ name, index }));
        if (specifier)
          words.push({ name: moduleOf(joinInside(folderOf(path), specifier) ?? ''), index: text.indexOf(specifier) });
        for (const name of pythonModulesIn(text, path)) words.push({ name, index: 0 });
        for (const { name, index } of words)
          if (names.has(name) && !found.has(name))
            found.set(name, { file: path, line: at + 1, column: index + 1, name, text });
      }
      return [...found.values()];
    }),
  );
  return uses.flat();
}
