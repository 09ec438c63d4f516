// Docs that a generator puts into other docs.
import { formatOf } from '../../documents/formats';
import type { Outline } from '../../documents/outline';
import { perTree } from '../../snapshot/derived';
import { pathsByName } from '../../snapshot/lookalikes';
import { groupBy } from '../../support/collections';
import { folderOf, joinInside, nameOf } from '../../support/paths';
import type { RuleContext } from '../../project/claim';
import type { Site } from '../../project/sites/sites';

const MOST_INCLUDED = 200;

/** The docs that a generator puts into a page, at any depth. `undefined` stands for one that cannot be found. */
export async function includedIn(page: string, context: RuleContext, site?: Site): Promise<(Outline | undefined)[]> {
  const outlines: (Outline | undefined)[] = [];
  const paths = new Set([page]);
  for (const path of paths) {
    const outline = await context.outlineOf(path);
    if (path !== page) outlines.push(outline);
    for (const name of outline?.includes ?? []) {
      const readings = [folderOf(path), site?.home ?? '', site?.root ?? ''].map((base) => joinInside(base, name));
      const found = readings.find((reading) => reading !== undefined && context.tree.files.has(reading));
      if (found === undefined || paths.size > MOST_INCLUDED) outlines.push(undefined);
      else paths.add(found);
    }
  }
  return outlines;
}

const docsByFolder = perTree((tree) => groupBy([...tree.files.keys()].filter(formatOf), folderOf));

/** A page that includes the doc, and from whose folder the link holds. */
export async function includerFor(written: string, { tree, doc, outlineOf }: RuleContext): Promise<string | undefined> {
  if (written.startsWith('/') || !pathsByName(tree).has(nameOf(written))) return undefined;
  const isDoc = (page: string, name: string): boolean =>
    joinInside(folderOf(page), name) === doc || `/${doc}`.endsWith(`/${name.replace(/^\.?\//, '')}`);
  const pages = [...docsByFolder(tree)].flatMap(([folder, docs]) =>
    tree.files.has(joinInside(folder, written) ?? '') ? docs : [],
  );
  for (const page of pages.slice(0, MOST_INCLUDED))
    if ((await outlineOf(page))?.includes?.some((name) => isDoc(page, name))) return page;
  return undefined;
}

/** By its name, it is a part of other pages, whose anchors it may use. */
export function isPartial(doc: string): boolean {
  return /(?:^|\/)_*(?:includes?|snippets|partials|fragments|reusables)\/|(?:^|\/)_(?!index|[sS]idebar)[^/]+$/.test(
    doc,
  );
}
