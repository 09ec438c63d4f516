import { type GitContext, gitFields } from './process';

export interface LoggedCommit {
  id: string;
  /** The first parent. Absent in a root commit, and at a shallow clone's edge. */
  parent?: string;
  /** Committer date, in seconds. */
  time: number;
  modified: string[];
  deleted: string[];
  added: string[];
}

/** What each commit changed against its first parent, newest first. Reads trees, never blobs. */
export async function logChanges(context: GitContext, revisions: string[], most: number): Promise<LoggedCommit[]> {
  const format = ['--format=%H %ct %P', '--name-status', '--no-renames', '-z', '--no-show-signature', '--no-notes'];
  const walk = ['--first-parent', '--diff-merges=first-parent', '--root', '--no-relative', `--max-count=${most}`];
  const fields = await gitFields(context, ['log', ...format, ...walk, ...revisions, '--']);
  const commits: LoggedCommit[] = [];
  for (let at = 0; at < fields.length; at++) {
    const field = (fields[at] ?? '').trim();
    const commit = commits.at(-1);
    if (field.length === 1 && commit) {
      (field === 'D' ? commit.deleted : field === 'A' ? commit.added : commit.modified).push(fields[++at] ?? '');
    } else {
      const [id = '', time, parent] = field.split(' ');
      commits.push({ id, parent, time: Number(time), modified: [], deleted: [], added: [] });
    }
  }
  return commits;
}
