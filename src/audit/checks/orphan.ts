import { rendererOf } from '../../project/sites/sites';
import { textOf } from '../../snapshot/derived';
import { childOf, folderOf, nameOf, relativeFrom } from '../../support/paths';
import { defineCheck, inEach } from '../check';
import { isFoundByName } from '../text';

export const orphan = defineCheck({
  name: 'orphan',
  summary: 'Docs that nothing leads to',
  fix: 'Link it from the README or an index, or delete it.',
  area: 'structure',
  cap: 5,
  harm: 2,
  severity: 'warning',
  run({ pages, allPages, tree }) {
    const reached = new Set(
      allPages.flatMap(({ path, held }) => held.flatMap(({ target }) => (target === path ? [] : (target ?? [])))),
    );
    return inEach(
      pages.filter((page) => !isFoundByName(page)),
      async ({ path, context }) => {
        if (reached.has(path) || (folderOf(path) !== '' && reached.has(folderOf(path)))) return [];
        // A link by the repository's address, or a mention, leads there too.
        if (allPages.some((other) => other.path !== path && other.doc.text.includes(nameOf(path)))) return [];
        const site = await rendererOf(context);
        const nav =
          site?.generator === 'MkDocs'
            ? /^nav:[^]*/m.exec((await textOf(tree, childOf(site.home, 'mkdocs.yml'))) ?? '')?.[0]
            : undefined;
        // Other generators list every page by themselves, or in code.
        const isListed = site && site.generator !== 'mdBook' && (nav?.includes(relativeFrom(site.root, path)) ?? true);
        return isListed ? [] : [{ message: 'it is an orphan: no other doc links to it' }];
      },
    );
  },
});
