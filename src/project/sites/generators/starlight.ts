// https://starlight.astro.build/guides/authoring-content/
import type { Generator } from './generator';

export const starlight: Generator = {
  name: 'Starlight',
  config: /astro\.config\.\w+/,
  pagesOf({ text, setting }) {
    const url = setting(/\bsite: *["']([^"'\n]+?)\/?["']/)?.concat(setting(/\bbase: *["']([^"'\n]+)/) ?? '');
    const isOpen = /\b(?:locales|plugins):/.test(text);
    return text.includes('@astrojs/starlight')
      ? [{ root: 'src/content/docs', url, slugs: 'github', isOpen, servesFolders: true, renamesPages: true }]
      : [];
  },
};
