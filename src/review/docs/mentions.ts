// With a range: the passages that mention what its hunks touch.
import { definitionAround } from '../../code/enclosing';
import { factsOfSettings } from '../../code/data-files';
import { languageOf } from '../../code/language';
import { mayDefineNames } from '../../code/roles';
import { factsOfBytes } from '../../code/store';
import { isDistinctive, withoutProse } from '../../code/tokens';
import type { Doc } from '../../documents/doc';
import { namesIn } from '../../rules/names/name-rule';
import { groupBy, isDefined, remember, unique } from '../../support/collections';
import type { EditedFile } from '../edited-files';

export interface MentioningPassage {
  file: string;
  line: number;
  text: string;
  identifiers: string[];
  /** The changed files that have them. */
  sources: string[];
}

const WORD = /(?<![\w-])--[a-z][\w-]{1,60}|[A-Za-z_$][\w$]{2,80}/g;

/** The identifiers on changed lines, the definitions that those lines are in, and the files' own paths. */
export async function identifiersIn(files: EditedFile[]): Promise<Map<string, string[]>> {
  const sources = new Map<string, string[]>();
  for (const { path, oldPath, oldLines, newLines, stretches } of files) {
    const sides = [
      { lines: oldLines, changed: stretches.flatMap((s) => (s.isSame ? [] : indexesFrom(s.oldStart, s.oldEnd))) },
      { lines: newLines, changed: stretches.flatMap((s) => (s.isSame ? [] : indexesFrom(s.newStart, s.newEnd))) },
    ];
    const names = await Promise.all(sides.map(({ lines, changed }) => namesOnLines(path, lines, changed)));
    for (const name of unique([path, oldPath, ...names.flat()])) remember(sources, name, () => []).push(path);
  }
  return sources;
}

async function namesOnLines(path: string, lines: string[], changed: number[]): Promise<string[]> {
  const [text, language] = [lines.join('\n'), languageOf(path, lines[0])];
  // In a file of data, every key is a name.
  const facts = language ? await factsOfBytes(path, Buffer.from(text)) : factsOfSettings(path, text);
  const [code, defined] = [language ? withoutProse(text, language).split('\n') : lines, namesIn(path, facts)];
  const settings = groupBy(!language || mayDefineNames(path) ? (facts?.settings ?? []) : [], ({ line }) => line);
  // A plain key counts where it is given a value, and not wherever it is read.
  const isOwn = (word: string): boolean => isDistinctive(word) || /symbol|env/.test(defined.get(word) ?? '');
  return changed
    .flatMap((at) => [
      ...(code[at]?.slice(0, 1000).match(WORD) ?? []).filter(isOwn),
      ...(settings.get(at + 1) ?? []).flatMap(({ name, kind, value }) =>
        !language || kind !== 'config-key' || value !== undefined ? [name] : [],
      ),
      definitionAround(facts, at + 1)?.name,
    ])
    .filter(isDefined);
}

/** The docs that mention the rarest identifiers come first. */
export function passagesMentioning(sources: Map<string, string[]>, docs: Map<string, Doc>): MentioningPassage[] {
  const passages = [...docs].flatMap(([file, doc]) => {
    const spans = groupBy(doc.codeSpans, ({ passage }) => passage);
    const places = [
      ...doc.passages.map((passage) => ({
        line: passage.line,
        text: passage.text,
        code:
          spans
            .get(passage)
            ?.map(({ text }) => text)
            .join(' ') ?? '',
      })),
      // An example is full of plain words, such as `name` and `value`.
      ...doc.codeBlocks.flatMap(({ lines }) => lines.map(({ line, text }) => ({ line, text, code: '' }))),
    ];
    return places
      .sort((a, b) => a.line - b.line)
      .flatMap(({ line, text, code }) => {
        const words = [
          ...(text.match(WORD) ?? []).filter((word) => isDistinctive(word) || text.includes(`${word}()`)),
          ...(text.match(/(?<![\w./-])[\w./-]+/g) ?? [])
            .map((path) => path.replace(/^(?:\.{0,2}\/)+|\.$/g, ''))
            .filter((path) => /[./]/.test(path)),
          ...(code.match(WORD) ?? []),
          ...code.split(' '),
        ];
        const identifiers = unique(words).filter((word) => sources.has(word));
        if (identifiers.length === 0) return [];
        return [
          {
            file,
            line,
            text: text.trim().slice(0, 300),
            identifiers,
            sources: unique(identifiers.flatMap((name) => sources.get(name) ?? [])),
          },
        ];
      });
  });
  const namesByDoc = new Map(
    [...groupBy(passages, ({ file }) => file)].map(([file, own]) => [
      file,
      unique(own.flatMap(({ identifiers }) => identifiers)),
    ]),
  );
  const spread = groupBy([...namesByDoc.values()].flat(), (name) => name);
  const weights = new Map(
    [...namesByDoc].map(([file, names]) => [
      file,
      names.reduce((sum, name) => sum + 1 / (spread.get(name)?.length ?? 1), 0),
    ]),
  );
  return passages.sort((a, b) => (weights.get(b.file) ?? 0) - (weights.get(a.file) ?? 0));
}

function indexesFrom(start: number, end: number): number[] {
  return Array.from({ length: end - start }, (_, at) => start + at);
}
