// https://www.sphinx-doc.org/en/master/usage/configuration.html, and for its Markdown https://myst-parser.readthedocs.io/
import type { Generator } from './generator';

export const sphinx: Generator = {
  name: 'Sphinx',
  config: /conf\.py|_toc\.yml/,
  pagesOf: ({ text, setting }) => [
    {
      root: '',
      url: setting(/^html_baseurl *= *["']([^"'\n]+)/m),
      // Other projects' pages and labels can then be named like its own.
      isOpen: text.includes('intersphinx'),
      isLenient: true,
      sharesAnchors: true,
    },
  ],
};
