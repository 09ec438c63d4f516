import type { LoggedCommit } from '../git/log';
import { countWhile, remember } from '../support/collections';

const DAY_SECONDS = 24 * 3600;

/** When each path changed, from one pass over the log. */
export class Timeline {
  /** Indexes of commits, newest first. */
  private readonly changes = new Map<string, number[]>();

  constructor(
    private readonly commits: LoggedCommit[],
    readonly hasTags: boolean,
  ) {
    for (const [at, { modified, added }] of commits.entries()) {
      for (const path of [...modified, ...added]) remember(this.changes, path, () => []).push(at);
    }
  }

  /** From its last change to the latest commit. */
  ageInDays(path: string): number | undefined {
    const [latest, last] = [this.commits[0], this.commits[this.changes.get(path)?.[0] ?? NaN]];
    return latest && last && Math.floor((latest.time - last.time) / DAY_SECONDS);
  }

  commitsSince(doc: string, target: string): number {
    const written = this.changes.get(doc)?.[0] ?? -1;
    return countWhile(this.changes.get(target) ?? [], (at) => at < written);
  }
}
