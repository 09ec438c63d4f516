// What an issue's Markdown asks for.
import { leadOf, proseOf } from '../../documents/context';
import { type Doc, headingsAbove, type Span } from '../../documents/doc';
import { parseDoc } from '../../documents/parse';
import { hasKnownExtension, isGlob, isPlaceholderPath, looksLikePath } from '../../rules/paths/shape';
import { sentenceOf } from '../../rules/stance';
import { groupBy, isDefined, unique } from '../../support/collections';
import { joinInside } from '../../support/paths';

export type Intent = 'create' | 'modify';

export interface NamedPath extends Span {
  /** From the root, without a line number. */
  path: string;
  intent: Intent;
}

export interface Criterion {
  line: number;
  text: string;
  /** The column inside its checkbox, if it has one. */
  box?: number;
  isTicked: boolean;
  /** The code spans in it. */
  code: string[];
  /** What follows `VERIFY:`. */
  verification?: string;
}

export interface Relation extends Span {
  kind: 'blocked-by' | 'depends-on' | 'part-of';
  number: number;
}

export interface IssueBody {
  lines: string[];
  /** Those of the four known sections that it has. */
  sections: string[];
  paths: NamedPath[];
  criteria: Criterion[];
  relations: Relation[];
  /** The code spans of the section Context, which tell of things as they were. */
  context: string[];
}

const SECTION = /^\W*(?:\d+\W+)?(context|acceptance criteria|implementation guide|scope)\b/i;
const OUT_OF_SCOPE =
  /\b(?:out of scope|not in scope|non-goals?|do not (?:touch|change|modify)|don't (?:touch|change|modify))\b/i;
const CHECKBOX = /^([\s>]*(?:[-*+]|\d+[.)]) +\[)([ xX])\]\s/;
const VERIFY = /(?:^|[\s*_(`#])VERIFY[*_]{0,2}:[*_]{0,2}\s*(.*)/s;
const BARE_PATH = /(?<![\w/.@:-])(?:\.?\/)?[\w.-]{1,80}(?:\/[\w.@-]{1,80}){1,12}(?<!\.)/g;
const RELATION =
  /(?<!~~)\b(blocked by|depends on|part of)[\s:*_]{1,6}(#\d+(?:(?:,? and|,)? {1,3}(?:#\d+|~~#\d+~~ \(closed\)))*)/gi;

const CREATES =
  /\b(?:creat|generat|scaffold|introduc)\w*|\bnew\b|\b(?:add|write)\b(?=[ :]*(?:an? |the )?(?:\w+ )?(?:(?:file|module|test)s?:? )?(?:at |§,? (?:and )?)*$)/g;
const MODIFIES =
  /\b(?:modif|updat|edit|chang|fix|extend|refactor|remov|delet|renam|existing)\w*|\b(?:to|from|of|see|like|as in|following|pattern in)\b(?= (?:the )?$)/g;

export function readIssueBody(text: string): IssueBody {
  const doc = parseDoc('issue.md', Buffer.from(text));
  // Issue forms and people also head a section with a line in bold.
  const bold = doc.passages.flatMap(({ text: own, line }) => {
    const label = /^(?:\*\*|__)([^*_\n]+)(?:\*\*|__):?$/m.exec(own.split('\n', 1)[0] ?? '')?.[1];
    return label !== undefined && doc.lines[line - 1]?.startsWith(own.slice(0, 2))
      ? [{ text: label, line, level: SECTION.test(label) ? 2 : 7 }]
      : [];
  });
  const outlined = { ...doc, headings: [...doc.headings, ...bold].sort((a, b) => a.line - b.line) };
  const sectionOf = (line: number): string | undefined =>
    headingsAbove(outlined, line)
      .map(({ text: title }) => SECTION.exec(title)?.[1]?.toLowerCase())
      .find(isDefined);
  const sections = unique(outlined.headings.map(({ line }) => sectionOf(line)).filter(isDefined));
  const isAsked = (line: number): boolean =>
    !sections.includes('acceptance criteria') || sectionOf(line) === 'acceptance criteria';
  return {
    lines: doc.lines,
    sections,
    paths: pathsIn(outlined),
    criteria: criteriaIn(doc, sections.includes('acceptance criteria'), isAsked),
    relations: relationsIn(doc),
    context: doc.codeSpans.filter(({ line }) => sectionOf(line) === 'context').map((span) => span.text),
  };
}

function pathsIn(doc: Doc): NamedPath[] {
  const bare = doc.passages.flatMap((passage) =>
    [...proseOf(passage).matchAll(BARE_PATH)]
      .filter(([text]) => hasKnownExtension(text))
      .map(({ 0: text, index: start }) => ({
        text,
        ...passage.positionAt(start),
        passage,
        start,
        end: start + text.length,
      })),
  );
  return [...doc.codeSpans, ...bare]
    .sort((a, b) => a.line - b.line || a.column - b.column)
    .flatMap((place) => {
      const text = place.text.replace(/(?::|#L)\d[\dL:-]*$/, '');
      const { before, after } = sentenceOf(place);
      const lead = `${headingsAbove(doc, place.line)[0]?.text ?? ''} ${leadOf(doc, place.passage)}`.toLowerCase();
      const path = joinInside('', text);
      const isPath =
        (looksLikePath(text) || isPlaceholderPath(text)) &&
        !/[\s<>]|path\/to|\.\.\./.test(text) &&
        !isGlob(text) &&
        (hasKnownExtension(text) || text.endsWith('/'));
      if (!path || !isPath || OUT_OF_SCOPE.test(`${lead} ${before}`)) return [];
      const row = doc.lines[place.line - 1] ?? '';
      const label = row.startsWith('|')
        ? /\| *([a-z]+) *(?=\|)/i.exec(row)?.[1]
        : /^[ :(–—-]+(\w+)(?: file)?(?:[):,]| ?$)/.exec(after)?.[1];
      const isMade = /^ (?:file )?(?:exists|(?:is|has been) (?:created|added))/.test(after);
      const intent = intentIn(label?.toLowerCase() ?? '') ?? intentIn(before) ?? (isMade ? 'create' : intentIn(lead));
      return [{ text, line: place.line, column: place.column, path, intent: intent ?? 'modify' }];
    });
}

/** The last verb counts. */
function intentIn(words: string): Intent | undefined {
  const [creates = -1, modifies = -1] = [CREATES, MODIFIES].map((verbs) => [...words.matchAll(verbs)].at(-1)?.index);
  return creates === modifies ? undefined : creates > modifies ? 'create' : 'modify';
}

/** Checkboxes, and `VERIFY:` lines anywhere. In a section of criteria, a plain list will do. */
function criteriaIn(doc: Doc, takesPlainItems: boolean, isAsked: (line: number) => boolean): Criterion[] {
  const criteria: Criterion[] = [];
  const spans = groupBy(doc.codeSpans, ({ passage }) => passage);
  for (const passage of doc.passages) {
    const { line, text } = passage;
    const source = doc.lines[line - 1] ?? '';
    const [, opening, mark] = CHECKBOX.exec(source) ?? [];
    const verification = VERIFY.exec(text)?.[1]?.trim();
    const isItem = opening !== undefined || (takesPlainItems && /^(?:[-*+]|\d+[.)]) /.test(source));
    const previous = criteria.at(-1);
    // Indented below a criterion, it says how to verify that one.
    if (
      verification !== undefined &&
      opening === undefined &&
      /^\s/.test(source) &&
      previous &&
      previous.verification === undefined
    )
      previous.verification = verification;
    else if ((isItem && isAsked(line)) || verification !== undefined) {
      const code = spans.get(passage)?.map((span) => span.text) ?? [];
      const own = text.replace(/^\[[ xX]\]\s+/, '').replace(/\s+/g, ' ');
      criteria.push({
        line,
        text: own,
        box: opening === undefined ? undefined : opening.length + 1,
        isTicked: /x/i.test(mark ?? ''),
        code,
        verification,
      });
    }
  }
  for (const { text, line } of doc.codeBlocks.flatMap(({ lines }) => lines)) {
    const verification = VERIFY.exec(text)?.[1]?.trim();
    if (verification) criteria.push({ line, text: text.trim(), isTicked: false, code: [], verification });
  }
  return criteria.sort((a, b) => a.line - b.line);
}

function relationsIn(doc: Doc): Relation[] {
  return doc.passages.flatMap((passage) =>
    [
      ...proseOf(passage)
        .replace(/~~#\d+~~ \(closed\)/g, (struck) => '#0'.padEnd(struck.length, '0'))
        .matchAll(RELATION),
    ].flatMap(({ 0: whole, 1: words = '', index }) =>
      [...whole.matchAll(/#([1-9]\d*)/g)].map(({ 0: text, 1: number, index: at }) => ({
        kind: words.toLowerCase().replace(' ', '-') as Relation['kind'],
        number: Number(number),
        text,
        ...passage.positionAt(index + at),
      })),
    ),
  );
}
