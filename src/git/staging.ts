import type { Entry } from './listing';
import { git, type GitContext, gitFields } from './process';

export interface StagedContent {
  path: string;
  entry: Entry;
  content: Buffer;
}

/** Replaces these files' content in the index, all or none, and leaves the work tree alone. */
export async function stageContents(context: GitContext, files: StagedContent[]): Promise<void> {
  if (files.length === 0) return;
  let records = '';
  for (const { path, entry, content } of files) {
    const id = await git(context, ['hash-object', '-w', '--no-filters', '--stdin'], content);
    records += `${entry.executable ? '100755' : '100644'} ${id}\t${path}\0`;
  }
  // A new entry loses its skip-worktree bit, and a sparse checkout would then show the file as deleted.
  const paths = new Set(files.map(({ path }) => path));
  const sparse = (await gitFields(context, ['ls-files', '-z', '-t']))
    .filter((record) => record.startsWith('S ') && paths.has(record.slice(2)))
    .map((record) => `${record.slice(2)}\0`);
  await git(context, ['update-index', '-z', '--index-info'], records);
  if (sparse.length > 0) await git(context, ['update-index', '--skip-worktree', '-z', '--stdin'], sparse.join(''));
}

export async function unmergedPaths(context: GitContext): Promise<Set<string>> {
  const records = await gitFields(context, ['ls-files', '-z', '--unmerged']);
  return new Set(records.map((record) => record.slice(record.indexOf('\t') + 1)));
}
