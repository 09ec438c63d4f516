// Paths that stand in no code span of their own: in plain prose, in a link's text, or in an example's comment.
import { proseOf } from '../../documents/context';
import { countUpTo, type CodeSpan, type Doc } from '../../documents/doc';
import { gather, matchesOf } from '../../support/collections';
import { kindOfBlock } from '../mention-kind';
import { type Mention, mentionOf } from './mention';
import { hasKnownExtension, looksLikePath } from '../../project/path-shape';

// docs/SPEC.md or NOTES.md, but not the end of a URL or the start of a.js:12
const FILE = /(?<![\w./@:$~\\-])(?:\.?\w[\w.-]{0,80}\/){0,12}\w[\w.-]{0,80}\.[a-z]{1,5}(?![\w/(*-]|[.:]\w|#L)/g;
const COMMENT = /(?:^|\s)(?:\/\/|#!?|--|\/\*|<!--) /;

export function unmarkedPathsIn(doc: Doc): Mention[] {
  const inProse = gather(doc.passages, (passage) =>
    /\w\.[a-z]/.test(passage.text)
      ? matchesOf(proseOf(passage), FILE).flatMap(({ 0: text, index: start }) =>
          hasKnownExtension(text)
            ? mentionAt(doc, {
                text,
                ...passage.positionAt(start),
                passage,
                start,
                end: start + text.length,
                isLinked: false,
              })
            : [],
        )
      : [],
  );
  const inLabels = gather(doc.codeSpans, (span) =>
    span.isLinked && /[./]/.test(span.text) ? mentionAt(doc, span) : [],
  );
  const inComments = gather(doc.codeBlocks, (block) => {
    const found = gather(block.lines, ({ text: code, line, column }) => {
      const start = code.includes('/') ? code.search(COMMENT) : -1;
      return matchesOf(start === -1 ? '' : code.slice(start, start + 300), FILE).flatMap(
        ({ 0: text, index }): Mention[] =>
          text.includes('/') && hasKnownExtension(text) && looksLikePath(text)
            ? [{ text, path: text, line, column: column + start + index, place: 'comment' }]
            : [],
      );
    });
    return found.length > 0 && kindOfBlock(doc, block) === 'no-claim' ? [] : found;
  });
  // Of a name that the doc also has in a code span, the weaker mention must not stand for that one.
  return [...inProse, ...inLabels, ...inComments].map((mention) => ({ ...mention, key: `unmarked ${mention.text}` }));
}

function mentionAt(doc: Doc, span: CodeSpan): Mention[] {
  const { text, passage, start, end, line } = span;
  const rest = passage.text.slice(end, end + 400);
  const isLabel = span.isLinked || /^[^[\]]{0,100}\][([]/.test(rest) || /^ ?<[^<>]*>`|^\[/.test(rest);
  // The text of a link to somewhere else names a file there.
  if (isLabel && !/^[^[\]]{0,100}\]\((?!\w+:|#)/.test(rest)) return [];
  const isDirective =
    doc.directives[countUpTo(doc.directives, line) - 1]?.line === line ||
    /\{[{%!]|-8<-|^import |[=:]["']?$|(?:\(|\]: )<?$/.test(
      passage.text.slice(Math.max(0, start - 40), start).replace(/ \($/, ''),
    );
  return isDirective
    ? []
    : mentionOf(doc, span, text).map((mention) => ({ ...mention, place: isLabel ? 'label' : 'prose' }));
}
