// What a branch does to the code that another branch's code could collide with, although git sees no conflict.
import { onlyIn } from '../../code/edits';
import { qualifiedName } from '../../code/enclosing';
import type { Call, Definition, Place, SourceFacts } from '../../code/facts';
import { languageOf } from '../../code/language';
import { factsOf } from '../../code/store';
import { holdsWhole, withoutProse } from '../../code/tokens';
import type { Change, FileChange } from '../../snapshot/change';
import { textOf } from '../../snapshot/derived';
import { unlessUnreadable } from '../../snapshot/snapshot';
import { isDefined, mapLimited, unique } from '../../support/collections';
import { childOf, folderOf, joinInside } from '../../support/paths';

export interface Use extends Place {
  file: string;
  /** A name, or the path of a module without its extension, after a slash. */
  name: string;
  /** The new calls by that name. */
  calls: Call[];
}

export interface Addition {
  path: string;
  name: string;
  line: number;
}

export interface CodeFootprint {
  /** The definitions, exports and modules that it takes away, by name. */
  removes: Map<string, FileChange>;
  /** The functions whose parameters it changes, by the name that they are called by. */
  reshapes: Map<string, { file: FileChange; definition: Definition }>;
  /** Its new definitions and migrations, by a key that two of them may not share. */
  adds: Map<string, Addition>;
  sources: { file: FileChange; before?: SourceFacts; after?: SourceFacts }[];
}

const MODULE = /\.(?:[cm]?[jt]sx?|vue|svelte|json|py)$/;
// migrations/0002_users.sql, db/migrate/V2__users.sql, migrations/0002_users/up.sql
const MIGRATION =
  /^((?:.*\/)?(?:migrations?|migrate|versions|schema|changelogs?|sql)\/)V?(\d+(?:[._-]\d+)*)[_-]+([^/.]*)/i;

export async function codeFootprintOf(change: Change): Promise<CodeFootprint> {
  const files = change.files.filter(({ path, oldPath }) => languageOf(path) ?? languageOf(oldPath));
  const read = await mapLimited(files, 8, (file) =>
    unlessUnreadable(
      Promise.all([
        file.before && factsOf(change.before, file.oldPath),
        file.after && factsOf(change.after, file.path),
      ]).then(([before, after]) => ({ file, before, after })),
    ),
  );
  const sources = read
    .filter(isDefined)
    .filter(({ file, before, after }) => !file.after || (after && (!after.hasErrors || before?.hasErrors)));
  const footprint: CodeFootprint = { removes: new Map(), reshapes: new Map(), adds: new Map(), sources };
  for (const { file, before, after } of sources) {
    const lost = onlyIn(before, after)
      .filter(({ isLocal, kind }) => !isLocal && kind !== 'field')
      .map(({ name }) => name);
    for (const name of [
      ...lost,
      ...(before?.exports.names.filter((each) => !after?.exports.names.includes(each)) ?? []),
    ])
      footprint.removes.set(name, file);
    for (const definition of after?.definitions.filter(({ parameters, isLocal }) => parameters && !isLocal) ?? []) {
      const olds = before?.definitions.filter((old) => qualifiedName(old) === qualifiedName(definition)) ?? [];
      const callee = /^(?:__init__|constructor)$/.test(definition.name) ? (definition.owner ?? '') : definition.name;
      if (olds.length > 0 && olds.every((old) => shapeOf(old) !== shapeOf(definition)))
        footprint.reshapes.set(callee, { file, definition });
    }
    for (const definition of onlyIn(after, before).filter((each) => mayNotRepeat(each, after))) {
      // Go's files share their folder's names.
      const home = after?.language === 'go' ? `${folderOf(file.path)} ${after.module ?? ''}` : file.path;
      footprint.adds.set(`${home} ${qualifiedName(definition)}`, {
        path: file.path,
        name: qualifiedName(definition),
        line: definition.line,
      });
    }
  }
  for (const file of change.files) {
    const isRetyped = change.files.some(({ path, after }) => after && moduleOf(path) === moduleOf(file.oldPath));
    if (file.before && MODULE.test(file.oldPath) && !isRetyped) footprint.removes.set(moduleOf(file.oldPath), file);
    const [, folder, number, title = ''] =
      (file.after && (!file.before || file.path !== file.oldPath) && MIGRATION.exec(file.path)) || [];
    if (number !== undefined)
      footprint.adds.set(`${folder ?? ''}#${number.replace(/^0+(?=\d)/, '')}`, {
        path: file.path,
        name: `#${number} ${title}`,
        line: 1,
      });
  }
  return footprint;
}

function shapeOf({ parameters = [] }: Definition): string {
  return JSON.stringify(parameters.map(({ name, isOptional, kind, keys }) => [name, !isOptional, kind, keys]));
}

/** Some definitions may come twice: overloads, interfaces that merge, and what each platform has of its own. */
export function mayNotRepeat(
  { isLocal, isAbstract, kind, name, isLoose }: Definition,
  facts: SourceFacts | undefined,
): boolean {
  const hasOverloads =
    !/^(?:script|python|go|rust|shell|ruby|php)$/.test(facts?.language ?? '') &&
    (kind === 'method' || kind === 'function');
  return (
    !isLocal &&
    !(isAbstract && facts?.language !== 'go') &&
    !hasOverloads &&
    kind !== 'extension' &&
    !(isLoose && kind !== 'field') &&
    !/^(?:_|init)$/.test(name)
  );
}

export function moduleOf(path: string): string {
  return `/${path.replace(/(?:\/index)?\.[cm]?[jt]sx?$|(?:\/__init__)?\.py$/, '')}`;
}

/** Where the module of an import may lie. */
export function modulesMeant(module: string, file: string): string[] {
  if (!file.endsWith('.py')) return module.startsWith('.') ? [moduleOf(joinInside(folderOf(file), module) ?? '')] : [];
  const dots = /^\.*/.exec(module)?.[0].length ?? 0;
  const starts = dots === 0 ? ['', 'src', folderOf(file)] : [joinInside(folderOf(file), '../'.repeat(dots - 1)) ?? ''];
  return unique(starts).map((start) =>
    `/${childOf(start, module.slice(dots).replaceAll('.', '/'))}`.replace(/\/$/, ''),
  );
}

/** In each file, the first new line of code that uses one of the names. */
export async function newUsesIn(
  change: Change,
  { sources }: CodeFootprint,
  names: ReadonlySet<string>,
): Promise<Use[]> {
  const uses = await mapLimited(
    names.size === 0 ? [] : sources,
    8,
    async ({ file: { path, oldPath }, after }): Promise<Use[]> => {
      const words = after?.words.filter((word) => names.has(word)) ?? [];
      const imports =
        after?.imports.flatMap(({ module, line, column }) =>
          modulesMeant(module, path).flatMap((name) =>
            names.has(name) ? [{ file: path, name, line, column, calls: [] }] : [],
          ),
        ) ?? [];
      if (words.length + imports.length === 0) return [];
      const [then, now = ''] = await Promise.all(
        [textOf(change.before, oldPath), textOf(change.after, path)].map(unlessUnreadable),
      );
      const [oldLines, lines] = [new Set(then?.split('\n')), now.split('\n')];
      const isNew = (line: number): boolean => !oldLines.has(lines[line - 1] ?? '');
      const code = withoutProse(now, after?.language ?? 'script').split('\n');
      const named = words.flatMap((name): Omit<Use, 'calls'>[] => {
        const line =
          code.findIndex((text, at) => isNew(at + 1) && holdsWhole(text.replace(/(["']).*?\1/g, ''), name)) + 1;
        return line === 0 ? [] : [{ file: path, name, line, column: (lines[line - 1]?.indexOf(name) ?? 0) + 1 }];
      });
      const { calls = [] } =
        (named.length > 0 ? await (await import('../../code/calls')).callsIn(path, now) : undefined) ?? {};
      return [
        ...imports.filter(({ line }) => isNew(line)),
        ...named.map((use) => ({ ...use, calls: calls.filter(({ name, line }) => name === use.name && isNew(line)) })),
      ];
    },
  );
  return uses.flat();
}
