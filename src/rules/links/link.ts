import { proseOf } from '../../documents/context';
import type { Doc, LabelUse } from '../../documents/doc';
import { textOf } from '../../snapshot/derived';
import { isDefined } from '../../support/collections';
import { childOf, folderOf, joinInside, nameOf } from '../../support/paths';
import { broken, type Claim, defineRule, holds, type Scene, unknown, type Verdict, type Weight } from '../rule';
import { isRoute, rendererOf, resolveLink } from './resolve';
import { claimOf, type LinkClaim } from './target';

/** A use of `[label]`. With a `weight`, the doc does not define it. */
interface LabelClaim extends Claim {
  form: 'label';
  weight?: Weight;
}

const MENTION = /(?<=^|[\s(*_])@((?:\.{0,2}\/|\.)?[\p{L}\w][\p{L}\p{M}\w./-]{0,300})(?![\w@{<*$])/gu;

export const link = defineRule<LinkClaim | LabelClaim>({
  name: 'link',
  summary: 'A link, an image or an `@path` mention leads to a file of the repository.',
  weight: 'certain',
  extract: (doc) => [
    ...[...doc.links.map(claimOf).filter(isDefined), ...mentionsIn(doc)]
      .filter(({ path }) => path !== '')
      .map((claim) => ({ ...claim, key: claim.path, kin: nameOf(claim.path) })),
    ...doc.labelUses.map(labelClaim).filter(isDefined),
  ],
  watches: (claim, doc) =>
    claim.form === 'label'
      ? {}
      : { names: [nameOf(joinInside(folderOf(doc), claim.path) ?? ''), ...indexNames(claim)] },
  async verify(claim, scene) {
    if (claim.form === 'label') return verifyLabel(claim, scene);
    const target = await resolveLink(claim, scene);
    if (target.state !== 'missing') return target.state === 'found' ? holds(target.real) : unknown();
    const { path, weight, page } = target;
    if (path === undefined) return broken(`${claim.path} leads out of the repository`, { weight });
    const name = claim.path.startsWith('/') && weight === 'hunch' ? claim.path : path;
    return broken(`${name} does not exist`, {
      about: path,
      weight,
      holdsLoosely: page !== undefined,
      needsChange: weight === 'hunch' && isRoute(path),
    });
  },
  advise: async (claim, scene, _, past) =>
    claim.form === 'label' ? {} : (await import('./mend-link')).mendLink(claim, scene, past),
});

/** A site serves a folder's README as its index. */
function indexNames({ path }: LinkClaim): string[] {
  return /(?:^|\/)index(?:\.html?|\.md)?$/.test(path) ? ['readme'] : [];
}

function mentionsIn(doc: Doc): LinkClaim[] {
  if (!doc.isAgentFile) return [];
  return doc.passages.flatMap((passage) =>
    [...passage.text.matchAll(MENTION)].flatMap(({ 1: written = '', index }): LinkClaim[] => {
      const text = written.replace(/[._-]{1,9}$/, '');
      const isCode = proseOf(passage)[index] !== '@';
      // `@someone`, `@example.com` and `@path/to/import` name no file here.
      const isOther = !/[./]|^[A-Z]{4}/.test(text) || /^[\w.-]+\.(?:com|org|net|io|dev)$|path\/to|^\/|^v?\d/.test(text);
      return isCode || isOther ? [] : [{ text, path: text, form: 'mention', ...passage.positionAt(index + 1) }];
    }),
  );
}

function labelClaim({ text, line, column, form, caption, isDefined: isKnown }: LabelUse): LabelClaim | undefined {
  const claim: LabelClaim = { text, line, column, form: 'label', key: `[${text.toLowerCase()}]` };
  if (isKnown) return claim;
  // `[a-z][0-9]`, `[options][file]...` and `[TAG][OTHER]` are no links either.
  const readsAsLink =
    form !== 'shortcut' && /\p{Ll}{2}|`|[^\0-\x7f]/u.test(caption) && !/^-|[\\|"]|\b\w-\w\b/.test(caption + text);
  const isPairOfTags =
    form === 'full' &&
    /^[A-Z][a-z]* [A-Z][a-z]*$|^(?:Bug|Feature|Fix) [A-Z]+$|^(?:rows?|key) \w+$|^(?:options|flags|args) /.test(
      `${caption} ${text}`,
    );
  return { ...claim, weight: readsAsLink && !isPairOfTags ? 'certain' : 'hunch' };
}

async function verifyLabel({ text, weight }: LabelClaim, scene: Scene): Promise<Verdict> {
  if (weight === undefined) return holds();
  // Site generators and rustdoc take labels from other files, and from the code.
  const crate = await textOf(scene.tree, childOf(folderOf(scene.doc), 'src/lib.rs'));
  const isRustdoc = crate?.includes(`include_str!("../${nameOf(scene.doc)}")`) === true;
  const isLinkedElsewhere = isRustdoc || (await rendererOf(scene)) !== undefined || /::|^`|^\w+(?:\.\w+)+$/.test(text);
  return broken(`the label [${text}] is not defined`, { weight: isLinkedElsewhere ? 'hunch' : weight });
}
