// The anchors that a doc offers.
import type { Outline } from '../../documents/outline';
import { SLUG_STYLES, slugsOf, type SlugStyle } from '../../documents/slugs';
import { remember } from '../../support/collections';

const OWN_ID = /\s\{(?::|\/\*)? *#([^\s{}*]+)(?:[\s*][^{}]*)?\}\s*$/;
const cache = new WeakMap<Outline, Map<string, Set<string>>>();

/** The anchor of each heading. */
export function headingAnchors({ headings }: Outline, style: SlugStyle): string[] {
  const slugs = slugsOf(
    headings.map(({ text }) => text),
    style,
  );
  return headings.map(({ text }, at) => OWN_ID.exec(text)?.[1] ?? slugs[at] ?? '');
}

/** Without a style, the anchors that any renderer would make. */
export function anchorsOf(outline: Outline, style: SlugStyle | undefined): Set<string> {
  const byStyle = remember(cache, outline, () => new Map());
  return remember(byStyle, style ?? '', () => {
    const texts = outline.headings.map(({ text }) => text.normalize('NFC'));
    // Renderers differ on the space that a tag leaves, and on emoji codes and attribute lists.
    const readings = [texts, texts.map((text) => text.trim())];
    if (style !== 'github')
      readings.push(texts.map((text) => text.replace(/:[a-z_+-]+:|\s\{[^{}]*\}\s*$/g, '').trim()));
    const slugs = (style ? [style] : SLUG_STYLES).flatMap((each) => readings.flatMap((all) => slugsOf(all, each)));
    return new Set([...outline.ids.map((id) => id.normalize('NFC')), ...slugs]);
  });
}

/** GitHub ignores the case of a fragment, and its own prefix. */
export function isOnGitHub(outline: Outline, fragment: string): boolean {
  const anchors = anchorsOf(outline, 'github');
  const wanted = fragment.replace(/^user-content-/, '').toLowerCase();
  return (
    anchors.has(wanted) || outline.ids.some((id) => [wanted, fragment].includes(id.toLowerCase()) || id === fragment)
  );
}
