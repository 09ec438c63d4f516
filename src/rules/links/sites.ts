// Which site generator, if any, renders a doc. That decides what its links mean.
import type { SlugStyle } from '../../documents/slugs';
import { standingOf } from '../../documents/standing';
import { perTree, textOf } from '../../snapshot/derived';
import type { Snapshot } from '../../snapshot/snapshot';
import { isDefined } from '../../support/collections';
import { childOf, folderOf, isWithin, joinInside, nameOf } from '../../support/paths';
import { isSiteConfig } from './site-configs';

export interface Site {
  generator: 'MkDocs' | 'Docusaurus' | 'VitePress' | 'mdBook' | 'unknown';
  /** The folder of its configuration. */
  home: string;
  /** The folder of its pages. */
  root: string;
  /** Absent if it is not known how anchors are made. */
  slugs?: SlugStyle;
  /** Plugins may add pages, or find them elsewhere. */
  isOpen?: boolean;
}

const PAGE_FOLDERS = ['docs', 'doc', 'content', 'pages', 'site', 'src/content', 'src/pages', '_docs', '_pages'];
const PAGE_PLUGINS =
  /^INHERIT:|^hooks:|- +(?:gen-files|i18n|monorepo|multirepo|simple|same-dir|autolinks|ezlinks|roamlinks|api-autonav)\b/m;

/** Innermost first, and of two with the same pages, the one that we know. */
export const sitesIn = perTree(async (tree): Promise<Site[]> => {
  const configs = [...tree.files.keys()].filter((path) => isSiteConfig(path) && standingOf(path) !== 'foreign');
  const sites = await Promise.all(configs.sort().map((path) => sitesOf(tree, path)));
  const rank = ({ generator }: Site): number => Number(generator === 'unknown');
  return sites.flat().sort((a, b) => b.root.length - a.root.length || rank(a) - rank(b));
});

export const siteOf = perTree(async (tree, doc): Promise<Site | undefined> => {
  const site = (await sitesIn(tree)).find(({ root }) => isWithin(root, doc));
  // Beside the configuration, these tell about the site and are no part of it.
  const isAbout = folderOf(doc) === site?.home && /^(?:readme|contributing|agents|claude)\./i.test(nameOf(doc));
  return (isAbout && site.home === '') || doc.startsWith('.') ? undefined : site;
});

async function sitesOf(tree: Snapshot, config: string): Promise<Site[]> {
  const name = nameOf(config);
  const home = folderOf(config.replace(/(\.v\w+press)\/.*/, '$1'));
  const setting = async (pattern: RegExp): Promise<string | undefined> =>
    pattern.exec((await textOf(tree, config)) ?? '')?.[1];
  const at = (folders: string[], site: Omit<Site, 'home' | 'root'>): Site[] =>
    folders
      .map((folder) => joinInside(home, folder))
      .filter(isDefined)
      .map((root) => ({ ...site, home, root }));

  if (name.startsWith('mkdocs.')) {
    const isOpen = PAGE_PLUGINS.test((await textOf(tree, config)) ?? '');
    const slugs = (await setting(/^[ \t]*(slugify|separator|INHERIT):/m)) === undefined ? 'mkdocs' : undefined;
    const root = (await setting(/^docs_dir: *["']?([^\s"'#]+)/m)) ?? 'docs';
    return at([root], { generator: 'MkDocs', slugs, isOpen });
  }
  if (name === 'book.toml') {
    return at([(await setting(/^src *= *["']([^"'\n]*)/m)) ?? 'src'], { generator: 'mdBook', slugs: 'mdbook' });
  }
  if (config.includes('.vitepress/')) {
    const root = (await setting(/\bsrcDir: *["']([^"'\n]*)/)) ?? '';
    const slugs = (await setting(/\b(slugify)\b/)) === undefined ? 'vitepress' : undefined;
    return at([root], { generator: 'VitePress', slugs, isOpen: (await setting(/\b(rewrites)\b/)) !== undefined });
  }
  if (name.startsWith('docusaurus.')) {
    const paths = [...((await textOf(tree, config)) ?? '').matchAll(/\bpath: *["']([^"'\n]+)/g)];
    const roots = ['docs', 'src/pages', ...paths.map(([, path = '']) => path)];
    return [...at(roots, { generator: 'Docusaurus', slugs: 'github' }), ...at(['i18n'], { generator: 'unknown' })];
  }
  if (name === 'config.toml' && !tree.entry(childOf(home, 'content'))) return [];
  // At the top of a repository, a web framework renders only some folders; Jekyll and GitBook render all.
  const ownsAll = home !== '' || /^(?:_config|_sidebar|_quarto|\.gitbook|book|mint|docs|conf)\./i.test(name);
  return at(ownsAll ? [''] : PAGE_FOLDERS, { generator: 'unknown' });
}
