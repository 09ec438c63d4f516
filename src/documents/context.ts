// The words around a place in a doc.
import { remember } from '../support/collections';
import { countUpTo, type Doc, type Passage } from './doc';

export interface Sentence {
  before: string;
  after: string;
}

const REACH = 240;
const SENTENCE_END = /(?<!\b(?:e\.g|i\.e|etc|vs))[.!?;](?=[\s*_)])|[。！？；]/gi;
const ITEM = /^[\s>]*(?:[-*+]|\d+[.)]|\|)/;

const leadsByDoc = new WeakMap<Doc, Map<Passage, string>>();

/** A passage's prose: code is `§` and link targets are spaces, so that offsets stay. */
export function proseOf(passage: Passage): string {
  return (passage.prose ??= passage.text
    .replace(/(`{1,3})[^`]{1,500}\1/g, (code) => '§'.padEnd(code.length))
    .replace(/\]\([^\s()]{0,500}\)|https?:\/\/\S{1,500}|<\/?[a-z][^<>]{0,500}>/g, (target) =>
      ' '.repeat(target.length),
    ));
}

/** The rest of the sentence that holds `start` to `end`, in lower case and without emphasis. */
export function sentenceAround(passage: Passage, start: number, end: number): Sentence {
  const prose = proseOf(passage);
  const tidy = (text: string): string => text.replace(/[\s*_]{2,}|[^\S ]|[*_]/g, ' ').toLowerCase();
  const before =
    prose
      .slice(Math.max(0, start - REACH), start)
      .split(SENTENCE_END)
      .at(-1) ?? '';
  const after = prose.slice(end, end + REACH).split(SENTENCE_END, 1)[0] ?? '';
  return { before: tidy(before), after: tidy(after) };
}

/** For an item of a list, the sentence that introduces the list; for a cell, the head of its table. */
export function leadOf(doc: Doc, passage: Passage): string {
  const leads = remember(leadsByDoc, doc, () => {
    const found = new Map<Passage, string>();
    let lead = '';
    let introduction: Passage | undefined;
    for (const each of doc.passages) {
      const line = doc.lines[each.line - 1] ?? '';
      if (line.includes('|') && /^[\s|:]*-[\s|:-]*$/.test(doc.lines[each.line] ?? ''))
        [lead, introduction] = [line.slice(0, REACH).toLowerCase(), undefined];
      else if (ITEM.test(line)) {
        if (introduction)
          lead = /:\**$/.test(introduction.text.trimEnd().slice(-9)) ? lastSentenceOf(introduction) : '';
        introduction = undefined;
        found.set(each, lead);
      } else if (!/^\s/.test(line)) introduction = each;
    }
    return found;
  });
  return leads.get(passage) ?? '';
}

/** The sentence that ends just above the block that opens on `line`. */
export function leadOfBlock(doc: Doc, line: number): string {
  const passage = passageAbove(doc, line);
  return passage ? lastSentenceOf(passage) : '';
}

export function passageAbove(doc: Doc, line: number): Passage | undefined {
  const passage = doc.passages[countUpTo(doc.passages, line) - 1];
  return passage && line - passage.line < 12 ? passage : undefined;
}

function lastSentenceOf(passage: Passage): string {
  const end = passage.text.trimEnd().length - 1;
  return sentenceAround(passage, end, end).before;
}
