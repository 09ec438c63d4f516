// The last report on a whole tree. It is given again while all that it was made from stays the same.
import { createHash } from 'node:crypto';
import { dirname, join } from 'node:path';
import type { Entry } from '../git/listing';
import { RULE_NAMES } from '../policy/policy';
import type { Report } from '../report/finding';
import { diskReader } from '../snapshot/disk';
import type { GitTrees } from '../snapshot/git-trees';
import { type Snapshot, Unreadable } from '../snapshot/snapshot';
import { keepNewest, readCacheFile, writeCacheFile } from '../support/cache-file';
import { today } from '../support/dates';
import { readText, statOf } from '../support/files';
import { parseJsonObject } from '../support/json';
import type { Workspace } from './workspace';

export async function withReportCache(workspace: Workspace, check: () => Promise<Report>): Promise<Report> {
  const { trees, tree, inspection, root, commit } = workspace;
  const { cacheFolder } = inspection.store;
  if (!trees || cacheFolder === undefined) return check();
  const place = createHash('sha256')
    .update(commit === undefined ? root : 'commit')
    .digest('hex')
    .slice(0, 16);
  const file = join(cacheFolder, 'reports', `${place}.json`);
  const inputs = inputsOf(workspace, trees, tree, commit ?? (await trees.head()));
  const stored = parseJsonObject(readCacheFile(file)) as Stored | undefined;
  const disk = diskReader(root);
  const isAsSeen = ([path, entry]: Stored['unlisted'][number]): boolean =>
    JSON.stringify(disk.entry(path) ?? null) === JSON.stringify(entry);
  try {
    if (stored?.inputs === inputs && stored.unlisted.every(isAsSeen)) return stored.report;
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
  }

  const unreadable = Unreadable.count;
  const report = await check();
  const seen = tree.unlisted?.();
  if (Unreadable.count > unreadable || seen?.wasRead) return report;
  // A file that was saved meanwhile may have been read as it is now.
  if (commit === undefined && inputs !== inputsOf(workspace, trees, await trees.workTree(), await trees.head()))
    return report;
  const unlisted = [...(seen?.entries ?? [])].map(([path, entry]): Stored['unlisted'][number] => [path, entry ?? null]);
  writeCacheFile(file, JSON.stringify({ inputs, unlisted, report } satisfies Stored));
  keepNewest(dirname(file), MOST_REPORTS);
  return report;
}

const MOST_REPORTS = 50;

interface Stored {
  inputs: string;
  /** What the disk had at the paths that git does not list, such as ignored ones. */
  unlisted: [string, Entry | null][];
  report: Report;
}

function inputsOf(
  { policy, inspection, root }: Workspace,
  { repository }: GitTrees,
  tree: Snapshot,
  tip?: string,
): string {
  const lines = [
    JSON.stringify([
      policy,
      RULE_NAMES.filter((rule) => inspection.isOn(rule)),
      tip,
      tree.remotes?.(),
      today(),
      readText(join(repository.commonDir, 'shallow')),
    ]),
  ];
  tree.files.forEach(({ kind, executable, id }, path) => {
    const stats = id === undefined ? statOf(join(root, path)) : undefined;
    lines.push(
      `${path}\0${kind}${executable ? 'x' : ''} ${id ?? [stats?.size, stats?.mtimeMs, stats?.ctimeMs].join()}`,
    );
  });
  return createHash('sha256').update(lines.join('\0')).digest('hex');
}
