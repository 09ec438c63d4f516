// Which docs describe a change or a file, and who else is working there.
import { claimsMadeIn, verify, watchesAny } from '../engine/verify/claims';
import { docsIn } from '../engine/docs/doc-selection';
import { pathFromUser } from '../engine/focus';
import { watchIndexOf } from '../engine/affected/watch-index';
import { keysTouchedBy } from '../engine/affected/watch-keys';
import { withWorkspace, type Workspace, type WorkspaceOptions } from '../engine/workspace';
import { listRegistrations } from '../git/registration';
import { type Snapshot, unlessUnreadable } from '../snapshot/snapshot';
import { mapLimited, unique } from '../support/collections';
import { Refusal } from '../support/errors';
import { globMatcher } from '../support/globs';
import { isWithin } from '../support/paths';
import { nameOfWorktree } from '../worktrees/changes';
import { holdersOf } from '../worktrees/holders';
import { listWithScopes } from '../worktrees/worktree-list';
import { impactOfChange, narrow } from './change';
import { namesOfFile } from './names';
import type { BusyWorktree, Impact } from './report';
import { type Dependent, sectionsAbout } from './sections';

export interface ImpactOptions extends Pick<WorkspaceOptions, 'cwd' | 'staged' | 'range' | 'policy' | 'mayRunPolicy'> {
  /** Files, folders or globs. With `staged` or `range`, they narrow the change. */
  paths?: string[];
  /** Also list the weak matches of a change. */
  all?: boolean;
}

export function runImpact({ paths: typed = [], all = false, ...options }: ImpactOptions): Promise<Impact> {
  const uncommitted = typed.length === 0 && !options.staged && options.range === undefined;
  return withWorkspace({ ...options, uncommitted }, async (workspace) => {
    const [change] = workspace.changes;
    const trees = change ? [change.before, change.after] : [workspace.tree];
    const named = await mapLimited(typed, 1, (each) => filesMeant(workspace, trees, each));
    const paths = new Set(named.flatMap(({ files }) => files));
    const narrowed = change && (typed.length > 0 ? narrow(change, paths) : change);
    const touched = narrowed ? unique(narrowed.files.flatMap(({ path, oldPath }) => [oldPath, path])) : [...paths];
    const [docs, worktrees] = await Promise.all([
      narrowed ? impactOfChange({ ...workspace, changes: [narrowed] }, all) : impactOfFiles(workspace, touched),
      busyWorktrees(workspace, touched),
    ]);
    // A file that is not there yet may be asked about, if the answer says something.
    const stranger = named.find(({ isKnown }) => !isKnown);
    if (stranger && worktrees.length + docs.sections.length === 0)
      throw new Refusal(`${stranger.files[0] ?? ''} matches no file, and no doc or other worktree has it`);
    return { sections: docs.sections, weaker: docs.weaker, worktrees };
  });
}

async function impactOfFiles(workspace: Workspace, paths: string[]): Promise<Omit<Impact, 'worktrees'>> {
  const { tree, checkContext } = workspace;
  const names = await mapLimited(paths, 8, (path) => unlessUnreadable(namesOfFile(tree, path)));
  const [keys, wanted] = [new Set(paths.flatMap((path) => keysTouchedBy(path, true))), new Set(paths)];
  const docs = (await watchIndexOf(docsIn(tree, checkContext.select), tree, checkContext.store))(keys);
  const dependents: Dependent[] = [];
  await mapLimited(docs, 16, async (doc) => {
    for (const located of (await claimsMadeIn(checkContext, tree, doc)) ?? []) {
      const verdict = watchesAny(located, keys) ? await verify(located) : undefined;
      const path =
        verdict?.state === 'holds' ? verdict.target : verdict?.state === 'broken' ? verdict.about : undefined;
      const { claim, rule } = located;
      if (path !== undefined && path !== doc.path && wanted.has(path))
        dependents.push({
          file: doc.path,
          line: claim.line,
          path,
          name: claim.text,
          reason: `the ${rule.name} rule checks it there`,
        });
    }
  });
  return sectionsAbout(
    workspace,
    names.flatMap((own) => own ?? []),
    dependents,
    true,
  );
}

async function filesMeant(
  { root, cwd }: Workspace,
  trees: Snapshot[],
  typed: string,
): Promise<{ files: string[]; isKnown: boolean }> {
  const path = pathFromUser(root, cwd, typed);
  const all = unique(trees.flatMap((tree) => [...tree.files.keys()]));
  const inside = all.filter((file) => isWithin(path, file));
  const files = inside.length > 0 ? inside : all.filter(await globMatcher([path]));
  return { files: files.length > 0 ? files : [path], isKnown: files.length > 0 };
}

async function busyWorktrees({ trees, policy }: Workspace, paths: string[]): Promise<BusyWorktree[]> {
  if (!trees || paths.length === 0 || listRegistrations(trees.repository).length === 0) return [];
  const worktreeList = await listWithScopes(trees.repository, policy);
  const holders = await holdersOf(trees.repository, worktreeList, paths);
  return worktreeList.members.flatMap((member) => {
    const inScope = paths.filter((path) => holders.owners(path).includes(member));
    const changed = paths.filter((path) => holders.changers(path).includes(member));
    const identity = { branch: member.branch ?? null, name: nameOfWorktree(member), path: member.path };
    const held = unique([...inScope, ...changed]).sort();
    return held.length > 0 ? [{ ...identity, paths: held, inScope, changed }] : [];
  });
}
