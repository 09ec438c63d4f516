import { diffArrays } from 'diff';

/** A run of lines that both texts share, or that one has in place of the other's. Indexes count from 0. */
export interface Stretch {
  isSame: boolean;
  oldStart: number;
  oldEnd: number;
  newStart: number;
  newEnd: number;
}

const MOST_EDITS = 4000;

export function alignLines(oldLines: string[], newLines: string[]): Stretch[] {
  // A line that the other text lacks can match nothing, and the time grows with the square of the differences.
  const [olds, news] = [sharedIn(oldLines, newLines), sharedIn(newLines, oldLines)];
  const parts = diffArrays(
    olds.map((at) => oldLines[at]),
    news.map((at) => newLines[at]),
    { maxEditLength: MOST_EDITS },
  );
  const stretches: Stretch[] = [];
  const extend = (isSame: boolean, oldEnd: number, newEnd: number): void => {
    const previous = stretches.at(-1);
    const { oldEnd: oldStart = 0, newEnd: newStart = 0 } = previous ?? {};
    if (oldEnd === oldStart && newEnd === newStart) return;
    if (previous?.isSame === isSame) Object.assign(previous, { oldEnd, newEnd });
    else stretches.push({ isSame, oldStart, oldEnd, newStart, newEnd });
  };
  let [oldAt, newAt] = [0, 0];
  for (const { added, removed, count } of parts ?? []) {
    for (let step = 0; step < count && !added && !removed; step++) {
      const [oldLine = 0, newLine = 0] = [olds[oldAt + step], news[newAt + step]];
      extend(false, oldLine, newLine);
      extend(true, oldLine + 1, newLine + 1);
    }
    if (!added) oldAt += count;
    if (!removed) newAt += count;
  }
  extend(false, oldLines.length, newLines.length);
  return stretches;
}

/** The indexes of the lines that the other text has too. */
function sharedIn(lines: string[], others: string[]): number[] {
  const known = new Set(others);
  return [...lines.keys()].filter((at) => known.has(lines[at] ?? ''));
}

/** Where the lines `first` to `last` (from 1) stand now. `undefined` if they were all removed. */
export function followRange(stretches: Stretch[], first: number, last: number): [number, number] | undefined {
  const holding = (line: number): Stretch | undefined => stretches.find((s) => s.oldStart < line && line <= s.oldEnd);
  const [top, bottom] = [holding(first), holding(last)];
  if (!top || !bottom) return undefined;
  const isLineForLine = (s: Stretch): boolean => s.oldEnd - s.oldStart === s.newEnd - s.newStart;
  const start = isLineForLine(top) ? first - top.oldStart + top.newStart : top.newStart + 1;
  const end = isLineForLine(bottom) ? last - bottom.oldStart + bottom.newStart : bottom.newEnd;
  return start <= end ? [start, end] : undefined;
}

/** The lines that differ, as `- old` and `+ new`. */
export function differingLines(oldLines: string[], newLines: string[]): string[] {
  return alignLines(oldLines, newLines).flatMap((stretch) =>
    stretch.isSame
      ? []
      : [
          ...oldLines.slice(stretch.oldStart, stretch.oldEnd).map((line) => `- ${line}`),
          ...newLines.slice(stretch.newStart, stretch.newEnd).map((line) => `+ ${line}`),
        ],
  );
}
