import { matchesOf } from '../support/collections';
import type { Doc, Heading } from './doc';

/** What a link into a doc can point at. */
export interface Outline {
  headings: Heading[];
  /** Anchors that the author set. */
  ids: string[];
  /** A renderer adds text from elsewhere, whose anchors are not listed here. */
  isOpen: boolean;
  /** The other docs that it takes in, as it names them. */
  includes?: string[];
  /** The address, or the last part of it, that its front matter asks for. */
  slug?: string;
  /** It is written for a site generator, even if this repository shows none. */
  isPage: boolean;
}

const ATTRIBUTE_ID = /\{(?::|\/\*)? *(?:\.[\w-]+ +){0,4}#([^\s{}*]+)[^{}\n]{0,200}\}/g;
const INCLUDE =
  /^[ \t]*(?:--8<--|::: +[\w.]+\.\w+|\{%|\{!|\{\{[<%]|\{\{ *\w[^\n]{0,200}\}\}[ \t]*$|import .{0,200} from ['"])|^[ \t]*\{\{#(?:rustdoc_)?include .{0,200}\.md/m;
const DOC_INCLUDE =
  /^[ \t]{0,40}(?:--8<--|\{!|\{%-? ?include|\{\{#include|@include|import ).{0,100}?(?<![\w@./-])([\w@./-]{1,200}\.mdx?)\b/gm;
const PAGE_KEY = /^(?:layout|slug|permalink|sidebar\w*|nav_order|weight|eleventy\w+|linkTitle|redirect_from) *[:=]/m;

export function outlineOf(doc: Doc): Outline {
  const ids = [...doc.ids];
  if (doc.text.includes('{')) {
    for (const { text } of doc.passages) for (const [, id = ''] of text.matchAll(ATTRIBUTE_ID)) ids.push(id);
  }
  const directives = /\.mdx?\b/.test(doc.text)
    ? [...doc.passages, ...doc.comments].map(({ text }) => text).join('\n')
    : '';
  const includes = matchesOf(directives, DOC_INCLUDE).map(([, name = '']) => name.replace(/^@site\//, ''));
  const isTemplate = doc.headings.some(({ text }) => text.includes('{{'));
  return {
    headings: doc.headings,
    ids,
    isOpen: isTemplate || doc.passages.some(({ text }) => INCLUDE.test(text)) || hasHiddenInclude(doc),
    ...(includes.length > 0 && { includes }),
    slug: (/^slug: *["']?([^\s"']+)/m.exec(doc.frontMatter) ?? /^id: *["']?([^\s"']+)/m.exec(doc.frontMatter))?.[1],
    isPage: !doc.isAgentFile && (doc.format === 'mdx' || PAGE_KEY.test(doc.frontMatter)),
  };
}

function hasHiddenInclude({ comments, codeBlocks, text }: Doc): boolean {
  if (comments.some((comment) => /^[ \t]*@include/.test(comment.text))) return true;
  return text.includes('```{') && codeBlocks.some(({ language }) => /^(?:include|eval-rst)$/.test(language));
}
