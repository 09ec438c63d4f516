// Where the code defines the names that a doc or an issue mentions, and the lines to show of it.
import { definedIn, offerOf } from '../audit/surface';
import { isSettingsPath } from '../rules/names/definitions';
import { languageOf, namesMatching, SYMBOL_PATTERNS } from '../rules/names/languages';
import { perTree } from '../snapshot/derived';
import type { Snapshot } from '../snapshot/snapshot';
import { groupBy, isDefined } from '../support/collections';
import { linesOfFile } from './evidence';
import { type Exhibit, numbered } from './prompt';

export interface Spot {
  file: string;
  /** Absent where the whole file is meant. */
  line?: number;
}

// A name that more files define tells of none of them.
const MOST_HOMES = 3;
const WHOLE_UP_TO = 300;
const AROUND = { before: 15, after: 80 };

const homesByName = perTree(async (tree) =>
  groupBy(
    (await definedIn(tree)).flatMap(({ path, text, names }) =>
      [...names].map(([name, kind]) => ({ name, kind, path, text })),
    ),
    ({ name }) => name,
  ),
);

/** A plain word counts only as a function or the like at the top of a file, or as a key of a settings file. */
export const definitionsOf = perTree(async (tree, name): Promise<Required<Spot>[]> => {
  const all = (await homesByName(tree)).get(name) ?? [];
  const symbols = all.filter(({ kind }) => kind === 'symbol');
  const homes = symbols.length > 0 ? symbols : all;
  return (homes.length > MOST_HOMES ? [] : homes).flatMap(({ path, text, kind }) => {
    const lines = text.split('\n');
    const at = definitionLine(name, path, lines);
    const isTelling =
      isDistinctive(name) || (kind === 'symbol' ? /^\S/.test(lines[at] ?? '') : kind === 'env' || isSettingsPath(path));
    return isTelling ? [{ file: path, line: at + 1 || offerOf(name, path, text).line }] : [];
  });
});

/** `retryCount`, `MAX_TRIES` and `--dry-run` are names wherever they stand. `retry` is one only as code. */
export function isDistinctive(word: string): boolean {
  return /^--|[a-z\d][A-Z]|[A-Za-z\d]_[A-Za-z]/.test(word);
}

/** The index of the line that defines a symbol, the outermost if there are several; -1 if there is none. */
export function definitionLine(name: string, path: string, lines: string[]): number {
  const patterns = SYMBOL_PATTERNS[languageOf(path, lines[0]) ?? 'other'];
  const defines = (line: string): boolean =>
    line.includes(name) && namesMatching(line.slice(0, 500), patterns).includes(name);
  const outermost = lines.findIndex((line) => /^\S/.test(line) && defines(line));
  return outermost === -1 ? lines.findIndex(defines) : outermost;
}

/** One exhibit for each file: a short one whole, and of a long one the lines around the spots. */
export async function codeExhibits(tree: Snapshot, spots: Spot[]): Promise<Exhibit[]> {
  const exhibits = await Promise.all(
    [...groupBy(spots, ({ file }) => file)].map(async ([file, own]) => {
      const lines = await linesOfFile(tree, file);
      if (!lines || lines[0]?.includes('\0')) return undefined;
      const ranges = own.map(({ line }) =>
        line === undefined
          ? { first: 1, last: WHOLE_UP_TO }
          : { first: line - AROUND.before, last: line + AROUND.after },
      );
      return { title: `The file ${file}`, text: numbered(lines, lines.length > WHOLE_UP_TO ? ranges : undefined) };
    }),
  );
  return exhibits.filter(isDefined);
}

/** The first exhibits that together stay within so many characters. */
export function fitting(exhibits: Exhibit[], most: number): Exhibit[] {
  let room = most;
  return exhibits.filter(({ text }) => text.length <= room && (room -= text.length) >= 0);
}
