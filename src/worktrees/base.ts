import { listRefs, mergeBase, type Ref } from '../git/refs';
import type { Repository } from '../git/repository';
import { listWorktrees } from '../git/worktrees';
import type { Policy } from '../policy/policy';
import { isDefined, unique } from '../support/collections';
import { Refusal } from '../support/errors';

/** The branch that work lands on. */
export interface Base {
  name: string;
  /** The tips of the local branch and of its copy from origin. Either may be the stale one. */
  tips: string[];
}

const LOCAL = 'refs/heads/';
const ORIGIN = 'refs/remotes/origin/';

/** From the policy, else origin/HEAD, else main or master, else what the main worktree has checked out. */
export async function findBase(
  repository: Repository,
  { base }: Pick<Policy, 'base'>,
  known?: Map<string, Ref>,
): Promise<Base | undefined> {
  const refs = known ?? (await listRefs(repository, [LOCAL, 'refs/remotes/']));
  const named = (name: string | undefined): Base | undefined => {
    if (name === undefined) return undefined;
    const remote = refs.has(LOCAL + name) ? undefined : refs.get(`refs/remotes/${name}`);
    const branch = remote ? name.slice(name.indexOf('/') + 1) : name;
    const tips = unique(
      [refs.get(LOCAL + branch), remote ?? refs.get(ORIGIN + branch)].map((ref) => ref?.id).filter(isDefined),
    );
    return tips.length > 0 ? { name: branch, tips } : undefined;
  };
  if (base !== undefined) {
    const found = named(base);
    if (!found && refs.size > 0) throw new Refusal(`the policy's base "${base}" is no branch of this repository`);
    return found;
  }
  const usual = named(refs.get(`${ORIGIN}HEAD`)?.target?.slice(ORIGIN.length)) ?? named('main') ?? named('master');
  return usual ?? named((await listWorktrees(repository))[0]?.branch);
}

/** The local branch, unless it is merely behind origin's. */
export async function newestTipOf(repository: Repository, { tips: [local = '', remote] }: Base): Promise<string> {
  return remote !== undefined && (await mergeBase(repository, local, [remote])) === local ? remote : local;
}
