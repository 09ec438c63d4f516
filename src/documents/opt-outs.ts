import type { Comment, Doc, LineRange, Span } from './doc';
import { countWhile } from '../support/collections';

export type OptOutTest = (rule: string, line: number) => boolean;

interface Switch {
  line: number;
  isOff: boolean;
  /** Empty for all rules. */
  rules: string[];
}

const TRAILING_MARK = /<!--\s*no-verify\s*-->\s*$/;

/** Reads `no-verify`, `plumbhook-disable` and `plumbhook-enable` comments. */
export function optOutsOf(doc: Doc): OptOutTest {
  const skipped = new Set<number>();
  const switches: Switch[] = [];
  for (const comment of doc.comments) {
    const [word, ...rules] = wordsOf(comment);
    if (word === 'plumbhook-disable' || word === 'plumbhook-enable') {
      switches.push({ line: comment.line, isOff: word === 'plumbhook-disable', rules });
    } else if (word === 'no-verify' || word === 'no-verify:') {
      const range = comment.standsAlone
        ? blockAfter(doc, comment.endLine)
        : { first: comment.line, last: comment.line };
      for (let line = range.first; line <= range.last; line++) skipped.add(line);
    }
  }
  // In a code block it is no comment to the parser, but the author means the same.
  for (const { text, line } of doc.codeBlocks.flatMap((block) => block.lines)) {
    if (text.includes('no-verify') && TRAILING_MARK.test(text)) skipped.add(line);
  }
  return (rule, line) =>
    skipped.has(line) ||
    (switches.findLast((at) => at.line <= line && (at.rules.length === 0 || at.rules.includes(rule)))?.isOff ?? false);
}

/** A reason may follow after ` -- `. */
function wordsOf({ text }: Comment): string[] {
  return (text.split(' -- ')[0] ?? '').split(/[\s,[\]]+/).filter(Boolean);
}

export function rulesSwitchedIn({ comments }: Doc): Span[] {
  return comments.flatMap((comment) => {
    const [word = '', ...rules] = comment.text.includes('plumbhook-') ? wordsOf(comment) : [];
    const placeOf = (text: string): Span => ({
      text,
      line: comment.line,
      column: comment.column + comment.text.indexOf(text, comment.text.indexOf(word) + word.length),
    });
    return /^plumbhook-(?:dis|en)able$/.test(word) ? rules.map(placeOf) : [];
  });
}

function blockAfter({ blocks, lines }: Doc, line: number): LineRange {
  const next = blocks[countWhile(blocks, (block) => block.first <= line)];
  // Inside a longer HTML block, the rest of that block is what follows.
  const around = blocks[countWhile(blocks, (block) => block.first <= line) - 1];
  const isInside = around && around.last > line && lines[line]?.trim() !== '' && next?.first !== line + 1;
  return { first: line + 1, last: (isInside ? around : next)?.last ?? line + 1 };
}
