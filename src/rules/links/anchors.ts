// The anchors that a doc offers.
import type { Outline } from '../../documents/outline';
import { SLUG_STYLES, slugOf, slugsOf, type SlugStyle } from '../../documents/slugs';
import type { Snapshot } from '../../snapshot/snapshot';
import { remember } from '../../support/collections';
import { forgeStylesOf } from '../../project/sites/forge';

const OWN_ID = /\s\{(?::|\/\*)? *#([^\s{}*]+)(?:[\s*][^{}]*)?\}\s*$/;
const cache = new WeakMap<Outline, Map<string, unknown>>();

/** Works something out once for each outline, however many links ask. */
export function perOutline<T>(outline: Outline, key: string, compute: () => T): T {
  return remember(
    remember(cache, outline, () => new Map()),
    key,
    compute,
  ) as T;
}

/** The anchor of each heading. */
export function headingAnchors(outline: Outline, style: SlugStyle): string[] {
  return perOutline(outline, `headings ${style}`, () => {
    const slugs = slugsOf(
      outline.headings.map(({ text }) => text),
      style,
    );
    return outline.headings.map(({ text }, at) => OWN_ID.exec(text)?.[1] ?? slugs[at] ?? '');
  });
}

function anchorsOf(outline: Outline, style: SlugStyle): Set<string> {
  return perOutline(outline, style, () => {
    const texts = outline.headings.map(({ text }) => text.normalize('NFC'));
    // Renderers differ on the space that a tag leaves, and on emoji codes and attribute lists.
    const readings = [texts, texts.map((text) => text.trim())];
    if (style !== 'github')
      readings.push(texts.map((text) => text.replace(/:[a-z_+-]+:|\s\{[^{}]*\}\s*$/g, '').trim()));
    // A generator may know a label that the doc does not define.
    if (texts.some((text) => text.includes('][')))
      readings.push(texts.map((text) => text.replace(/\]\[[^[\]]*\]/g, ']')));
    const ids = outline.ids.map((id) => id.normalize('NFC'));
    return new Set([
      ...ids,
      ...(style === 'docutils' ? ids.map((id) => slugOf(id, style)) : []),
      ...readings.flatMap((all) => slugsOf(all, style)),
    ]);
  });
}

/** Without a style, whether any renderer would make the anchor. */
export function hasAnchor(outline: Outline, fragment: string, style: SlugStyle | undefined): boolean {
  if (style === undefined) return SLUG_STYLES.some((each) => each !== 'obsidian' && hasAnchor(outline, fragment, each));
  // Obsidian writes a path of headings: #Chapter#Section
  return (
    anchorsOf(outline, style).has(fragment) ||
    (style === 'obsidian' && anchorsOf(outline, style).has(slugOf(fragment.split('#').at(-1) ?? '', style)))
  );
}

/** Forges ignore the case of a fragment, and their own prefix. */
export function isOnForge(outline: Outline, fragment: string, tree: Snapshot): boolean {
  const wanted = fragment.replace(/^user-content-/, '').toLowerCase();
  const ids = perOutline(outline, 'ids', () => new Set(outline.ids.flatMap((id) => [id, id.toLowerCase()])));
  return forgeStylesOf(tree).some((style) => hasAnchor(outline, wanted, style)) || ids.has(wanted) || ids.has(fragment);
}
