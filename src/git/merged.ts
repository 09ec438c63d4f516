// Whether a branch's work has reached the base: by a merge, a rebase or a squash.
import { unique } from '../support/collections';
import { nameOf } from '../support/paths';
import { type BaseCommit, commitsSince, filesChangedBy, laterThan } from './base-commits';
import { type Lineage, lineagesOf } from './graph';
import { type Candidate, landedTips } from './landings';
import { git } from './process';
import type { Repository } from './repository';
import { withScratchObjects } from './scratch';

export async function isMerged(context: Repository, tip: string, bases: string[]): Promise<boolean> {
  return (await mergedAmong(context, await lineagesOf(context, [tip], bases), bases)).has(tip);
}

/** For many tips. Those that change a file that the base has left alone are ruled out in a handful of git processes. */
export async function mergedAmong(
  context: Repository,
  lineages: Map<string, Lineage>,
  bases: string[],
): Promise<Set<string>> {
  const merged = new Set([...lineages].filter(([, { own }]) => own.size === 0).map(([tip]) => tip));
  const open = [...lineages].flatMap(([tip, { own, plain, fork }]) =>
    own.size > 0 && fork ? [{ tip, plain, fork, hasMerges: own.size > plain.length }] : [],
  );
  const moved = open.filter(({ fork, hasMerges }) => hasMerges || bases.some((base) => base !== fork));
  if (moved.length === 0) return merged;

  const [landed, changed] = await Promise.all([
    commitsSince(context, unique(moved.map(({ fork }) => fork)), bases),
    filesChangedBy(
      context,
      moved.map(({ tip, fork }) => `${tip} ${fork}`),
    ),
  ]);
  const candidates: Candidate[] = [];
  for (const branch of moved) {
    const files = changed.get(branch.tip)?.map(({ path }) => path) ?? [];
    const touching = commitsTouching(laterThan(landed, branch.fork), files);
    if (touching.length > 0) candidates.push({ ...branch, files, touching });
    else if (files.length === 0 && branch.hasMerges && (await wasMergedBefore(context, branch.tip, bases)))
      merged.add(branch.tip);
  }
  if (candidates.length === 0) return merged;
  const found = await withScratchObjects(context, (scratch) => landedTips(scratch, candidates, bases));
  return new Set([...merged, ...found]);
}

/** None unless they touch all of the files. Those go by name, since a folder may have moved, and are followed through renames. */
function commitsTouching(commits: BaseCommit[], paths: string[]): BaseCommit[] {
  const [names, untouched] = [new Set(paths.map(nameOf)), new Set(paths.map(nameOf))];
  const touching = commits.toReversed().filter(({ files }) => {
    const own = files.filter(({ path }) => names.has(nameOf(path)));
    for (const { path } of own) untouched.delete(nameOf(path));
    if (own.some(({ status }) => status === 'D'))
      for (const { path, status } of files) if (status === 'A') names.add(nameOf(path));
    return own.length > 0;
  });
  return untouched.size > 0 ? [] : touching.reverse();
}

/** A branch that merged the base in after its squash differs from it in nothing. So its last commit of its own is asked about. */
async function wasMergedBefore(context: Repository, tip: string, bases: string[]): Promise<boolean> {
  const last = await git(context, ['rev-list', '--no-merges', '--max-count=1', tip, '--not', ...bases, '--']);
  return last === '' || (last !== tip && isMerged(context, last, bases));
}
