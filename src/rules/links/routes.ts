// A generator may serve a page at an address that its file's name does not give.
import { posix } from 'node:path';
import { formatOf } from '../../documents/formats';
import { mapLimited, remember } from '../../support/collections';
import { isWithin, relativeFrom, withoutExtension } from '../../support/paths';
import type { Scene } from '../rule';
import type { Site } from './sites';

const routesBySite = new WeakMap<Site, Promise<string[]>>();

/** Going by the ends of routes, since where a site starts is not known. */
export async function mayBeServed(written: string, site: Site, scene: Scene): Promise<boolean> {
  if (site.generator !== 'Docusaurus' && !site.isOpen) return false;
  const routes = await remember(routesBySite, site, () => otherRoutesIn(site, scene));
  const route = posix.join('/', written).replace(/\/$|\.html?$/, '');
  // A rewrite takes folders off the start of a route, and a base path adds some.
  const mayBeShorter = site.isOpen === true || !written.startsWith('/');
  return routes.some((other) => (mayBeShorter && other.endsWith(route)) || (!site.isOpen && route.endsWith(other)));
}

async function otherRoutesIn({ root, isOpen }: Site, { tree, outlineOf }: Scene): Promise<string[]> {
  const pages = [...tree.files.keys()].filter((path) => isWithin(root, path) && formatOf(path) !== undefined);
  const routes = await mapLimited(pages, 64, async (page) => {
    const own = `/${withoutExtension(relativeFrom(root, page))}`;
    // Docusaurus drops the numbers that order files and folders.
    const unnumbered = isOpen ? own : own.replace(/\/\d+[._-]+/g, '/');
    const slug = isOpen ? undefined : (await outlineOf(page))?.slug;
    const route = slug === undefined ? unnumbered : posix.resolve(posix.dirname(unnumbered), slug);
    return isOpen || route !== own ? [route.replace(/\/(?:index|readme)$/i, '')] : [];
  });
  return routes.flat().filter((route) => route.length > 1);
}
