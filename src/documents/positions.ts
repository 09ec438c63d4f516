import { countUpTo, type Doc, type Passage, type Position } from './doc';
import { countWhile } from '../support/collections';

/**
 * Maps offsets in `text` back to the doc. `text` is lines of the doc from `line` on, each perhaps without its
 * indentation or quote marks; its first line starts at or after `fromColumn`.
 */
export function passageAt(lines: readonly string[], text: string, line: number, fromColumn = 1): Passage {
  return new MappedPassage(text, line, lines, fromColumn);
}

class MappedPassage implements Passage {
  prose: string | undefined;
  private starts: { offset: number; column: number }[] | undefined;

  constructor(
    readonly text: string,
    readonly line: number,
    private readonly lines: readonly string[],
    private readonly fromColumn: number,
  ) {}

  positionAt(offset: number): Position {
    const starts = (this.starts ??= this.findStarts());
    const index = starts.length === 1 ? 0 : countWhile(starts, (start) => start.offset <= offset) - 1;
    const start = starts[index] ?? { offset: 0, column: 1 };
    return { line: this.line + index, column: Math.max(1, start.column + offset - start.offset) };
  }

  private findStarts(): { offset: number; column: number }[] {
    let offset = 0;
    return this.text.split('\n').map((part, index) => {
      const start = {
        offset,
        column: columnOf(part, this.lines[this.line - 1 + index] ?? '', index === 0 ? this.fromColumn : 1),
      };
      offset += part.length + 1;
      return start;
    });
  }
}

/** The column at which `part`, the tail or a cell of `source`, starts. Its leading tabs may have become spaces. */
export function columnOf(part: string, source: string, fromColumn = 1): number {
  if (part === source) return 1;
  const bare = part.trimStart();
  const end = source.trimEnd();
  const at = fromColumn === 1 && end.endsWith(bare) ? end.length - bare.length : source.indexOf(bare, fromColumn - 1);
  return at === -1 ? fromColumn : at - (part.length - bare.length) + 1;
}

/** A code span's text is one line, even if the doc wraps it. This moves a place that was counted along that line to where it stands. */
export function withinItsLine<Place extends Position>({ lines, codeSpans }: Doc, place: Place): Place {
  const { line, column } = place;
  const span = column > (lines[line - 1]?.length ?? 0) ? codeSpans[countUpTo(codeSpans, line) - 1] : undefined;
  if (span?.line !== line) return place;
  const start = span.passage.text.slice(span.start, span.end).replaceAll('\n', ' ').lastIndexOf(span.text);
  return { ...place, ...span.passage.positionAt(span.start + start + column - span.column) };
}
