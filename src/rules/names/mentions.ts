// The places in which a doc names things as they are now.
import { proseOf } from '../../documents/context';
import type { CodeBlock, CodeSpan, Doc, Span } from '../../documents/doc';
import { gather, matchesOf } from '../../support/collections';
import { type Place, stanceOnBlock, stanceOnName } from '../stance';

/** What `read` finds in code spans, leaving out those about the past or a plan. */
export function inSpans<T>(doc: Doc, read: (span: CodeSpan) => T[]): T[] {
  return gather(doc.codeSpans, (span) => {
    const found = span.text.length > 300 ? [] : read(span);
    return found.length > 0 && stanceOnName(doc, span) !== 'disowns' ? found : [];
  });
}

export function inBlocks<T>(doc: Doc, read: (block: CodeBlock) => T[]): T[] {
  return gather(doc.codeBlocks, (block) => {
    const found = block.language === 'diff' ? [] : read(block);
    return found.length > 0 && stanceOnBlock(doc, block) !== 'disowns' ? found : [];
  });
}

/** Matches outside code spans, for names whose shape gives them away. `clue` is in every match. */
export function inProse(doc: Doc, clue: string, pattern: RegExp): (Span & Place)[] {
  return doc.passages
    .filter(({ text }) => text.includes(clue))
    .flatMap((passage) =>
      matchesOf(proseOf(passage), pattern).map(({ 0: text, index: start }) => {
        return { text, ...passage.positionAt(start), passage, start, end: start + text.length };
      }),
    )
    .filter((place) => stanceOnName(doc, place) !== 'disowns');
}

/** A block counts once for each name. */
export function firstOfEach<T extends { key: string }>(claims: T[]): T[] {
  const seen = new Set<string>();
  return claims.filter(({ key }) => !seen.has(key) && seen.add(key));
}
