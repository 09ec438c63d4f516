// Ranks the sections of the docs by how much they have to do with some names.
import { countUpTo } from '../documents/doc';
import { docsIn } from '../engine/docs/doc-selection';
import type { Workspace } from '../engine/workspace';
import { unlessUnreadable } from '../snapshot/snapshot';
import { groupBy, mapLimited, unique } from '../support/collections';
import { decodeWithUnixEnds } from '../support/encoding';
import { type Mention, mentionFinder, type MentionPlace } from './mentions';
import type { CodeName, NameChange } from './names';
import type { ImpactSection, Reason } from './report';

/** A line of a doc that is known to depend on a file, or to have been broken by the change. */
export interface Dependent extends Omit<Reason, 'lines'> {
  file: string;
  line: number;
}

const BY_CHANGE: Record<NameChange, number> = { removed: 4, declaration: 3, body: 2, used: 1, none: 1 };
const BY_PLACE: Record<MentionPlace, number> = { heading: 3, code: 1, prose: 0.8, example: 0.5 };
const DEPENDENT = 100;
// A change lists a section if it scores this much, and also this share of the best section's score.
const LEAST_SCORE = 0.5;
const LEAST_SHARE = 0.25;
// Nobody reads more than these. A section with a finding is listed all the same.
const MOST_SECTIONS = 8;

const REASONS: Record<NameChange, string> = {
  removed: 'it was removed or renamed',
  declaration: 'its declaration or value changed',
  body: 'its body changed',
  used: 'changed code uses it',
  none: 'it is defined there',
};

interface Hit extends Dependent {
  score: number;
  isDependent?: boolean;
}

/** Best first. With `keepsAll` false, the weak matches are left out and counted. */
export async function sectionsAbout(
  workspace: Workspace,
  names: CodeName[],
  dependents: Dependent[],
  keepsAll: boolean,
): Promise<{ sections: ImpactSection[]; weaker: number }> {
  const { tree, checkContext } = workspace;
  const find = mentionFinder(names);
  const dependentsOf = groupBy(dependents, ({ file }) => file);
  const docs = docsIn(tree, checkContext.select).filter(
    ({ path, docKind }) => (docKind === 'current' && names.length > 0) || dependentsOf.has(path),
  );
  const byDoc = await mapLimited(docs, 64, async ({ path: file, entry, docKind }) => {
    const text = decodeWithUnixEnds((await unlessUnreadable(tree.read(file))) ?? Buffer.of());
    const hits: Hit[] = [
      ...(dependentsOf.get(file) ?? []).map((each) => ({ ...each, score: DEPENDENT, isDependent: true })),
      ...(docKind === 'current' ? find(text) : []).map((mention) => hitOf(file, mention)),
    ];
    if (hits.length === 0) return [];
    const headings = (await unlessUnreadable(checkContext.store.outline(tree, file, entry)))?.headings ?? [];
    return [...groupBy(hits, ({ line }) => countUpTo(headings, line))].map(([next, own]) => ({
      file,
      line: headings[next - 1]?.line ?? 1,
      endLine: (headings[next]?.line ?? text.trimEnd().split('\n').length + 1) - 1,
      heading: headings[next - 1]?.text.trim() ?? '',
      hits: [...groupBy(own, ({ name }) => name).values()].map((same) => same.sort((a, b) => b.score - a.score)),
    }));
  });

  // A name that half of the manual uses says little about any one section.
  const spread = groupBy(
    byDoc.flat().flatMap(({ hits }) => hits.map(([best]) => best?.name)),
    (name) => name,
  );
  const scoreOf = ([best]: Hit[]): number =>
    !best ? 0 : best.isDependent ? best.score : best.score / Math.sqrt(spread.get(best.name)?.length ?? 1);
  const scored = byDoc.flat().map(({ hits, ...section }) => {
    const ranked = hits.sort((a, b) => scoreOf(b) - scoreOf(a));
    // Each further name counts half as much, or a long list of names would beat every description.
    const score = ranked.reduce((sum, same, at) => sum + scoreOf(same) / 2 ** at, 0);
    return { section: { ...section, because: ranked.flatMap(reasonOf) }, score };
  });
  scored.sort((a, b) => b.score - a.score);
  const least = Math.max(LEAST_SCORE, LEAST_SHARE * Math.min(scored[0]?.score ?? 0, DEPENDENT / 5));
  const isListed = ({ score }: { score: number }, at: number): boolean =>
    keepsAll || score >= DEPENDENT || (score >= least && at < MOST_SECTIONS);
  const sections = scored.filter(isListed).map(({ section }) => section);
  return { sections, weaker: scored.length - sections.length };
}

function hitOf(file: string, { name: { name, kind, path, change }, line, place }: Mention): Hit {
  const reason =
    kind !== 'file' || change === 'removed'
      ? REASONS[change]
      : change === 'none'
        ? 'it names the file'
        : 'the file changed';
  const weight = kind === 'file' && change === 'used' ? 0.5 : BY_CHANGE[change];
  return { file, line, path, name, reason, score: weight * BY_PLACE[place] };
}

function reasonOf(same: Hit[]): Reason[] {
  const lines = unique(same.map(({ line }) => line)).sort((a, b) => a - b);
  return same.slice(0, 1).map(({ path, name, reason }) => ({ path, name, reason, lines }));
}
