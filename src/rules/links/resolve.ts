// From a link's path to the file that a reader gets.
import { formatOf, isAgentFile } from '../../documents/formats';
import { isIgnored } from '../../snapshot/ignored';
import { locate } from '../../snapshot/locate';
import type { Entry } from '../../snapshot/snapshot';
import { isDefined } from '../../support/collections';
import { childOf, extensionOf, folderOf, joinInside, nameOf, withoutExtension } from '../../support/paths';
import type { Scene, Weight } from '../rule';
import { mayBeServed } from './routes';
import { type Site, siteOf } from './sites';
import type { LinkClaim } from './target';

export type Resolution =
  /** `path` is where the link leads, and `real` the same without symlinks. `base` is where it starts. */
  | { state: 'found'; path: string; real: string; entry: Entry; base: string }
  /** Without a `path`, it leaves the repository. `page` is the doc that a site generator would have found. */
  | { state: 'missing'; path?: string; weight: Weight; page?: string }
  | { state: 'unknown' };

const FORGE_PAGE =
  /^(?:-|issues|pulls?|merge_requests|wikis?|releases|tags|actions|discussions|commits?|compare|blob|tree|raw|archive|projects|milestones?|labels|security|graphs|network|pulse|stargazers|contributors|fork|branches|packages|pkgs|workflows|settings|generate|deployments)(?:\/|$)/;
const PAGE_ENDINGS = ['.md', '.mdx', '.rst', '.adoc', '/index.md', '/index.mdx', '/README.md', '/_index.md'];
const STATIC_FOLDERS = ['public', 'static', '.vuepress/public'];

/** The doc's site; for a page whose generator the repository does not show, a stand-in. */
export async function rendererOf({ tree, doc, outlineOf }: Scene): Promise<Site | undefined> {
  const site = await siteOf(tree, doc);
  if (site || !(await outlineOf(doc))?.isPage) return site;
  const root = doc.includes('/') ? doc.slice(0, doc.indexOf('/')) : '';
  return { generator: 'unknown', home: '', root };
}

export async function resolveLink(link: LinkClaim, scene: Scene): Promise<Resolution> {
  const { tree, doc } = scene;
  if (link.path === '') return { state: 'found', path: doc, real: doc, entry: { kind: 'file' }, base: folderOf(doc) };
  const site = await rendererOf(scene);
  const bases = basesOf(link, doc, site);
  for (const base of bases) {
    const path = joinInside(base, link.path);
    for (const candidate of path === undefined ? [] : site ? pagesAt(path, site) : [path]) {
      const found = await locate(tree, candidate);
      if (found.state === 'found')
        return { state: 'found', path: candidate, real: found.path, entry: found.entry, base };
      if (found.state === 'opaque') return { state: 'unknown' };
    }
  }
  const path = joinInside(bases[0] ?? '', link.path);
  if (FORGE_PAGE.test(link.path.replace(/^(?:\.{0,2}\/)+/, '')) && isForgeLink(link, path, doc))
    return { state: 'unknown' };
  if (path !== undefined && (await isIgnored(tree, path))) return { state: 'unknown' };
  if (site && isRoute(link.path) && (await mayBeServed(link.path, site, scene))) return { state: 'unknown' };
  const page = path === undefined || site ? undefined : pagesAt(path).find((candidate) => tree.files.has(candidate));
  const weight = site ? weightInSite(link, site) : page === undefined ? weightOnForge(link, scene) : 'guess';
  return { state: 'missing', path, weight: link.form === 'unused' ? 'hunch' : weight, page };
}

/** The folders from which the path may start, likeliest first. */
export function basesOf({ path, form }: LinkClaim, doc: string, site: Site | undefined): string[] {
  const own = folderOf(doc);
  if (path.startsWith('/')) {
    if (!site) return [''];
    const statics = [site.root, site.home].flatMap((base) => STATIC_FOLDERS.map((folder) => childOf(base, folder)));
    return [site.root, site.home, folderOf(site.root), ...statics, ''];
  }
  // An agent works from the root, and finds a path from there too.
  if (!site) return isAgentFile(doc) ? [own, ''] : [own];
  if (formatOf(path) !== undefined && form !== 'html') {
    return site.generator === 'Docusaurus' && !path.startsWith('.') ? [own, site.root, site.home] : [own];
  }
  // A browser resolves the rest, from the page's address: `a/b.md` is served as `a/b/`.
  return site.generator === 'MkDocs' || site.generator === 'unknown' ? [own, withoutExtension(doc)] : [own];
}

/** The files that a site may serve at `path`. */
function pagesAt(path: string, site?: Site): string[] {
  if (site?.generator === 'mdBook' && nameOf(path) === 'index.md') return [path, childOf(folderOf(path), 'README.md')];
  if (formatOf(path) !== undefined) return [path];
  const route = path.replace(/\.html?$/, '');
  const pages = PAGE_ENDINGS.map((ending) => (route + ending).replace(/^\//, ''));
  const readme = nameOf(route) === 'index' ? childOf(folderOf(route), 'README.md') : undefined;
  return [...pages, readme, path].filter(isDefined);
}

/** Above the repository lie the forge's own pages. Templates for issues are shown among those. */
function isForgeLink(link: LinkClaim, path: string | undefined, doc: string): boolean {
  return path === undefined || doc.startsWith('.git') || (link.path.startsWith('/') && extensionOf(path) === '');
}

/** It names a page's address, which a redirect or a template may answer, and not a file. */
export function isRoute(path: string): boolean {
  return !/\.(?!html?$)[a-z]\w*$/i.test(path);
}

function weightInSite({ path, form }: LinkClaim, { generator, isOpen }: Site): Weight {
  if (path.startsWith('/') || form === 'html' || isRoute(path) || isOpen || generator === 'unknown') return 'hunch';
  return formatOf(path) === undefined ? 'guess' : 'certain';
}

function weightOnForge({ path, form }: LinkClaim, { tree, doc }: Scene): Weight {
  const [top = '', ...rest] = path.replace(/^\//, '').split('/');
  const isGrounded = top.startsWith('.') || (rest.length > 0 && tree.entry(top) !== undefined);
  const isDoc = formatOf(path) !== undefined;
  if (form === 'mention') return isRoute(path) ? 'hunch' : isDoc || isGrounded ? 'certain' : 'guess';
  if (path.startsWith('/') && !isDoc) return !isGrounded ? 'hunch' : isRoute(path) ? 'guess' : 'certain';
  // npm shows a package's README with its links starting at the repository's root.
  const isPackageReadme = /.\/readme\.md$/i.test(doc) && tree.files.has(childOf(folderOf(doc), 'package.json'));
  if (isPackageReadme && tree.entry(joinInside('', path) ?? '/')) return 'guess';
  // A lone word may be a placeholder, and an HTML page may be built. `LICENSE` and `Makefile` are neither.
  const isLoneWord = /^[^./]+$/.test(path) && !/^(?:[A-Z]{4,}|\w+file)$/.test(path);
  return isLoneWord || /\.html?$/.test(path) ? 'guess' : 'certain';
}
