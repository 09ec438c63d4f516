// The pages that a site's navigation lists.
import type { Doc } from '../../documents/doc';
import { settingValuesIn } from '../../project/settings-values';
import { type LinkClaim, targetOf } from './target';

/** By the keys that lead to a value: MkDocs' `nav`, Jupyter Book's `file`, VitePress's `link`, Starlight's `slug`, and Docusaurus' `id` and lists. */
function isPage(keys: string[], kind: string): boolean {
  if (/ya?ml/.test(kind)) return keys[0] === 'nav' || /^(?:file|root)$/.test(keys.at(-1) ?? '');
  return /^(?:link|slug|id|items|\w*[sS]idebar|docs)$/.test(keys.at(-1) ?? '');
}

export async function navigationIn(doc: Doc): Promise<LinkClaim[]> {
  const kind = doc.settings ?? '';
  // A group of VitePress's sidebar may give the start of its links.
  let base = '';
  return (kind.startsWith('navigation') ? await settingValuesIn(doc) : []).flatMap(
    ({ keys, value, placeOf }): LinkClaim[] => {
      const target =
        isPage(keys, kind) && !/^\.\.\.|^!| \| /.test(value)
          ? targetOf(keys.at(-1) === 'link' && !/^\/|:/.test(value) ? base + value : value)
          : undefined;
      if (keys.at(-1) === 'base') base = value;
      return target ? [{ ...placeOf(value), ...target, form: 'navigation' }] : [];
    },
  );
}
