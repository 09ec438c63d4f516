// Without a range: each section of a doc beside the code that it names.
import type { Page } from '../../audit/check';
import { timelineOf } from '../../audit/pages';
import { countUpTo, type Doc, type LineRange } from '../../documents/doc';
import type { Workspace } from '../../engine/workspace';
import { isManifest } from '../../project/manifests/dependencies';
import { mayHoldNames } from '../../code/roles';
import { groupBy, mapLimited, unique } from '../../support/collections';
import { definitionsOf, type Spot } from '../definitions';

export interface Section extends LineRange {
  heading: string;
}

export interface Pairing extends Section {
  file: string;
  code: Spot[];
  /** Commits to that code since the doc last changed. */
  staleness: number;
}

const NAME_RULES = ['symbol', 'flag', 'env', 'config-key', 'import'] as const;

export function sectionAt({ headings, lines }: Doc, line: number): Section {
  const next = countUpTo(headings, line);
  const own = headings[next - 1];
  return {
    heading: own?.text.trim() ?? '',
    first: own?.line ?? 1,
    last: (headings[next]?.line ?? lines.length + 1) - 1,
  };
}

/** Most stale first. A section that names no code is left out. */
export async function pairSections(workspace: Workspace, pages: Page[]): Promise<Pairing[]> {
  const { tree, checkContext } = workspace;
  const timeline = await timelineOf(workspace);
  const byPage = await mapLimited(pages, 16, async ({ path, entry, doc, held }) => {
    const mentions = held.flatMap(({ line, text, target }): (Spot & { at: number })[] => {
      if (
        target === undefined ||
        tree.files.get(target)?.kind !== 'file' ||
        !mayHoldNames(target) ||
        target.endsWith('.svg')
      )
        return [];
      const cited = /(?::|#L)(\d+)/.exec(text)?.[1];
      return [{ at: line, file: target, ...(cited !== undefined && { line: Number(cited) }) }];
    });
    const { claims } = await checkContext.store.facts(tree, path, entry);
    for (const { text, line } of NAME_RULES.flatMap((rule) => claims[rule] ?? []))
      for (const spot of await definitionsOf(tree, text)) mentions.push({ ...spot, at: line });

    return [...groupBy(mentions, ({ at }) => sectionAt(doc, at).first)].map(([first, own]): Pairing => {
      const code = [...new Map(own.map(({ file, line }) => [`${file}:${line ?? ''}`, { file, line }])).values()];
      const files = unique(code.map(({ file }) => file)).filter((file) => !isManifest(file));
      const staleness = Math.max(0, ...files.map((file) => timeline?.commitsSince(path, file) ?? 0));
      return { file: path, ...sectionAt(doc, first), code, staleness };
    });
  });
  return byPage.flat().sort((a, b) => b.staleness - a.staleness || (a.file === b.file ? a.first - b.first : 0));
}
