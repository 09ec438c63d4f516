// https://docusaurus.io/docs/api/docusaurus-config
import type { Generator, Pages } from './generator';

export const docusaurus: Generator = {
  name: 'Docusaurus',
  config: /docusaurus\.config\.\w+/,
  pagesOf({ text, setting }) {
    const paths = [...text.matchAll(/\bpath: *["']([^"'\n]+)/g)].map(([, path = '']) => path);
    const url = setting(/\burl: *["'](http[^"'\n]+?)\/?["']/)?.concat(setting(/\bbaseUrl: *["']([^"'\n]+)/) ?? '');
    const pagesIn = (root: string): Pages => ({ root, url, slugs: 'github', renamesPages: true, startsAtRoot: true });
    // A translation's links may lead to pages that only the original has.
    return [...['docs', 'src/pages', ...paths].map(pagesIn), { root: 'i18n', isLenient: true, servesFolders: true }];
  },
};
