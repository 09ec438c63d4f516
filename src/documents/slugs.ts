// How each renderer turns headings into anchors.
import { slug } from 'github-slugger';

export type SlugStyle = 'github' | 'mkdocs' | 'vitepress' | 'mdbook';

const SLUGGERS: Record<SlugStyle, (heading: string) => string> = {
  github: (heading) => slug(heading),
  // https://python-markdown.github.io/extensions/toc/
  mkdocs: (heading) =>
    heading
      .normalize('NFKD')
      .replace(/[^\w \t\n-]/g, '')
      .trim()
      .toLowerCase()
      .replace(/[-\s]+/g, '-'),
  // https://vitepress.dev/guide/markdown#header-anchors
  vitepress: (heading) =>
    heading
      .normalize('NFKD')
      .replace(/[\u0300-\u036f]/g, '')
      .split(/[\s!-/:-@[-`{-~“”‘’]+/)
      .filter(Boolean)
      .join('-')
      .replace(/^(?=\d)/, '_')
      .toLowerCase(),
  // https://rust-lang.github.io/mdBook/format/markdown.html
  mdbook: (heading) =>
    heading
      .trim()
      .replace(/[^\p{Alphabetic}\p{N}\s_-]/gu, '')
      .replace(/\s/g, '-')
      .toLowerCase(),
};

export const SLUG_STYLES = Object.keys(SLUGGERS) as SlugStyle[];

/** One anchor for each heading; a repeated one gets a number. */
export function slugsOf(headings: readonly string[], style: SlugStyle): string[] {
  const repeats = new Map<string, number>();
  return headings.map((heading) => {
    const base = SLUGGERS[style](heading);
    let anchor = base;
    while (repeats.has(anchor) || (anchor === '' && style === 'mkdocs')) {
      const count = (repeats.get(base) ?? 0) + 1;
      repeats.set(base, count);
      anchor = `${base}${style === 'mkdocs' ? '_' : '-'}${count}`;
    }
    repeats.set(anchor, 0);
    return anchor;
  });
}
