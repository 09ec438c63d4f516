import { once } from '../support/collections';
import { countWhile, type Passage, type Position } from './doc';

/**
 * Maps offsets in `text` back to the doc. `text` is lines of the doc from `line` on, each perhaps without its
 * indentation or quote marks; its first line starts at or after `fromColumn`.
 */
export function passageAt(lines: readonly string[], text: string, line: number, fromColumn = 1): Passage {
  const starts = once(() => {
    let offset = 0;
    return text.split('\n').map((part, index) => {
      const start = { offset, column: columnOf(part, lines[line - 1 + index] ?? '', index === 0 ? fromColumn : 1) };
      offset += part.length + 1;
      return start;
    });
  });
  return {
    text,
    line,
    positionAt(offset): Position {
      const index = countWhile(starts(), (start) => start.offset <= offset) - 1;
      const start = starts()[index] ?? { offset: 0, column: 1 };
      return { line: line + index, column: Math.max(1, start.column + offset - start.offset) };
    },
  };
}

/** The column at which `part`, the tail or a cell of `source`, starts. Its leading tabs may have become spaces. */
export function columnOf(part: string, source: string, fromColumn = 1): number {
  const bare = part.trimStart();
  const end = source.trimEnd();
  const at = fromColumn === 1 && end.endsWith(bare) ? end.length - bare.length : source.indexOf(bare, fromColumn - 1);
  return at === -1 ? fromColumn : at - (part.length - bare.length) + 1;
}
