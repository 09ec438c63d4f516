import { listRefs } from '../git/refs';
import type { Repository } from '../git/repository';
import type { Policy } from '../policy/policy';
import { globMatcher } from '../support/globs';

const MAINLINE = /^(?:main|master|trunk|default|dev|devel|develop|development|next|canary|beta|gh-pages)$/;
const STAGE = /^(?:stable|staging|preprod|prod|production|qa|uat)$/;
// release, release/2.1, release-2.1, stable/2.1
const RELEASE = /^(?:releases?|rel|stable|support|maint|maintenance|lts)(?:$|\/|[-_]v?\d)/;
// v2, 2.x, 2.1-stable, 7-1-stable
const VERSION = /^(?:v\d+|v?\d+(?:\.[\dx]+)+|v?\d[\d.x-]*-(?:stable|maintenance|lts|release))$/;

/** Gives, for a branch that is never deleted, the reason. */
export async function longLivedTest(
  repository: Repository,
  policy: Policy,
): Promise<(branch: string) => string | undefined> {
  const [remotes, isListed] = await Promise.all([
    listRefs(repository, ['refs/remotes/']),
    globMatcher(policy.worktrees.longLived),
  ]);
  const defaults = [...remotes].flatMap(([name, { target }]) => target?.slice(name.length - 'HEAD'.length) ?? []);
  return (branch) => {
    if (defaults.includes(branch)) return `${branch} is a remote's default branch`;
    const isLongLived = isListed(branch) || [MAINLINE, STAGE, RELEASE, VERSION].some((pattern) => pattern.test(branch));
    return isLongLived ? `${branch} is a long-lived branch` : undefined;
  };
}
