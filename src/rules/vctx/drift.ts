import { alignLines, differingLines, followRange } from '../../documents/line-map';
import type { PathReader, Snapshot } from '../../snapshot/snapshot';
import type { LastValidState } from '../rule';
import { type Citation, type DefinitionCitation, definitionText } from './tokens';
import { citedLines, normalizePath } from './cited-files';
import { faultIn, hashRange, lineCount, sha256 } from './verify';

export interface Drift {
  /** `moved`: the very same lines stand elsewhere. `changed`: these lines took their place. */
  kind: 'moved' | 'changed';
  /** The citation as it would have to read now. */
  now: Pick<Citation, 'path' | 'start' | 'end' | 'hash'>;
  /** For `changed`: old against new, where the old lines are known. */
  difference?: string[];
  /** For `moved`: the lines stand in several places, and nothing tells which was meant. */
  isAmbiguous?: boolean;
}

const MOST_HASHED_BYTES = 200_000_000;
const MOST_SHOWN = 12;
const WIDEST_SHOWN = 160;

/** What became of a broken citation's lines. `undefined` if nothing stands in their place. */
export async function traceDrift(
  citation: Citation,
  tree: PathReader,
  lastValid?: LastValidState,
): Promise<Drift | undefined> {
  const normal = normalizePath(citation.path);
  if (!normal.ok) return undefined;
  const renamed = tree.entry(normal.path) ? undefined : lastValid?.change.renamed(normal.path);
  const path = renamed ?? citation.path;
  const file = await citedLines(tree, path);
  if (!file.ok) return undefined;

  const oldFile =
    lastValid && !(await faultIn(lastValid.tree, citation))
      ? await citedLines(lastValid.tree, citation.path)
      : undefined;
  const oldLines = oldFile?.ok ? oldFile.lines : undefined;
  const followed = oldLines && followRange(alignLines(oldLines, file.lines), citation.start, citation.end);
  const length = citation.end - citation.start;

  const starts = await startsOfSameLines(file.lines, citation);
  // Short lines such as `}` stand everywhere; only the diff can tell which one was cited.
  const meant = starts.find((start) => start === followed?.[0]);
  const start = meant ?? starts.toSorted((a, b) => Math.abs(a - citation.start) - Math.abs(b - citation.start))[0];
  const isOldTwin = oldLines && meant === undefined && (await startsOfSameLines(oldLines, citation)).length > 1;
  if (start !== undefined && !isOldTwin) {
    const isAmbiguous = meant === undefined && starts.length > 1;
    return { kind: 'moved', now: { path, start, end: start + length, hash: citation.hash }, isAmbiguous };
  }

  const range = oldLines ? followed : ([citation.start, Math.min(citation.end, lineCount(file.lines))] as const);
  const isWholeFile = oldLines && citation.start === 1 && citation.end >= lineCount(oldLines);
  const [first, last] = isWholeFile ? [1, lineCount(file.lines)] : (range ?? []);
  const hash = first && last ? await hashRange(file.lines, first, last) : undefined;
  if (!first || !last || hash === undefined) return undefined;
  const difference =
    oldLines && differingLines(oldLines.slice(citation.start - 1, citation.end), file.lines.slice(first - 1, last));
  return { kind: 'changed', now: { path, start: first, end: last, hash }, difference };
}

/** How the citation of a definition would have to read now. With `isSame`, the code has only moved or been renamed. */
export async function traceDefinition(
  citation: DefinitionCitation,
  tree: Snapshot,
  lastValid?: LastValidState,
): Promise<{ token: string; isSame: boolean; difference?: string[] } | undefined> {
  const { citedDefinition, followDefinition } = await import('./definitions');
  const path = (tree.entry(citation.path) ? undefined : lastValid?.change.renamed(citation.path)) ?? citation.path;
  const [now, then] = await Promise.all([
    citedDefinition(tree, path, citation.name),
    lastValid && citedDefinition(lastValid.tree, citation.path, citation.name),
  ]);
  if (now.ok)
    return {
      token: definitionText({ ...citation, ...now }),
      isSame: now.hash.startsWith(citation.hash),
      difference: then?.ok ? differingLines(then.lines, now.lines) : undefined,
    };
  const moved = await followDefinition(citation, tree, lastValid?.tree);
  return moved && { token: definitionText(moved), isSame: true };
}

/** A difference, cut to what fits in a message. */
export function abridge(difference: string[]): string[] {
  const shown = difference
    .slice(0, MOST_SHOWN)
    .map((line) => (line.length > WIDEST_SHOWN ? `${line.slice(0, WIDEST_SHOWN)}…` : line));
  return difference.length > MOST_SHOWN ? [...shown, `… and ${difference.length - MOST_SHOWN} more lines`] : shown;
}

async function startsOfSameLines(lines: readonly string[], { start, end, hash }: Citation): Promise<number[]> {
  const count = end - start + 1;
  const bytes = Buffer.from(lines.join('\n'));
  if (start < 1 || count < 1 || (bytes.length / lines.length) * count * (lines.length - count) > MOST_HASHED_BYTES)
    return [];
  const offsets = [0];
  for (const line of lines) offsets.push((offsets.at(-1) ?? 0) + Buffer.byteLength(line) + 1);
  const digest = await sha256();
  const starts: number[] = [];
  for (let first = 0; first + count <= lines.length; first++) {
    if (digest(bytes.subarray(offsets[first], (offsets[first + count] ?? 0) - 1)).startsWith(hash))
      starts.push(first + 1);
  }
  return starts;
}
