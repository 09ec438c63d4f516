import { alignLines } from '../../documents/line-map';
import type { Outline } from '../../documents/outline';
import type { SlugStyle } from '../../documents/slugs';
import { textOf } from '../../snapshot/derived';
import { nearest } from '../../support/nearest';
import { folderOf, relativeFrom } from '../../support/paths';
import { movedLines } from '../paths/lines';
import type { Advice, Past, Scene } from '../rule';
import { headingAnchors, isOnGitHub } from './anchors';
import { rendererOf } from './resolve';
import { type LinkClaim, linesOf, withFragment, withLines, withPath } from './target';

interface Version {
  outline: Outline;
  lines: string[];
}

export async function mendAnchor(
  link: LinkClaim,
  scene: Scene,
  target: string,
  past?: Past & { target?: string },
): Promise<Advice> {
  const { fragment = '' } = link;
  const lines = linesOf(link);
  if (lines) {
    const moved =
      past?.target === undefined ? undefined : await movedLines(past.tree, past.target, scene.tree, target, lines);
    return moved ? { suggestion: withLines(link, moved), isCertain: true } : {};
  }
  const site = await rendererOf(scene);
  const style = site?.slugs ?? 'github';
  const now = await versionOf(scene, target);
  if (!now) return {};
  const anchors = headingAnchors(now.outline, style);
  const then = past?.target === undefined ? undefined : await versionOf(past, past.target);
  const renamed = then && successorOf(fragment, then, now, style);
  if (renamed) {
    const isCertain = renamed.isCertain && (!site || site.slugs !== undefined);
    return {
      details: [`The heading is now "${now.outline.headings[renamed.at]?.text.trim() ?? ''}".`],
      suggestion: withFragment(link, anchors[renamed.at] ?? ''),
      isCertain,
    };
  }
  const offered = [...anchors, ...now.outline.ids];
  const recased = offered.filter((anchor) => anchor.toLowerCase() === fragment.toLowerCase());
  if (recased.length === 1) return { suggestion: withFragment(link, recased[0] ?? ''), isCertain: true };
  const home = past && (await newHome(fragment, scene, past));
  if (home !== undefined) return { suggestion: withPath(link, relativeFrom(folderOf(scene.doc), home)) };
  const similar = await nearest(fragment, offered);
  return similar === undefined ? {} : { suggestion: withFragment(link, similar) };
}

async function versionOf(scene: Scene, path: string): Promise<Version | undefined> {
  const [outline, text] = await Promise.all([scene.outlineOf(path), textOf(scene.tree, path)]);
  return outline && text !== undefined ? { outline, lines: text.split('\n') } : undefined;
}

/** The heading that took the old one's place. It is the same section if the text below it starts the same. */
function successorOf(
  fragment: string,
  then: Version,
  now: Version,
  style: SlugStyle,
): { at: number; isCertain: boolean } | undefined {
  const old = then.outline.headings[headingAnchors(then.outline, style).indexOf(fragment.toLowerCase())];
  const stretch = old && alignLines(then.lines, now.lines).find(({ oldEnd }) => old.line <= oldEnd);
  if (!stretch) return undefined;
  const opening = openingOf(then, old.line);
  const candidates = [...now.outline.headings.entries()].filter(([, { line }]) =>
    stretch.isSame
      ? line - stretch.newStart === old.line - stretch.oldStart
      : stretch.newStart < line && line <= stretch.newEnd,
  );
  const sameText = candidates.filter(([, { line }]) => openingOf(now, line) === opening);
  const rivals = then.outline.headings.filter(
    ({ line }) =>
      !stretch.isSame && stretch.oldStart < line && line <= stretch.oldEnd && openingOf(then, line) === opening,
  );
  const at = (sameText.length === 1 ? sameText : candidates.length === 1 ? candidates : [])[0]?.[0];
  return at === undefined ? undefined : { at, isCertain: sameText.length === 1 && rivals.length <= 1 };
}

/** The first lines of text below a heading; where the next heading follows at once, that one. */
function openingOf({ lines, outline }: Version, line: number): string {
  const next = outline.headings.find((heading) => heading.line > line)?.line ?? Infinity;
  const isText = (text: string): boolean => /[^\s=-]/.test(text) && !/^\s*(?:```|~~~|<a )/.test(text);
  const own = lines.slice(line, Math.min(next - 1, line + 12)).filter(isText);
  return own.length > 0 ? own.slice(0, 3).join('\n') : (lines[next - 1] ?? '');
}

/** The doc into which the same change put the anchor. */
async function newHome(fragment: string, scene: Scene, past: Past): Promise<string | undefined> {
  const docs = past.change.files.filter(({ path, after }) => after && path.endsWith('.md') && path !== scene.doc);
  for (const { path, oldPath } of docs.slice(0, 100)) {
    const [now, then] = await Promise.all([scene.outlineOf(path), past.outlineOf(oldPath)]);
    if (now && isOnGitHub(now, fragment) && !(then && isOnGitHub(then, fragment))) return path;
  }
  return undefined;
}
