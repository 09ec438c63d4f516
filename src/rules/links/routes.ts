// A generator may serve a page at an address that its file's name does not give.
import { posix } from 'node:path';
import { formatOf } from '../../documents/formats';
import { textOf } from '../../snapshot/derived';
import { mapLimited, remember } from '../../support/collections';
import { childOf, isWithin, relativeFrom, withoutExtension } from '../../support/paths';
import { escapeRegExp } from '../../support/words';
import type { RuleContext } from '../../project/claim';
import type { Site } from '../../project/sites/sites';

const REDIRECT_FILES = ['_redirects', 'netlify.toml', 'vercel.json'];

const routesBySite = new WeakMap<Site, Promise<string[]>>();

/** Going by the ends of routes, since where a site starts is not known. */
export async function mayBeServed(written: string, site: Site, context: RuleContext): Promise<boolean> {
  if (await mayBeRedirected(written, site, context)) return true;
  if (!site.renamesPages && !site.dropsFolders) return false;
  const routes = await remember(routesBySite, site, () => otherRoutesIn(site, context));
  const route = posix.join('/', written).replace(/\/$|\.html?$/, '');
  // A rewrite takes folders off the start of a route, and a base path adds some.
  const mayBeShorter = site.dropsFolders === true || !written.startsWith('/');
  return routes.some(
    (other) => (mayBeShorter && other.endsWith(route)) || (!site.dropsFolders && route.endsWith(other)),
  );
}

/** Redirects are listed in the configuration or in a host's file. A plugin for agents serves each page's source too. */
async function mayBeRedirected(
  written: string,
  { home, root, config = '' }: Site,
  { tree, doc }: RuleContext,
): Promise<boolean> {
  const route = written.replace(/^[./]+/, '').replace(/\/$|\.(?:html?|md)$/, '');
  const hosts = [home, root, childOf(root, 'public'), childOf(home, 'static')].flatMap((folder) =>
    REDIRECT_FILES.map((name) => childOf(folder, name)),
  );
  const texts = await Promise.all(
    [config, ...hosts].filter((path) => path !== doc && tree.files.has(path)).map((path) => textOf(tree, path)),
  );
  const lists = texts.map((text = '', at) =>
    at === 0 && doc !== config ? (/redirect[^]*?(?=\nnav:|$)/i.exec(text)?.[0] ?? '') : text,
  );
  const source = new RegExp(String.raw`(?<![\w-])${escapeRegExp(route)}(?![\w-])`);
  return (
    (route !== '' && lists.some((text) => source.test(text))) ||
    (written.endsWith('.md') && doc !== config && /llms/i.test(texts[0] ?? ''))
  );
}

async function otherRoutesIn({ root, dropsFolders }: Site, { tree, outlineOf }: RuleContext): Promise<string[]> {
  const pages = [...tree.files.keys()].filter((path) => isWithin(root, path) && formatOf(path) !== undefined);
  const routes = await mapLimited(pages, 64, async (page) => {
    const own = `/${withoutExtension(relativeFrom(root, page))}`;
    // Docusaurus drops the numbers that order files and folders.
    const unnumbered = dropsFolders ? own : own.replace(/\/\d+[._-]+/g, '/');
    const slug = dropsFolders ? undefined : (await outlineOf(page))?.slug;
    const route = slug === undefined ? unnumbered : posix.resolve(posix.dirname(unnumbered), slug);
    return dropsFolders || route !== own ? [route.replace(/\/(?:index|readme)$/i, '')] : [];
  });
  return routes.flat().filter((route) => route.length > 1);
}
