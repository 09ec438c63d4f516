// https://rust-lang.github.io/mdBook/format/configuration/general.html
import type { Generator } from './generator';

export const mdbook: Generator = {
  name: 'mdBook',
  config: /book\.toml/,
  pagesOf: ({ setting }) => [
    { root: setting(/^src *= *["']([^"'\n]*)/m) ?? 'src', slugs: 'mdbook', url: setting(/^cname *= *["']([^"'\n]+)/m) },
  ],
};
