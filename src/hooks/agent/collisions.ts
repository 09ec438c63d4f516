// What other worktrees have to do with the files of an edit.
import { listRegistrations } from '../../git/registration';
import { isIgnoredPath, operationIn } from '../../git/worktrees';
import { pathWithin, realPath } from '../../support/files';
import { globMatcher } from '../../support/globs';
import { holdersOf } from '../../worktrees/holders';
import { type ListedWorktree, listWithScopes } from '../../worktrees/worktree-list';
import { untold } from './memory';
import { messageOfLines, quoted, worktreeNamed } from './message';
import type { Reply, Session } from './protocol';

interface Collisions {
  /** Reasons to deny the edit. */
  denials: string[];
  remarks: string[];
}

export async function onBeforeEdit(session: Session): Promise<Reply | undefined> {
  const { denials, remarks } = await collisionsOf(session);
  const refusal = messageOfLines(denials);
  if (refusal !== undefined) return { refusal };
  const context = session.hearsBeforeEdit ? messageOfLines(untoldRemarks(session, remarks)) : undefined;
  return context === undefined ? undefined : { context };
}

export function untoldRemarks({ folder }: Session, remarks: string[]): string[] {
  return untold(folder, 'collision', remarks, (remark) => [remark]);
}

export async function collisionsOf({ repository, policy, files }: Session): Promise<Collisions> {
  const collisions: Collisions = { denials: [], remarks: [] };
  if (policy.rules.overlap === 'off' || listRegistrations(repository).length === 0) return collisions;
  const worktreeList = await listWithScopes(repository, policy);
  const paths: string[] = [];
  const problems = policy.rules.overlap === 'warning' ? collisions.remarks : collisions.denials;
  for (const file of files.filter((each) => pathWithin(repository.commonDir, each) === undefined)) {
    const home = homeOf(file, worktreeList.members);
    if (home?.isCurrent) paths.push(pathWithin(repository.root, file) ?? '');
    else if (home && !isFleetOutput(file, home))
      problems.push(
        `${quoted(file)} is in the folder of ${worktreeNamed(home)}. This session's own worktree is ${quoted(repository.root)}.`,
      );
  }
  const holders = await holdersOf(repository, worktreeList, paths);
  for (const path of paths) {
    const [owners, changers] = [holders.owners(path), holders.changers(path)];
    if (owners.length > 0) {
      // An ignored file never meets another in a merge.
      if (await isIgnoredPath(repository.root, path)) continue;
      // The conflicts of a merge or a rebase have to be resolved, in whoever's scope they lie.
      const isAllowed =
        holders.isInOwnScope(path) === true ||
        ![undefined, 'bisect'].includes(operationIn(repository.gitDir)) ||
        (await globMatcher(policy.scopes.shared))(path);
      const fact = `${quoted(path)} is in the scope of ${owners.map(worktreeNamed).join(' and ')}`;
      (isAllowed ? collisions.remarks : problems).push(`${fact}, and an edit here would collide with that work.`);
    } else if (changers.length > 0)
      collisions.remarks.push(`${quoted(path)} is also being changed in ${changers.map(worktreeNamed).join(' and ')}.`);
  }
  return collisions;
}

/** One worktree may lie inside another. */
function homeOf(file: string, members: ListedWorktree[]): ListedWorktree | undefined {
  return members
    .filter(({ path }) => pathWithin(realPath(path), file) !== undefined)
    .sort((a, b) => b.path.length - a.path.length)[0];
}

/** A fleet's folder may lie in the main worktree, and its workers leave their notes there. */
function isFleetOutput(file: string, home: ListedWorktree): boolean {
  const root = process.env.FLEET_ROOT ? realPath(process.env.FLEET_ROOT) : undefined;
  const inner = root && pathWithin(realPath(home.path), root) !== undefined && pathWithin(root, file);
  return !!inner && /^(?:workers|iterations)\//.test(inner);
}
