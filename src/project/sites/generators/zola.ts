// https://www.getzola.org/documentation/getting-started/configuration/
import type { Generator } from './generator';

export const zola: Generator = {
  name: 'Zola',
  config: /(?:config|zola)\.toml/,
  pagesOf({ text, setting, has }) {
    const url = setting(/^base_url *= *["']([^"'\n]*)/m);
    if (url === undefined || !has('content')) return [];
    const slugs = /^(?:\[slugify\]|slugify\.)/m.test(text) ? undefined : 'zola';
    return [{ root: 'content', url, slugs, servesFolders: true, renamesPages: true }];
  },
};
