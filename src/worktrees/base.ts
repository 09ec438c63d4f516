import { formerNamesOf } from '../git/reflog';
import { listRefs, mergeBase, type Ref, symbolicTarget } from '../git/refs';
import type { Repository } from '../git/repository';
import { listWorktrees } from '../git/worktrees';
import type { Policy } from '../policy/policy';
import { notice } from '../report/notice';
import { isDefined, unique } from '../support/collections';
import { Refusal } from '../support/errors';

/** The branch that work lands on. */
export interface Base {
  name: string;
  /** The tips of the local branch and of its copy from origin. Either may be the stale one. */
  tips: string[];
  /** How it was found. `checked-out` is a guess, and nothing is deleted on its strength. */
  source: 'policy' | 'origin/HEAD' | 'usual-name' | 'renamed' | 'checked-out';
  /** What origin/HEAD names, if that was passed over as stale. */
  staleDefault?: string;
}

const LOCAL = 'refs/heads/';
const ORIGIN = 'refs/remotes/origin/';
const USUAL_NAMES = ['main', 'master', 'trunk'];

/** From the policy, else origin/HEAD, else a usual name, else what the main worktree has checked out. */
export async function findBase(
  repository: Repository,
  { base }: Pick<Policy, 'base'>,
  known?: Map<string, Ref>,
): Promise<Base | undefined> {
  const refs = known ?? (await listRefs(repository, [LOCAL, 'refs/remotes/']));
  const named = (name: string | undefined, source: Base['source']): Base | undefined => {
    if (name === undefined) return undefined;
    const remote = refs.has(LOCAL + name) ? undefined : refs.get(`refs/remotes/${name}`);
    const branch = remote ? name.slice(name.indexOf('/') + 1) : name;
    const tips = unique(
      [refs.get(LOCAL + branch), remote ?? refs.get(ORIGIN + branch)].map((ref) => ref?.id).filter(isDefined),
    );
    return tips.length > 0 ? { name: branch, tips, source } : undefined;
  };
  if (base !== undefined) {
    const found = named(base, 'policy');
    if (!found && refs.size > 0) throw new Refusal(`the policy's base "${base}" is no branch of this repository`);
    return found;
  }
  const given = await defaultOfOrigin(repository, refs);
  const isThere = given !== undefined && refs.has(ORIGIN + given);
  // While the user has a branch by that name, it is the one that they work with.
  const successor =
    given === undefined || (isThere && refs.has(LOCAL + given))
      ? undefined
      : await successorOf(repository, refs, given);
  if (isThere && successor === undefined) return named(given, 'origin/HEAD');
  const found =
    named(successor, 'renamed') ??
    USUAL_NAMES.map((name) => named(name, name === given ? 'checked-out' : 'usual-name')).find(isDefined) ??
    named((await listWorktrees(repository))[0]?.branch, 'checked-out');
  return found && given !== undefined ? { ...found, staleDefault: given } : found;
}

async function defaultOfOrigin(repository: Repository, refs: Map<string, Ref>): Promise<string | undefined> {
  const listed = refs.get(`${ORIGIN}HEAD`);
  // git does not list a symbolic ref whose target was pruned.
  const isUnlisted = !listed && [...refs.keys()].some((name) => name.startsWith(ORIGIN));
  return (isUnlisted ? await symbolicTarget(repository, `${ORIGIN}HEAD`) : listed?.target)?.slice(ORIGIN.length);
}

/** The branch that origin's default was renamed to. A fetch brings that, but leaves origin/HEAD and the old branch as they were. */
async function successorOf(repository: Repository, refs: Map<string, Ref>, old: string): Promise<string | undefined> {
  const oldTip = refs.get(ORIGIN + old)?.id;
  const others = [...refs.keys()].flatMap((ref) =>
    ref.startsWith(ORIGIN) && ref !== ORIGIN + old ? [ref.slice(ORIGIN.length)] : [],
  );
  const renamed = others.filter((name) => refs.has(LOCAL + name) && formerNamesOf(repository, name).includes(old));
  const usual = USUAL_NAMES.filter(
    (name) => others.includes(name) && (oldTip === undefined || USUAL_NAMES.includes(old)),
  );
  for (const name of [...renamed, ...usual]) {
    const tip = refs.get(ORIGIN + name)?.id ?? '';
    if (oldTip === undefined) return name;
    if (tip === oldTip ? renamed.includes(name) : (await mergeBase(repository, oldTip, [tip])) === oldTip) return name;
  }
  return undefined;
}

export function describeBase({ name, source }: Pick<Base, 'name' | 'source'>): string {
  const how = {
    policy: 'the policy names it',
    'origin/HEAD': 'origin/HEAD names it',
    'usual-name': 'that is the usual name',
    renamed: "origin's default branch seems to have been renamed to it",
    'checked-out': 'this is only a guess',
  };
  return `The base branch is ${name}: ${how[source]}.`;
}

/** For the commands that act on the base. */
export async function warnOfDoubtfulBase(repository: Repository, { name, source, staleDefault }: Base): Promise<void> {
  const remedy = 'To update it: git remote set-head origin --auto';
  if (staleDefault !== undefined)
    notice(`origin/HEAD is stale: it names ${staleDefault}, and ${name} is used as the base`, remedy);
  const successor =
    source === 'origin/HEAD'
      ? await successorOf(repository, await listRefs(repository, [LOCAL, ORIGIN]), name)
      : undefined;
  if (successor !== undefined)
    notice(
      `origin/HEAD may be stale: it names ${name}, which is used as the base, but origin/${successor} is ahead of that`,
      remedy,
    );
}

/** The local branch, unless it is merely behind origin's. */
export async function newestTipOf(
  repository: Repository,
  { tips: [local = '', remote] }: Pick<Base, 'tips'>,
): Promise<string> {
  return remote !== undefined && (await mergeBase(repository, local, [remote])) === local ? remote : local;
}
