// The names by which a doc could speak of a source file, or of what a change does to it.
import { factsOfSettings } from '../code/data-files';
import { onlyIn } from '../code/edits';
import { definitionAround } from '../code/enclosing';
import type { Definition, SourceFacts } from '../code/facts';
import { type Language, languageOf } from '../code/language';
import { roleOf } from '../code/roles';
import { factsOf } from '../code/store';
import { folded, isDistinctive, mapCommentsAndStrings, wordsIn } from '../code/tokens';
import { alignLines, type Stretch } from '../documents/line-map';
import type { Change, FileChange } from '../snapshot/change';
import { textOf } from '../snapshot/derived';
import type { Snapshot } from '../snapshot/snapshot';
import { groupBy, unique } from '../support/collections';
import { bodiesEditedIn } from './body-edits';

export type NameKind = 'definition' | 'flag' | 'env' | 'config-key' | 'command' | 'file';

/** From the most telling to the least. `used`: a changed line reads the setting. */
export type NameChange = 'removed' | 'declaration' | 'body' | 'used' | 'none';

export interface CodeName {
  name: string;
  kind: NameKind;
  /** The file that has it. */
  path: string;
  change: NameChange;
  owner?: string;
  /** Other files cannot use it. */
  isPrivate?: boolean;
}

/** One version of a file, and which of its lines the other version lacks. */
interface Side {
  facts: SourceFacts | undefined;
  code: string[];
  changed: number[];
}

// Data with keys of its own, but not a lockfile or a fixture.
const KEYED_DATA = /^(?!.*(?:lock|test|fixture|cassette)).*\.(?:json|ya?ml|toml)$/;

const isNamed = ({ isLocal, kind }: Definition): boolean => !isLocal && kind !== 'extension';

/** All that a file defines and offers. */
export async function namesOfFile(tree: Snapshot, path: string): Promise<CodeName[]> {
  const role = roleOf(path);
  const facts = role === 'product' || role === 'settings' ? await factsOf(tree, path) : undefined;
  return [
    { name: path, kind: 'file', path, change: 'none' },
    ...(facts?.definitions.filter(isNamed).map((each) => nameOfDefinition(each, path, 'none')) ?? []),
    ...offersOf(facts).map(({ name, kind }): CodeName => ({ name, kind, path, change: 'none' })),
  ];
}

export async function namesChangedIn(change: Change, file: FileChange): Promise<CodeName[]> {
  const { oldPath, path } = file;
  const names: CodeName[] = [];
  // No doc can yet describe what is new.
  if (file.before?.kind !== 'file') return names;
  names.push({ name: oldPath, kind: 'file', path, change: !file.after || path !== oldPath ? 'removed' : 'used' });
  const role = roleOf(oldPath);
  const isData = role === 'data';
  if (role === undefined || (isData && !KEYED_DATA.test(oldPath))) return names;
  if (file.before.id !== undefined && file.before.id === file.after?.id) return names;

  const [before, after, stretches] = await sidesOf(change, file);
  if (before.changed.length + after.changed.length === 0) return names;
  if (isData) {
    [before.facts, after.facts] = [before, after].map(({ code }) => factsOfSettings(path, code.join('\n')));
    return [...names, ...changedOffers(before, after, path).filter(({ name }) => isDistinctive(name))];
  }
  if (role === 'test') {
    // Only a doc for contributors speaks of a test's helpers, and then by a name that could be nothing else.
    const kept = new Set(wordsIn(after.code.join('\n')));
    const lost = changedWords(before).filter((word) => isDistinctive(word) && !kept.has(word));
    const facts = lost.length > 0 ? await factsOf(change.before, oldPath) : undefined;
    const gone = facts?.definitions.filter((each) => isNamed(each) && !each.owner && lost.includes(each.name)) ?? [];
    return [...names, ...gone.map((each) => nameOfDefinition(each, path, 'removed'))];
  }
  before.facts = await factsOf(change.before, oldPath);
  const bodies = before.facts && bodiesEditedIn(before.facts, stretches, before.code, after.code);
  if (bodies) {
    const used = changedOffers(before, { ...after, facts: before.facts }, path);
    return [...names, ...bodies.map((each) => nameOfDefinition(each, path, 'body')), ...used];
  }
  after.facts = file.after?.kind === 'file' ? await factsOf(change.after, path) : undefined;
  // Halfway through an edit a file may not parse, and what cannot be read has not been removed.
  const isReadable =
    !file.after || (after.facts !== undefined && (!after.facts.hasErrors || !!before.facts?.hasErrors));
  const changed = [...changedDefinitions(before, after, path), ...changedOffers(before, after, path)];
  return [...names, ...changed.filter((name) => isReadable || name.change !== 'removed')];
}

async function sidesOf({ before, after }: Change, file: FileChange): Promise<[Side, Side, Stretch[]]> {
  const texts = await Promise.all([textOf(before, file.oldPath), file.after && textOf(after, file.path)]);
  const language = languageOf(file.oldPath, texts[0]);
  // A changed sentence in a comment changes nothing that a doc could describe.
  const [oldCode = [], newCode = []] = texts.map((text = '') =>
    (language ? withoutComments(text, language) : text).split('\n').map((line) => line.trim()),
  );
  const stretches = alignLines(oldCode, newCode).filter(({ isSame }) => !isSame);
  const side = (code: string[], ranges: number[][]): Side => ({
    facts: undefined,
    code,
    changed: ranges
      .flatMap(([start = 0, end = 0]) => Array.from({ length: end - start }, (_, at) => start + at + 1))
      .filter((line) => code[line - 1] !== ''),
  });
  return [
    side(
      oldCode,
      stretches.map(({ oldStart, oldEnd }) => [oldStart, oldEnd]),
    ),
    side(
      newCode,
      stretches.map(({ newStart, newEnd }) => [newStart, newEnd]),
    ),
    stretches,
  ];
}

function withoutComments(text: string, language: Language): string {
  return mapCommentsAndStrings(text, language, (piece, isString) =>
    isString && !/^(?:"""|''')/.test(piece) ? piece : piece.replace(/.+/g, ''),
  );
}

function changedWords({ code, changed }: Side): string[] {
  return wordsIn(changed.map((line) => code[line - 1]?.slice(0, 1000)).join('\n'));
}

function nameOfDefinition({ name, owner, isExported }: Definition, path: string, change: NameChange): CodeName {
  return { name, kind: 'definition', path, change, owner, isPrivate: name.startsWith('_') || (!owner && !isExported) };
}

function changedDefinitions(before: Side, after: Side, path: string): CodeName[] {
  const keyOf = ({ owner = '', name }: Definition): string => `${owner} ${name}`;
  const [then, now] = [before, after].map(({ facts }) => groupBy(facts?.definitions.filter(isNamed) ?? [], keyOf));
  // A class has changed by itself only in lines that lie in none of its methods.
  const touched = [before, after].flatMap(({ facts, changed }) =>
    changed.flatMap((line) => {
      const unit = definitionAround(facts, line);
      const around = facts?.definitions.filter((each) => isNamed(each) && each.line <= line && line <= each.endLine);
      return unit && unit.kind !== 'field' ? [unit] : (around ?? []);
    }),
  );
  const changed = unique(touched.map(keyOf)).flatMap((key) => {
    const [olds = [], news = []] = [then?.get(key), now?.get(key)];
    const differs = (part: (each: Definition) => unknown): boolean =>
      JSON.stringify(olds.map(part)) !== JSON.stringify(news.map(part));
    if (!olds[0] || !news[0] || !differs(({ hash }) => hash)) return [];
    const isDeclaration = differs(({ parameters, value, bases }) => [parameters, value, bases]);
    return [nameOfDefinition(olds[0], path, isDeclaration ? 'declaration' : 'body')];
  });
  const removed = onlyIn(before.facts, after.facts).filter(isNamed);
  return [...removed.map((each) => nameOfDefinition(each, path, 'removed')), ...changed];
}

interface Offer {
  name: string;
  kind: NameKind;
  line: number;
  value?: string;
}

/** Flags, variables, keys and subcommands. */
function offersOf(facts: SourceFacts | undefined): Offer[] {
  return [
    ...(facts?.settings.flatMap(({ kind, ...rest }) => (kind === 'state' ? [] : [{ kind, ...rest }])) ?? []),
    ...(facts?.commands.flatMap(({ names = [], line }) =>
      names.map((name): Offer => ({ name, kind: 'command', line })),
    ) ?? []),
  ];
}

function changedOffers(before: Side, after: Side, path: string): CodeName[] {
  const now = groupBy(offersOf(after.facts), ({ kind, name }) => `${kind} ${name}`);
  const used = new Set([...changedWords(before), ...changedWords(after)].map(folded));
  const changedLines = new Set(before.changed);
  return offersOf(before.facts).flatMap(({ name, kind, line, value }): CodeName[] => {
    const twins = now.get(`${kind} ${name}`);
    if (!twins) return [{ name, kind, path, change: 'removed' }];
    if (twins.every((twin) => twin.value !== value)) return [{ name, kind, path, change: 'declaration' }];
    if (kind !== 'command') {
      const isUsed = changedLines.has(line) || (used.has(folded(name)) && /[-_][a-z]/i.test(name.slice(2)));
      return isUsed ? [{ name, kind, path, change: 'used' }] : [];
    }
    const isInside = ({ facts, changed }: Side, at: number): boolean => {
      // A decorator stands above the function that is the command.
      const unit = definitionAround(facts, at) ?? facts?.definitions.find((each) => each.line >= at);
      const isAlone = facts?.commands.every(
        (other) => !other.names || other.line === at || !unit || other.line < unit.line || other.line > unit.endLine,
      );
      return changed.some((each) => each === at || (isAlone && unit && unit.line <= each && each <= unit.endLine));
    };
    const isChanged = isInside(before, line) || twins.some((twin) => isInside(after, twin.line));
    return isChanged ? [{ name, kind, path, change: 'body' }] : [];
  });
}
