// https://vitepress.dev/reference/site-config
import type { Generator } from './generator';

export const vitepress: Generator = {
  name: 'VitePress',
  config: /\.vitepress\/config(?:\/index)?\.\w+/,
  pagesOf: ({ text, setting }) => [
    {
      root: setting(/\bsrcDir: *["']([^"'\n]*)/) ?? '',
      slugs: /\bslugify\b/.test(text) ? undefined : 'vitepress',
      url: setting(/\bhostname: *["']([^"'\n]+)/),
      isOpen: /\brewrites\b/.test(text),
      dropsFolders: /\brewrites\b/.test(text),
    },
  ],
};
