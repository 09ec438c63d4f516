// Pairs deleted and added files as `git diff -M` does. https://git-scm.com/docs/gitdiffcore#_diffcore_rename_for_detecting_renames_and_copies
import { groupBy } from '../../support/collections';
import { nameOf } from '../../support/paths';
import type { FileChange } from '../diff';
import type { Entry } from '../listing';

const LEAST_SIMILARITY = 0.5;
// git's default limit: past it, only files with the very same content are paired.
const MOST_PAIRS = 1000 * 1000;

export async function withRenames(
  files: FileChange[],
  read?: (path: string, entry: Entry) => Promise<Buffer | undefined>,
): Promise<FileChange[]> {
  const [deleted, added] = [
    new Set(files.filter(({ after }) => !after)),
    new Set(files.filter(({ before }) => !before)),
  ];
  const sources = new Map<FileChange, FileChange>();
  const pair = (from: FileChange, to: FileChange): void => {
    if (deleted.has(from) && added.delete(to) && deleted.delete(from)) sources.set(to, from);
  };
  const sharesName = (from: FileChange, to: FileChange): number => Number(nameOf(from.path) === nameOf(to.path));

  const byContent = groupBy(deleted, ({ before }) => before?.id);
  for (const to of added) {
    const twins = byContent.get(to.after?.id)?.filter((from) => deleted.has(from)) ?? [];
    const from = twins.find((twin) => sharesName(twin, to)) ?? twins[0];
    if (from) pair(from, to);
  }

  if (read && deleted.size * added.size > 0 && deleted.size * added.size <= MOST_PAIRS) {
    const pieces = new Map<FileChange, Pieces>();
    for (const file of [...deleted, ...added]) {
      const entry = file.before ?? file.after;
      pieces.set(file, piecesOf((entry?.kind === 'file' ? await read(file.path, entry) : undefined) ?? Buffer.of()));
    }
    const candidates = [...added].flatMap((to) =>
      [...deleted]
        .map((from) => ({ from, to, score: similarity(pieces.get(from), pieces.get(to)) }))
        .filter(({ score }) => score >= LEAST_SIMILARITY),
    );
    // A file that keeps its name and three quarters of its content is paired first.
    const rank = ({ from, to, score }: (typeof candidates)[number]): number =>
      score + (score >= 0.75 ? sharesName(from, to) : 0);
    for (const { from, to } of candidates.sort((a, b) => rank(b) - rank(a))) pair(from, to);
  }
  return files.flatMap((file) => {
    const from = sources.get(file);
    return from
      ? [{ ...file, oldPath: from.path, before: from.before }]
      : file.after || deleted.has(file)
        ? [file]
        : [];
  });
}

/** How many bytes a file has of each piece: a line, or 64 bytes of one. */
interface Pieces {
  size: number;
  bytes: Map<string, number>;
}

function piecesOf(content: Buffer): Pieces {
  const bytes = new Map<string, number>();
  for (const piece of content
    .toString('latin1')
    .replaceAll('\r\n', '\n')
    .match(/[^\n]{0,63}\n|[^\n]{1,64}/g) ?? [])
    bytes.set(piece, (bytes.get(piece) ?? 0) + piece.length);
  return { size: content.length, bytes };
}

function similarity(one?: Pieces, other?: Pieces): number {
  const larger = Math.max(one?.size ?? 0, other?.size ?? 0);
  if (!one || !other || Math.min(one.size, other.size) <= larger * LEAST_SIMILARITY - 1 || larger === 0) return 0;
  let shared = 0;
  for (const [piece, count] of one.bytes) shared += Math.min(count, other.bytes.get(piece) ?? 0);
  return shared / larger;
}
