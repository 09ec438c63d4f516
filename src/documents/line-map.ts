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
  const parts = diffArrays(oldLines, newLines, { maxEditLength: MOST_EDITS });
  if (!parts) return [{ isSame: false, oldStart: 0, oldEnd: oldLines.length, newStart: 0, newEnd: newLines.length }];
  const stretches: Stretch[] = [];
  for (const { added, removed, count } of parts) {
    const isSame = !added && !removed;
    const { oldEnd = 0, newEnd = 0 } = stretches.at(-1) ?? {};
    const previous = stretches.at(-1);
    const stretch =
      previous?.isSame === isSame ? previous : { isSame, oldStart: oldEnd, oldEnd, newStart: newEnd, newEnd };
    if (stretch !== previous) stretches.push(stretch);
    if (!added) stretch.oldEnd += count;
    if (!removed) stretch.newEnd += count;
  }
  return stretches;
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
