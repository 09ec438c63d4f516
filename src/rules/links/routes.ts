// A generator may serve a page at an address that its file's name does not give.
import { formatOf } from '../../documents/formats';
import { mapLimited, remember } from '../../support/collections';
import { isWithin, nameOf, withoutExtension } from '../../support/paths';
import type { Scene } from '../rule';
import type { Site } from './sites';

const namesBySite = new WeakMap<Site, Promise<Set<string>>>();

/** Going by the last part of the route. */
export async function mayBeServed(route: string, site: Site, scene: Scene): Promise<boolean> {
  if (site.generator !== 'Docusaurus' && !site.isOpen) return false;
  const names = await remember(namesBySite, site, () => otherNamesIn(site, scene));
  return names.has(nameOf(route.replace(/\/$|\.html?$/, '')));
}

async function otherNamesIn({ root, isOpen }: Site, { tree, outlineOf }: Scene): Promise<Set<string>> {
  const pages = [...tree.files.keys()].filter((path) => isWithin(root, path) && formatOf(path) !== undefined);
  const names = await mapLimited(pages, 64, async (page) => {
    const name = withoutExtension(nameOf(page));
    if (isOpen) return [name];
    // Docusaurus drops the numbers that order files and folders.
    const unnumbered = /(?:^|\/)\d+[._-]/.test(page) ? page.split('/').slice(-2) : [];
    const slug = (await outlineOf(page))?.slug;
    return [
      ...unnumbered.map((part) => withoutExtension(part.replace(/^\d+[._-]+/, ''))),
      ...(slug ? [nameOf(slug)] : []),
    ];
  });
  return new Set(names.flat());
}
