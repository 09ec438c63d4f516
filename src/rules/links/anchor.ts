import { formatOf } from '../../documents/formats';
import { isDefined } from '../../support/collections';
import { childOf, extensionOf, folderOf, joinInside, nameOf } from '../../support/paths';
import { verifyLines } from '../paths/lines';
import { broken, defineRule, holds, type Scene, unknown, type Verdict } from '../rule';
import { anchorsOf, isOnGitHub } from './anchors';
import { includedIn } from './includes';
import { rendererOf, resolveLink } from './resolve';
import { claimOf, type LinkClaim, linesOf } from './target';

// Browsers, forges and generators make these by themselves.
const BUILT_IN =
  /^(?:top|readme|.*-ov-file|(?:user-content-)?fn(?:ref)?[-:\d].*|footnote.*|__.*|gh-(?:dark|light)-mode-only|only-(?:dark|light))$|^[/!?]|:~:|=/i;

export const anchor = defineRule<LinkClaim>({
  name: 'anchor',
  summary: "A link's `#fragment` names a heading, an id or lines that its target has.",
  weight: 'certain',
  extract: (doc) =>
    doc.format === 'rst' || doc.format === 'asciidoc'
      ? []
      : doc.links
          .map(claimOf)
          .filter(isDefined)
          .filter(({ fragment }) => fragment && !BUILT_IN.test(fragment))
          .map((claim) => ({ ...claim, kin: claim.fragment })),
  watches({ path }, doc) {
    if (path === '') return { contents: [doc] };
    const name = nameOf(joinInside(folderOf(doc), path) ?? '');
    const mayBeFolder = formatOf(name) === undefined;
    return { stems: [name, ...(mayBeFolder ? ['readme', 'index', '_index'] : [])], names: [name] };
  },
  async verify(link, scene) {
    const target = await targetFile(link, scene);
    if (target === undefined) return unknown();
    const lines = linesOf(link);
    const verdict = await verifyHeading(link, scene, target);
    if (verdict.state === 'holds' || !lines) return verdict;
    return verifyLines(scene.tree, target, lines);
  },
  advise: async (link, scene, verdict, past) =>
    (await import('./mend-anchor')).mendAnchor(
      link,
      scene,
      verdict.about ?? '',
      past && { ...past, target: await targetFile(link, past) },
    ),
});

/** A folder shows its README. */
async function targetFile(link: LinkClaim, scene: Scene): Promise<string | undefined> {
  const target = await resolveLink(link, scene);
  if (target.state !== 'found') return undefined;
  if (target.entry.kind === 'file') return target.real;
  const readme = scene.tree.children(target.real).find((name) => /^readme\.(?:md|markdown)$/i.test(name));
  return readme === undefined ? undefined : childOf(target.real, readme);
}

async function verifyHeading({ fragment = '', form }: LinkClaim, scene: Scene, target: string): Promise<Verdict> {
  const isMarkdown = formatOf(target) === 'markdown' || extensionOf(target) === '.mdx';
  const outline = isMarkdown ? await scene.outlineOf(target) : undefined;
  if (!outline) return unknown();
  const wanted = fragment.normalize('NFC');
  const [own, theirs] = await Promise.all([rendererOf(scene), rendererOf({ ...scene, doc: target })]);
  // A link between a site and the rest of the repository may be followed in either.
  const isShown = (!own || !theirs) && isOnGitHub(outline, wanted);
  const site = theirs ?? own;
  if (isShown || (site && anchorsOf(outline, site.slugs).has(wanted))) return holds();
  const included = await includedIn(target, scene, site);
  const isIncluded = included.some((other) => other && anchorsOf(other, site?.slugs).has(wanted));
  const isSure = !outline.isOpen && !isIncluded && form !== 'unused' && (!own || own.slugs !== undefined);
  const subject = target === scene.doc ? 'this doc' : target;
  const message = isIncluded
    ? `${subject} has #${fragment} only from a file that it includes, so the link works in the site but not on the forge`
    : `${subject} has no anchor #${fragment}${own?.slugs ? ` under ${own.generator}` : ''}`;
  return broken(message, {
    about: target,
    trail: { contents: [target] },
    needsChange: !isSure,
    isDoubtful: isIncluded || included.includes(undefined) || undefined,
    weight: isSure ? 'certain' : 'hunch',
  });
}
