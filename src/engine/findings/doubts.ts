// Only evidence that does not depend on reading English, or on guessing an encoding, may block a commit.
import { languageOfLabel } from '../../code/language';
import { sentenceAround } from '../../documents/context';
import { countUpTo, type Doc, type Passage, type Position } from '../../documents/doc';
import { isInEnglish } from '../../documents/language';
import { parseDoc } from '../../documents/parse';
import type { Claim } from '../../project/claim';
import { perTree } from '../../snapshot/derived';
import { holdsWhole } from '../../code/tokens';
import type { BrokenClaim } from '../check-context';

export interface Doubt {
  reason: string;
  /** A repair could undo what the author meant. */
  forbidsRepair?: boolean;
}

const docAt = perTree(async (tree, path): Promise<Doc> => parseDoc(path, (await tree.read(path)) ?? Buffer.of()));

/** Why an error is to be a warning, if it is. */
export async function doubtAbout({
  rule,
  claim,
  context,
  verdict,
  lastValid,
}: BrokenClaim): Promise<Doubt | undefined> {
  const doc = await docAt(context.tree, context.doc);
  const passage = passageAt(doc, claim);
  const isCertain = (verdict.weight ?? rule.weight) === 'certain';
  if (
    passage &&
    lastValid &&
    !isCertain &&
    lastValid.tree.entry(lastValid.doc)?.id !== context.tree.entry(context.doc)?.id
  ) {
    const [then, now] = [await docAt(lastValid.tree, lastValid.doc), sentencesWith(claim, passage)];
    const earlier = new Set(then.passages.flatMap((each) => sentencesWith(claim, each)));
    if (now.length > 0 && !now.some((sentence) => earlier.has(sentence)))
      return { reason: 'Its sentence is new or reworded, so it may be meant this way.', forbidsRepair: true };
  }
  if (isInEnglish(doc, passage)) return undefined;
  const block = passage ? undefined : doc.codeBlocks[countUpTo(doc.codeBlocks, claim.line) - 1];
  // A command in a block, or with no words around it, is there to be run.
  const isPlainCommand = passage
    ? isCertain && !/\p{L}/u.test(passage.text.replace(/`[^`]*`/g, ''))
    : /^(?:command|subcommand|flag)$/.test(rule.name) && languageOfLabel(block?.language ?? '') === undefined;
  return isPlainCommand
    ? undefined
    : { reason: 'The text around it is not English, so plumbhook cannot tell whether it speaks of the past.' };
}

function passageAt({ passages }: Doc, { line, column }: Position): Passage | undefined {
  const upTo = countUpTo(passages, line);
  // The cells of a table share their line.
  const passage = passages
    .slice(Math.max(0, upTo - 50), upTo)
    .findLast((each) => each.line < line || each.positionAt(0).column <= column);
  return passage && passage.positionAt(passage.text.length).line >= line ? passage : undefined;
}

/** The words of each sentence in which the claim's text stands. Wrapping, other code and link targets do not count. */
function sentencesWith({ text }: Claim, passage: Passage): string[] {
  const sentences: string[] = [];
  for (
    let at = passage.text.indexOf(text);
    at !== -1 && sentences.length < 20;
    at = passage.text.indexOf(text, at + 1)
  ) {
    if (!holdsWhole(passage.text.slice(Math.max(0, at - 1), at + text.length + 1), text)) continue;
    const { before, after } = sentenceAround(passage, at, at + text.length);
    // Only the nearest words, since a long sentence is cut at a place that moves with its wrapping.
    const [left = [], right = []] = [before, after].map((side) => side.match(/\p{L}+/gu) ?? []);
    sentences.push([...left.slice(-12), '§', ...right.slice(0, 12)].join(' '));
  }
  return sentences;
}
