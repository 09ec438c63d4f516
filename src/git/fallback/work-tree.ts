// The work tree, as `git ls-files` would list it.
import fs from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { STAGE, walk } from 'isomorphic-git';
import { listFolder, readBytes, readText, statOf } from '../../support/files';
import { childOf } from '../../support/paths';
import { blobIdOf } from '../blob-id';
import { entryOf, type Listing, type WorkTreeListing } from '../listing';
import { GitMissing } from '../process';
import type { Repository } from '../repository';

export interface WorkTreeReading extends WorkTreeListing {
  /** The tracked files that are on the disk. One that differs from the index has no id. */
  tracked: Listing;
}

export async function readWorkTree(repository: Repository): Promise<WorkTreeReading> {
  const index = await readIndex(repository);
  const reading: WorkTreeReading = { clean: new Map(), unsure: new Set(), absent: new Set(), tracked: new Map() };
  for (const [path, entry] of index) {
    const file = join(repository.root, path);
    const stats = statOf(file);
    const bytes = stats?.isSymbolicLink()
      ? fs.readlinkSync(file, 'buffer')
      : stats?.isFile()
        ? fs.readFileSync(file)
        : undefined;
    const isExecutable =
      stats?.isFile() && process.platform !== 'win32' ? (stats.mode & 0o100) !== 0 : entry.executable;
    const isClean =
      entry.kind === 'submodule' ||
      (bytes !== undefined && blobIdOf(bytes) === entry.id && isExecutable === entry.executable);
    if (isClean) reading.clean.set(path, entry);
    else reading.unsure.add(path);
    if (isClean || bytes)
      reading.tracked.set(path, isClean ? entry : { ...entry, executable: isExecutable, id: undefined });
  }
  for (const path of unignoredFiles(repository)) if (!index.has(path)) reading.unsure.add(path);
  return reading;
}

async function readIndex({ root, gitDir }: Repository): Promise<Listing> {
  const bytes = readBytes(join(gitDir, 'index'));
  const version = bytes?.readUInt32BE(4) ?? 2;
  if (version !== 2)
    throw new GitMissing(`an index of version ${version}, which sparse checkouts and "git add -N" make,`);
  if (listFolder(gitDir).some((name) => name.startsWith('sharedindex.'))) throw new GitMissing('a split index');
  const listing: Listing = new Map();
  await walk({
    ...{ fs, dir: root, gitdir: gitDir, trees: [STAGE()] },
    async map(path, [entry]) {
      if (entry && (await entry.type()) !== 'tree')
        listing.set(path, entryOf((await entry.mode()).toString(8), await entry.oid()));
      return true;
    },
  });
  return new Map([...listing].sort(([a], [b]) => (a < b ? -1 : 1)));
}

function* unignoredFiles({ root, commonDir }: Repository): Generator<string> {
  const rulesIn = (...files: string[]): Ignore =>
    ignore({ ignorecase: false, allowRelativePaths: true }).add(files.map((file) => readText(file) ?? '').join('\n'));
  const usersOwn = join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'git/ignore');

  function* below(folder: string, outer: [string, Ignore][]): Generator<string> {
    // The nearest file that speaks of a path decides.
    const rules: [string, Ignore][] = [[folder, rulesIn(join(root, folder, '.gitignore'))], ...outer];
    for (const name of listFolder(join(root, folder))
      .filter((each) => each !== '.git')
      .sort()) {
      const path = childOf(folder, name);
      const isFolder = statOf(join(root, path))?.isDirectory();
      const verdicts = rules.map(([base, own]) =>
        own.test(`${base === '' ? path : path.slice(base.length + 1)}${isFolder ? '/' : ''}`),
      );
      if (verdicts.find(({ ignored, unignored }) => ignored || unignored)?.ignored) continue;
      if (!isFolder) yield path;
      else if (!statOf(join(root, path, '.git'))) yield* below(path, rules);
    }
  }
  yield* below('', [['', rulesIn(usersOwn, join(commonDir, 'info/exclude'))]]);
}
