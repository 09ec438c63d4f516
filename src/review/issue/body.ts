// What an issue's Markdown asks for.
import { type Doc, headingsAbove } from '../../documents/doc';
import { parseDoc } from '../../documents/parse';
import { groupBy, isDefined, unique } from '../../support/collections';
import { type NamedPath, OUT_OF_SCOPE, pathsIn } from './named-paths';
import { type Relation, relationsIn } from './relations';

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
// What a template has its author confirm.
const FORMALITY =
  /^(?:I|I've|I'm|My) |\b(?:code of conduct|existing issues)\b|^(?:prerequisites|before submitting|pre-?flight)/i;
const CHECKBOX = /^([\s>]*(?:[-*+]|\d+[.)]) +\[)([ xX])\]\s/;
const VERIFY = /(?:^|[\s*_(`#])VERIFY[*_]{0,2}:[*_]{0,2}\s*(.*)/s;

export function readIssueBody(text: string, home?: string): IssueBody {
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
  return {
    lines: doc.lines,
    sections,
    paths: pathsIn(outlined),
    criteria: criteriaIn(outlined, (line) => sectionOf(line) === 'acceptance criteria'),
    relations: relationsIn(outlined, home),
    context: doc.codeSpans.filter(({ line }) => sectionOf(line) === 'context').map((span) => span.text),
  };
}

/** Checkboxes, and `VERIFY:` lines anywhere. In a section of criteria, a plain list will do. */
function criteriaIn(doc: Doc, takesPlainItems: (line: number) => boolean): Criterion[] {
  const criteria: Criterion[] = [];
  const spans = groupBy(doc.codeSpans, ({ passage }) => passage);
  for (const passage of doc.passages) {
    const { line, text } = passage;
    const source = doc.lines[line - 1] ?? '';
    const [, opening, mark] = CHECKBOX.exec(source) ?? [];
    const verification = VERIFY.exec(text)?.[1]?.trim();
    const isItem = opening !== undefined || (takesPlainItems(line) && /^(?:[-*+]|\d+[.)]) /.test(source));
    const own = text.replace(/^\[[ xX]\]\s+/, '').replace(/\s+/g, ' ');
    const heading = headingsAbove(doc, line)[0]?.text ?? '';
    const isAsked =
      takesPlainItems(line) || !(FORMALITY.test(own) || FORMALITY.test(heading) || OUT_OF_SCOPE.test(heading));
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
    else if ((isItem && isAsked) || verification !== undefined) {
      const code = spans.get(passage)?.map((span) => span.text) ?? [];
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
