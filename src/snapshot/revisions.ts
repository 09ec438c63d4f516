import type { GitReader } from '../git/reader';
import { today } from '../support/dates';
import { withUnixLineEnds } from '../support/encoding';
import type { Revision, Snapshot } from './snapshot';

/** `from` is a commit, or a tree that is not committed yet. */
export async function revisionsOf(git: GitReader, path: string, from: string | Snapshot): Promise<Revision[]> {
  const tip = await git.resolveCommit(typeof from === 'string' ? from : 'HEAD');
  const commits = tip === undefined || path.includes('\n') ? [] : await git.logPath(tip, path);
  const revisions = commits.map(({ id, date }): Revision => ({ date, read: () => git.readBlob(`${id}:${path}`) }));
  const content = typeof from === 'string' ? undefined : await from.read(path);
  // A checkout may have changed the line ends.
  const [then, now] = [await revisions[0]?.read(), content].map(
    (bytes) => bytes && withUnixLineEnds(bytes.toString('latin1')),
  );
  return now === undefined || now === then
    ? revisions
    : [{ date: today(), read: () => Promise.resolve(content) }, ...revisions];
}
