// The other issues that an issue waits for, or is part of.
import { leadOf, proseOf } from '../../documents/context';
import { type Doc, headingsAbove, type Passage, type Span } from '../../documents/doc';
import { referenceTo } from '../../forge/github';

export interface Relation extends Span {
  kind: 'blocked-by' | 'depends-on' | 'part-of';
  number: number;
}

const KIND = /(?<!~~|\b(?:no longer|not|was|isn't) )\b(blocked by|depends on|part of)\b/gi;

export function relationsIn(doc: Doc, home: string | undefined): Relation[] {
  const next = new RegExp(
    String.raw`(?:[\s:*_,]|and |the |epic |issues? |~~[^~]{1,200}~~ \(closed\)){0,12}(${referenceTo(home)})`,
    'iy',
  );
  const from = (passage: Passage, start: number, words: string): Relation[] => {
    const kind = words.toLowerCase().replace(' ', '-') as Relation['kind'];
    const found: Relation[] = [];
    next.lastIndex = start;
    for (let match; (match = next.exec(passage.text));) {
      const [, text = '', number] = match;
      found.push({ kind, number: Number(number), text, ...passage.positionAt(next.lastIndex - text.length) });
    }
    return found;
  };
  return doc.passages.flatMap((passage) => {
    const inline = [...proseOf(passage).matchAll(KIND)].flatMap(({ 0: words, index }) =>
      from(passage, index + words.length, words),
    );
    const lead = leadOf(doc, passage) || (headingsAbove(doc, passage.line)[0]?.text ?? '');
    const listed = /^\W*(blocked by|depends on|part of)\W*$/i.exec(lead)?.[1];
    return inline.length > 0 || listed === undefined ? inline : from(passage, 0, listed);
  });
}
