import { git, type GitContext } from './process';
import { mergeBase } from './refs';

/** How a commit stands to the base. */
export interface Lineage {
  /** Its commits that the base does not have. */
  own: Set<string>;
  /** Those of them that are no merges. */
  plain: string[];
  /** The merge base. Absent for unrelated histories. */
  fork?: string;
}

/** One git process serves all the tips, except those that have merged the base in. */
export async function lineagesOf(context: GitContext, tips: string[], bases: string[]): Promise<Map<string, Lineage>> {
  const input = [...tips, ...bases.map((base) => `^${base}`)].map((line) => `${line}\n`).join('');
  const lines = tips.length === 0 ? [] : (await git(context, ['rev-list', '--parents', '--stdin'], input)).split('\n');
  const parentsOf = new Map(lines.map((line) => line.split(' ')).map(([id, ...parents]) => [id, parents]));
  const lineages = new Map<string, Lineage>();
  for (const tip of new Set(tips)) {
    const [reached, own, forks] = [new Set([tip]), new Set<string>(), [] as string[]];
    for (const commit of reached) {
      const parents = parentsOf.get(commit);
      if (parents) own.add(commit);
      else forks.push(commit);
      for (const parent of parents ?? []) reached.add(parent);
    }
    const plain = [...own].filter((commit) => (parentsOf.get(commit)?.length ?? 0) < 2);
    lineages.set(tip, { own, plain, fork: forks.length > 1 ? await mergeBase(context, tip, bases) : forks[0] });
  }
  return lineages;
}

export async function distanceBetween(
  context: GitContext,
  base: string,
  tip: string,
): Promise<{ ahead: number; behind: number }> {
  const [behind = 0, ahead = 0] = (
    await git(context, ['rev-list', '--left-right', '--count', `${base}...${tip}`, '--'])
  )
    .split('\t')
    .map(Number);
  return { ahead, behind };
}
