// Runbooks: a comment above a block asks that its output be compared with what the doc shows.
import { countUpTo, type Doc } from '../../documents/doc';

export interface Expectation {
  /** `exact`, `pattern`, `presence` or `subset`, unless it is misspelt. */
  mode: string;
  lines: string[];
}

const REQUEST =
  /^\s*(?:plumbhook[ -])?(?:expect(?:ed)?|output|verify|compare|match)(?:[ -]output)?\s{0,9}[:= ]\s{0,9}(exact|pattern|presence|subset|(?<=expect: )\w+)\s*$/i;
const OUTPUT_LANGUAGE = /^(?:|te?xt|plain(?:text)?|output|json|ya?ml|log)$/;

/** The output is what follows the prompt, or for a lone command, the next block. */
export function expectationOf(
  doc: Doc,
  blockAt: number,
  output: string[],
  commandCount: number,
): Expectation | undefined {
  const [block, next] = [doc.codeBlocks[blockAt], doc.codeBlocks[blockAt + 1]];
  if (!block || doc.comments.length === 0) return undefined;
  const end = block.lines.at(-1)?.line ?? block.line;
  const isNextOutput = next && commandCount === 1 && OUTPUT_LANGUAGE.test(next.language) && next.line - end <= 8;
  const mode = modeAbove(doc, block.line) ?? (isNextOutput ? modeAbove(doc, next.line) : undefined);
  const lines =
    output.some((line) => line.trim() !== '') || !isNextOutput ? output : next.lines.map(({ text }) => text);
  const isShown = lines.some((line) => line.trim() !== '');
  return mode && (isShown || (mode === 'presence' && commandCount === 1)) ? { mode, lines } : undefined;
}

function modeAbove({ comments, lines }: Doc, line: number): Expectation['mode'] | undefined {
  const comment = comments[countUpTo(comments, line) - 1];
  const isJustAbove =
    comment &&
    line - comment.endLine <= 3 &&
    lines.slice(comment.endLine, line - 1).every((text) => text.trim() === '');
  return isJustAbove ? REQUEST.exec(comment.text)?.[1]?.toLowerCase() : undefined;
}
