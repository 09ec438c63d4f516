// Finds the commits by which a branch's work came into the base, where history does not show it.
import { isDefined, unique } from '../support/collections';
import { containsChanges, containsChangesOfRange, plainMergeSettings, wouldChange } from './contains-changes';
import { type BaseCommit, patchIds } from './base-commits';
import { diffMany, pathsChangedBetween } from './diff';
import { type Merge, mergePairs } from './merge-tree';
import { git, isMissingBlob } from './process';
import type { Repository } from './repository';

export interface Candidate {
  tip: string;
  fork: string;
  /** Its commits that are no merges, newest first. */
  plain: string[];
  hasMerges: boolean;
  /** What it changes. */
  files: string[];
  /** The base's commits since the fork that change one of its files, newest first. */
  touching: BaseCommit[];
}

/** Patch ids by commit: of the base's and the branches' own commits, and of each branch as a whole. */
interface Patches {
  single: Map<string, string>;
  reversed: Map<string, string>;
  whole: Map<string, string>;
}

const MOST_TRIED = 12;
const MOST_STACKED = 30;

/** The tips whose work landed and was not reverted. It writes objects, so give it a scratch repository. */
export async function landedTips(scratch: Repository, candidates: Candidate[], bases: string[]): Promise<string[]> {
  const touching = unique(candidates.flatMap((candidate) => candidate.touching.map(({ id }) => id)));
  try {
    const [single, reversed, whole, merges] = await Promise.all([
      patchIds(scratch, unique([...touching, ...candidates.flatMap(({ plain }) => plain)])),
      patchIds(scratch, touching, 'reversed'),
      patchIds(
        scratch,
        candidates.map(({ tip, fork }) => `${tip} ${fork}`),
      ),
      mergesInto(scratch, candidates, bases),
    ]);
    const patches = { single, reversed, whole };
    const landed: string[] = [];
    for (const [at, branch] of candidates.entries()) {
      const own = merges[at] ?? [];
      const absorbers = own.filter(({ bringsNothing }) => bringsNothing).map(({ into }) => into);
      const atTips = own.filter(({ into }) => bases.includes(into));
      const first = branch.touching.findLast(({ id }) => absorbers.includes(id))?.id ?? absorbers[0];
      const [last, ...earlier] = branch.plain;
      if (
        first !== undefined &&
        last !== undefined &&
        earlier.length > 0 &&
        (await wouldChange(scratch, absorbers[0] ?? first, last)) &&
        (await wouldChange(scratch, first, last))
      )
        continue;
      if (atTips.some(({ bringsNothing }) => bringsNothing)) landed.push(branch.tip);
      else if (
        (await landedAndStayed(scratch, branch, absorbers, patches)) &&
        !(await isGoneWhole(scratch, branch, atTips))
      )
        landed.push(branch.tip);
    }
    return landed;
  } catch (error) {
    if (isMissingBlob(error)) return [];
    throw error;
  }
}

interface TrialMerge extends Merge {
  into: string;
  /** Then the work is there, across renames and stacks too. */
  bringsNothing: boolean;
}

/** Merges each branch into the base's tips, and into the commits that may be its landing. */
async function mergesInto(scratch: Repository, candidates: Candidate[], bases: string[]): Promise<TrialMerge[][]> {
  const trees = (await git(scratch, ['rev-parse', ...bases.map((base) => `${base}^{tree}`)])).split('\n');
  const tips = bases.map((id, at) => ({ id, tree: trees[at] }));
  const tries = candidates.flatMap((branch) => {
    const { touching } = branch;
    const some =
      touching.length > 2 * MOST_TRIED ? [...touching.slice(0, MOST_TRIED), ...touching.slice(-MOST_TRIED)] : touching;
    return [...tips, ...some.filter(({ id }) => !bases.includes(id))].map((commit) => ({ branch, commit }));
  });
  const merges = await mergePairs(
    scratch,
    tries.map(({ branch, commit }) => [commit.id, branch.tip] as const),
    await plainMergeSettings(scratch),
  );
  const results = new Map(candidates.map((branch) => [branch, [] as TrialMerge[]]));
  for (const [at, { branch, commit }] of tries.entries()) {
    const merge = merges[at] as Merge;
    results
      .get(branch)
      ?.push({ ...merge, into: commit.id, bringsNothing: merge.isClean && merge.tree === commit.tree });
  }
  return [...results.values()];
}

/** A revert may be part of a larger commit. It shows in that a merge would bring every file's change again. */
async function isGoneWhole(
  scratch: Repository,
  { files, touching }: Candidate,
  atTips: TrialMerge[],
): Promise<boolean> {
  for (const { into, tree, isClean } of atTips) {
    const brought = new Set(isClean ? await pathsChangedBetween(scratch, into, tree) : []);
    if (brought.size < files.length) continue;
    // A file that the branch added would also come again if the base has only renamed it.
    const diffs = await diffMany(
      scratch,
      touching.flatMap(({ id, parents: [parent] }) => (parent ? [[parent, id]] : [])),
    );
    if (!diffs.flat().some(({ path, oldPath }) => path !== oldPath && brought.has(oldPath))) return true;
  }
  return false;
}

/** The base has edited its files since, so it is told by an earlier commit. */
async function landedAndStayed(
  scratch: Repository,
  branch: Candidate,
  absorbers: string[],
  patches: Patches,
): Promise<boolean> {
  const { touching, plain } = branch;
  const newest = touching.findIndex(({ id }) => absorbers.includes(id));
  const landings = newest === -1 ? await landingsByPatch(scratch, branch, patches) : touching.slice(newest);
  if (!landings) return false;
  const own = new Set(plain.map((commit) => patches.single.get(commit)));
  const undoes = (later: BaseCommit, { id }: BaseCommit): boolean =>
    later.reverts.some((reverted) => id.startsWith(reverted)) ||
    (patches.single.has(id) && patches.reversed.get(later.id) === patches.single.get(id));
  const isReverted = (commit: BaseCommit, before = touching.indexOf(commit)): boolean =>
    touching
      .slice(0, before)
      .some((later) => undoes(later, commit) && !own.has(patches.single.get(later.id)) && !isReverted(later));
  return !landings.some((commit) => isReverted(commit, newest === -1 ? undefined : newest));
}

/** Equal patch ids point to the commits, and real merges bear them out. That also finds a landing whose conflicts were resolved. */
async function landingsByPatch(
  scratch: Repository,
  branch: Candidate,
  patches: Patches,
): Promise<BaseCommit[] | undefined> {
  const { tip, touching, plain, hasMerges } = branch;
  const landingOf = (patch: string | undefined): BaseCommit | undefined =>
    patch === undefined ? undefined : touching.find(({ id }) => patches.single.get(id) === patch);
  const squash = landingOf(patches.whole.get(tip));
  if (squash && (await containsChanges(scratch, squash.id, tip))) return [squash];

  const commits = plain.filter((commit) => patches.single.has(commit));
  const singly = commits.map((commit) => landingOf(patches.single.get(commit))).filter(isDefined);
  const last = touching.find((commit) => singly.includes(commit));
  if (last && singly.length === commits.length && (await containsChanges(scratch, last.id, tip))) return singly;
  return hasMerges ? undefined : landingsInParts(scratch, [...commits, branch.fork], landingOf, patches.single);
}

/** Its commits may have landed one at a time, or a stack one branch at a time, with the base editing them in between. */
async function landingsInParts(
  scratch: Repository,
  chain: string[],
  landingOf: (patch: string | undefined) => BaseCommit | undefined,
  single: Patches['single'],
): Promise<BaseCommit[] | undefined> {
  const [end = '', ...earlier] = chain;
  if (earlier.length === 0) return [];
  for (const [at, start] of earlier.slice(0, MOST_STACKED).entries()) {
    const patch = at === 0 ? single.get(end) : (await patchIds(scratch, [`${end} ${start}`])).get(end);
    const landing = landingOf(patch);
    if (!landing || !(await containsChangesOfRange(scratch, landing.id, start, end))) continue;
    const rest = await landingsInParts(scratch, earlier.slice(at), landingOf, single);
    return rest && [landing, ...rest];
  }
  return undefined;
}
