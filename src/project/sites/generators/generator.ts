import type { SlugStyle } from '../../../documents/slugs';

/** How a generator reads the links of the pages in one folder. */
export interface Pages {
  /** The folder, from that of the configuration. */
  root: string;
  /** Absent if it is not known how anchors are made. */
  slugs?: SlugStyle;
  /** Further folders in which it looks for a file to include. */
  includeFolders?: string[];
  /** Where it is published. */
  url?: string;
  /** Plugins may add pages, or find them elsewhere. */
  isOpen?: boolean;
  /** How it finds a link's page is not known well enough to call a new link wrong. */
  isLenient?: boolean;
  /** `a/b.md` is served as `a/b/`. */
  servesFolders?: boolean;
  /** A page's front matter, or a number before its name, changes its address. */
  renamesPages?: boolean;
  /** A page may be served without the first folders of its path. */
  dropsFolders?: boolean;
  /** A relative link may also start from the root. */
  startsAtRoot?: boolean;
  /** A link may give only a file's name, in any folder. */
  findsByName?: boolean;
  /** An id in one page can be reached from every other. */
  sharesAnchors?: boolean;
  /** The same files are as often read on the forge. */
  isReadOnForge?: boolean;
}

export interface Config {
  name: string;
  text: string;
  /** It lies at the top of the repository. */
  isAtTop: boolean;
  /** The first group of a pattern in its text. */
  setting: (pattern: RegExp) => string | undefined;
  has: (path: string) => boolean;
}

export interface Generator {
  name: string;
  /** Matches the path of its configuration, from the site's folder on. */
  config: RegExp;
  /** None if the file turns out to be another tool's. */
  pagesOf(config: Config): Pages[];
}
