// https://docsify.js.org/#/configuration
import type { Generator } from './generator';

export const docsify: Generator = {
  name: 'docsify',
  config: /_sidebar\.md|(?<=^|^docs?\/)index\.html/,
  pagesOf: ({ name, text }) =>
    name === 'index.html' && !text.includes('docsify')
      ? []
      : [
          {
            root: '',
            slugs: 'docsify',
            startsAtRoot: true,
            isReadOnForge: true,
            isOpen: /\b(?:alias|basePath):/.test(text),
          },
        ],
};
