// The paths in an issue, and what it means to do with each.
import { leadOf, proseOf } from '../../documents/context';
import { type Doc, headingsAbove, type Position, type Span } from '../../documents/doc';
import { hasKnownExtension, isPlaceholderPath, looksLikePath } from '../../project/path-shape';
import { type Place, sentenceOf } from '../../rules/mention-kind';
import { joinInside } from '../../support/paths';

export type Intent = 'create' | 'modify';

export interface NamedPath extends Span {
  /** From the root, without a line number. */
  path: string;
  /** `either` after "add tests in": only the repository tells. */
  intent: Intent | 'either';
}

export const OUT_OF_SCOPE = /\b(?:out of scope|not in scope|non-goals?|(?:do not|don't) (?:touch|change|modify))\b/i;
const BARE_PATH = /(?<![\w/.@:-])(?:\.?\/)?[\w.-]{1,80}(?:\/[\w.@-]{1,80}){1,12}(?<!\.)/g;

// The verb's object is the path itself.
const CREATES_IT =
  /\b(?:create|generate|add|write|new)\b[ :]*(?:an? |the )?(?:new )?(?:(?:\w+ )?(?:file|module|folder|directory)s?:? (?:at |named |called )?)?(?:§,? (?:and )?)*$|\b(?:move|rename|extract|split|copy)\b.* (?:to|into) $/;
const IS_CREATED =
  /^[ :(–—-]+(?:new(?: file\b|[):,]| ?$)|create\b)|^ (?:file )?(?:exists|(?:is|has been) (?:created|added))/;
const MODIFIES =
  /\b(?:modif|updat|edit|chang|fix|extend|refactor|remov|delet|renam|mov|existing)\w*|\b(?:from|of|see|like|as in|following) (?:the )?$/;
const BRINGS = /\b(?:creat|add|implement|put|writ|introduc|new\b)/;

export function pathsIn(doc: Doc): NamedPath[] {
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
  const mentioned = [...doc.codeSpans, ...bare].map((place) => ({ ...place, intent: intentAt(doc, place) }));
  const linked = doc.links
    .filter(({ kind }) => kind === 'link')
    .map((link) => ({ ...link, intent: 'modify' as const }));
  return [...mentioned, ...linked]
    .sort((a, b) => a.line - b.line || a.column - b.column)
    .flatMap(({ line, column, intent, text: written }) => {
      const text = written.replace(/(?::|#L)\d[\dL:-]*$/, '');
      const path = joinInside('', text);
      const isPlain = (looksLikePath(text) || isPlaceholderPath(text)) && !/[\s<>:*{]|path\/to|\.\.\./.test(text);
      return path && intent && isPlain && (hasKnownExtension(text) || text.endsWith('/'))
        ? [{ text, line, column, path, intent }]
        : [];
    });
}

/** `undefined` for a path that is to be left alone. */
function intentAt(doc: Doc, place: Place & Position): NamedPath['intent'] | undefined {
  const { before, after } = sentenceOf(place);
  const lead = `${headingsAbove(doc, place.line)[0]?.text ?? ''} ${leadOf(doc, place.passage)}`.toLowerCase();
  const row = doc.lines[place.line - 1] ?? '';
  if (OUT_OF_SCOPE.test(`${lead} ${before}`)) return undefined;
  if (row.startsWith('|')) return /\| *(?:create|new|add)(?: file)? *\|/i.test(row) ? 'create' : 'modify';
  if (CREATES_IT.test(before)) return 'create';
  const clause = before.split(/,| and | then /).at(-1) ?? '';
  if (MODIFIES.test(clause)) return 'modify';
  if (IS_CREATED.test(after)) return 'create';
  if (BRINGS.test(clause)) return 'either';
  if (MODIFIES.test(`${lead} ${before}`)) return 'modify';
  return /\b(?:to (?:create|add)|new files?|create:?) *$/.test(lead)
    ? 'create'
    : BRINGS.test(before)
      ? 'either'
      : 'modify';
}
