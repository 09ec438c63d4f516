// URLs that are written out, in prose or in a command such as `curl`.
import type { Doc } from '../../documents/doc';
import { matchesOf } from '../../support/collections';
import { anyTargetOf, forgeFileOf, type LinkClaim } from './target';

const URL = /https?:\/\/[\w.-]{1,100}\/[\w%@+~./#=?&-]{1,500}/g;

export function bareUrlsIn({ text: whole, lines, links, passages, codeBlocks }: Doc): LinkClaim[] {
  if (!whole.includes('://')) return [];
  const linked = new Set(links.map(({ line, column }) => `${line}:${column}`));
  const inProse = passages.flatMap((passage) =>
    passage.text.includes('://')
      ? matchesOf(passage.text, URL).map(({ 0: text, index }) => ({
          text,
          ...passage.positionAt(index),
          isCode: false,
        }))
      : [],
  );
  const inCode = codeBlocks.flatMap((block) =>
    block.lines.flatMap(({ text: code, line, column }) =>
      code.includes('://')
        ? matchesOf(code, URL).map(({ 0: text, index }) => ({ text, line, column: column + index, isCode: true }))
        : [],
    ),
  );
  return [...inProse, ...inCode].flatMap(({ text: written, line, column, isCode }) => {
    const text = written.replace(/[.?]{1,3}$/, '');
    // It is a link's target or its text, or it goes on with something to fill in.
    const isPart =
      linked.has(`${line}:${column}`) ||
      /^(?:[$<{*[\p{L}]|\]\()/u.test(lines[line - 1]?.slice(column - 1 + written.length) ?? '');
    const target = isPart || written.endsWith('...') ? undefined : anyTargetOf(text);
    // In code, a site's address is as likely an example's or an API's.
    return target && (!isCode || forgeFileOf(target.host ?? '', target.path))
      ? [{ text, line, column, ...target }]
      : [];
  });
}
