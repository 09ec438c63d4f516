// What several checks ask of a doc's text.
import { proseOf } from '../documents/context';
import type { Doc, Position } from '../documents/doc';
import { remember } from '../support/collections';
import { folderOf, nameOf } from '../support/paths';
import type { Page } from './check';

const wordLists = new WeakMap<Doc, string[]>();

/** Code included, front matter not. Each Chinese or Japanese character counts as one. */
export function wordsOf(doc: Doc): string[] {
  return remember(
    wordLists,
    doc,
    () =>
      doc.text
        .slice(doc.frontMatter.length)
        .match(/[\u3040-\u30ff\u4e00-\u9fff]|[^\s\u3040-\u30ff\u4e00-\u9fff]+/g)
        ?.filter((word) => /[\p{L}\p{N}]/u.test(word)) ?? [],
  );
}

/** Matches outside code blocks; without `withCode`, outside code spans and link targets too. */
export function matchesIn(
  { passages }: Doc,
  pattern: RegExp,
  withCode = false,
): (Position & { claim: string; match: RegExpExecArray })[] {
  return passages.flatMap((passage) =>
    [...(withCode ? passage.text : proseOf(passage)).matchAll(pattern)].map((match) => ({
      ...passage.positionAt(match.index),
      claim: match[0],
      match,
    })),
  );
}

export function isMainReadme(path: string): boolean {
  return /^(?:\.github\/)?readme\.\w+$/i.test(path);
}

/** An agent file below the root describes the module in its folder. */
export function isModuleDoc({ path }: Page): boolean {
  return /^(?:claude|agents)\.md$/i.test(nameOf(path)) && folderOf(path) !== '' && !path.startsWith('.');
}

/** Docs that tools find by their place or name. */
export function isFoundByName({ path, doc }: Page): boolean {
  const names =
    /^(?:readme|_?index|summary|_sidebar|404|licen[cs]e|copying|notice|contributing|security|code[_-]of[_-]conduct|governance|support|authors|maintainers|llms(?:-full)?)[._-]/i;
  return doc.isAgentFile || /(?:^|\/)[._]/.test(path) || names.test(nameOf(path));
}
