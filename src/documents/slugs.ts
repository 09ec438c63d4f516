// How each renderer turns headings into anchors.
import { slug } from 'github-slugger';

export type SlugStyle =
  | 'github'
  | 'gitlab'
  | 'gitea'
  | 'bitbucket'
  | 'azure'
  | 'mkdocs'
  | 'vitepress'
  | 'mdbook'
  | 'docsify'
  | 'zola'
  | 'obsidian'
  | 'docutils'
  | 'asciidoc';

const wordsOf = (heading: string, pattern: RegExp): string[] => heading.toLowerCase().match(pattern) ?? [];
const withoutAccents = (heading: string): string => heading.normalize('NFKD').replace(/[\u0300-\u036f]/g, '');

const SLUGGERS: Record<SlugStyle, (heading: string) => string> = {
  github: (heading) => slug(heading),
  // Before version 17, GitLab joined runs of hyphens, and put a word before a number.
  gitlab: (heading) =>
    slug(heading)
      .replace(/-{2,}/g, '-')
      .replace(/^(?=\d+$)/, 'anchor-'),
  gitea: (heading) => wordsOf(heading, /[\p{L}\p{N}_]+/gu).join('-'),
  bitbucket: (heading) => `markdown-header-${SLUGGERS.mkdocs(heading)}`,
  // https://learn.microsoft.com/en-us/azure/devops/project/wiki/markdown-guidance
  azure: (heading) => heading.trim().toLowerCase().replace(/\s/g, '-'),
  // https://github.com/docsifyjs/docsify/blob/develop/src/core/render/slugify.js
  docsify: (heading) =>
    heading
      .trim()
      .toLowerCase()
      .replace(/[\u2000-\u206f!-,./:-@[-^`{-~]/g, '')
      .replace(/[\s-]+/g, '-')
      .replace(/^(?=\d)/, '_'),
  // https://www.getzola.org/documentation/content/linking/
  zola: (heading) => wordsOf(withoutAccents(heading), /[a-z\d]+/g).join('-'),
  // Obsidian links to a heading by its words.
  obsidian: (heading) => wordsOf(heading, /[\p{L}\p{N}]+/gu).join(' '),
  // https://docutils.sourceforge.io/docs/ref/rst/directives.html#identifier-normalization
  docutils: (heading) => SLUGGERS.zola(heading).replace(/^[\d-]+/, ''),
  // https://docs.asciidoctor.org/asciidoc/latest/sections/auto-ids/
  asciidoc: (heading) => `_${wordsOf(heading.replace(/[^\p{L}\p{N}_ .-]/gu, ''), /[\p{L}\p{N}]+/gu).join('_')}`,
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

export function slugOf(heading: string, style: SlugStyle): string {
  return SLUGGERS[style](heading);
}

/** One anchor for each heading; a repeated one gets a number. */
export function slugsOf(headings: readonly string[], style: SlugStyle): string[] {
  const repeats = new Map<string, number>();
  return headings.map((heading) => {
    const base = SLUGGERS[style](heading);
    let anchor = base;
    while (repeats.has(anchor) || (anchor === '' && style === 'mkdocs')) {
      const count = (repeats.get(base) ?? 0) + 1;
      repeats.set(base, count);
      anchor =
        style === 'asciidoc'
          ? `${base}_${count + 1}`
          : `${base}${style === 'mkdocs' || style === 'bitbucket' ? '_' : '-'}${count}`;
    }
    repeats.set(anchor, 0);
    return anchor;
  });
}
