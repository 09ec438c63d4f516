// The work tree as it stood when a session began: a commit, and a copy of each file that differed from it.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { blobIdOf } from '../../git/blob-id';
import { Change, type FileChange } from '../../snapshot/change';
import type { GitTrees } from '../../snapshot/git-trees';
import { listedSnapshot } from '../../snapshot/listed';
import { type Entry, type Snapshot, unlessUnreadable } from '../../snapshot/snapshot';
import { byAge } from '../../support/cache-file';
import { mapLimited } from '../../support/collections';
import { listFolder, readBytes, readText, statOf, writeAtomically } from '../../support/files';
import { parseJsonObject } from '../../support/json';

interface Baseline {
  commit?: string;
  /** No entry: it was deleted. No copy: it was too large, and is taken to be unchanged while it exists. */
  uncommitted: { path: string; entry?: Entry; copy?: string }[];
}

const LABEL = 'This session';
const LARGEST_COPY = 1_000_000;
const MOST_COPIES = 1000;
const KEPT_MS = 14 * 24 * 3600 * 1000;

/** A session that is resumed keeps its baseline. */
export async function noteBaseline(trees: GitTrees, folder: string): Promise<void> {
  if (statOf(join(folder, 'baseline.json'))) return;
  for (const { path, time } of byAge(dirname(folder), listFolder(dirname(folder))))
    if (Date.now() - time > KEPT_MS) rmSync(path, { recursive: true, force: true });

  const [commit, tree] = await Promise.all([trees.head(), trees.workTree()]);
  const { files } = await trees.uncommitted(LABEL, commit, tree);
  let copies = 0;
  const uncommitted = await mapLimited(
    [...new Set(files.flatMap(({ path, oldPath }) => [path, oldPath]))],
    8,
    async (path) => {
      const entry = tree.files.get(path);
      const isSmall = (statOf(join(trees.repository.root, path))?.size ?? 0) <= LARGEST_COPY;
      const bytes = entry && isSmall && copies++ < MOST_COPIES ? await unlessUnreadable(tree.read(path)) : undefined;
      if (bytes) writeCopy(join(folder, blobIdOf(bytes)), bytes);
      return { path, entry: entry && { ...entry, id: undefined }, copy: bytes && blobIdOf(bytes) };
    },
  );
  writeBaseline(folder, { commit, uncommitted });
}

function writeCopy(file: string, bytes: Buffer): void {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, bytes, { mode: 0o600 });
}

function writeBaseline(folder: string, baseline: Baseline): void {
  writeAtomically(join(folder, 'baseline.json'), JSON.stringify(baseline));
}

/** From the baseline to `tree`. Where no start was seen, the session is taken to begin at HEAD. */
export async function changeSinceBaseline(trees: GitTrees, tree: Snapshot, folder: string): Promise<Change> {
  const stored = parseJsonObject(readText(join(folder, 'baseline.json'))) as Baseline | undefined;
  const { commit, uncommitted } = stored ?? { commit: await trees.head(), uncommitted: [] };
  if (!stored) writeBaseline(folder, { commit, uncommitted });
  const sinceCommit = await trees.uncommitted(LABEL, commit, tree);
  if (uncommitted.length === 0) return sinceCommit;

  const earlier = new Map(uncommitted.map((each) => [each.path, each]));
  const listing = new Map(sinceCommit.before.files);
  for (const { path, entry } of uncommitted) {
    if (entry) listing.set(path, entry);
    else listing.delete(path);
  }
  const read = async (path: string): Promise<Buffer> => {
    const { copy } = earlier.get(path) ?? {};
    const source = earlier.has(path) ? tree : sinceCommit.before;
    return (copy === undefined ? await source.read(path) : readBytes(join(folder, copy))) ?? Buffer.of();
  };
  const before = Object.assign(
    listedSnapshot(() => listing, read),
    { cacheFolder: tree.cacheFolder, remotes: tree.remotes },
  );

  const isPlain = ({ path, oldPath }: FileChange): boolean => !earlier.has(path) && !earlier.has(oldPath);
  const others = sinceCommit.files.flatMap((file) => (isPlain(file) ? [] : [file.path, file.oldPath]));
  const compared = await mapLimited(
    [...new Set([...others, ...earlier.keys()])],
    8,
    async (path): Promise<FileChange[]> => {
      const [then, now] = [listing.get(path), tree.files.get(path)];
      const isCompared = then && now && (!earlier.has(path) || earlier.get(path)?.copy !== undefined);
      const [oldBytes, newBytes] = isCompared ? await Promise.all([before.read(path), tree.read(path)]) : [];
      const isSame = then && now ? (oldBytes?.equals(newBytes ?? Buffer.of()) ?? true) : then === now;
      return isSame ? [] : [{ path, oldPath: path, before: then, after: now }];
    },
  );
  return new Change(LABEL, [...sinceCommit.files.filter(isPlain), ...compared.flat()], before, tree);
}
