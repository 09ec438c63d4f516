import { folderOf, isWithin, nameOf, withoutExtension } from '../../support/paths';
import { defineCheck } from '../check';
import { isFoundByName } from '../text';

export const llmsTxt = defineCheck({
  name: 'llms-txt',
  summary: 'Docs that llms.txt leaves out',
  fix: 'List it in llms.txt, so that agents find it.',
  area: 'completeness',
  cap: 3,
  harm: 1,
  severity: 'warning',
  run({ pages }) {
    const index = pages.find(({ path }) => nameOf(path) === 'llms.txt');
    // It may link by the site's addresses, which end as the doc's path does.
    const listed =
      index?.doc.links.map(({ url }) => `/${url.replace(/[?#].*/, '').replace(/(?:\.html?)?(?:\.mdx?)?\/?$/, '')}`) ??
      [];
    const docs = pages.filter(
      (page) =>
        index && !isFoundByName(page) && (isWithin(folderOf(index.path), page.path) || page.path.startsWith('docs/')),
    );
    const missing = docs.filter(
      ({ path }) => !listed.some((url) => url.endsWith(`/${withoutExtension(nameOf(path))}`)),
    );
    const issues = missing.map(({ path }) => ({
      file: index?.path ?? '',
      claim: path,
      message: `llms.txt does not list ${path}`,
    }));
    return { issues, ruinAt: 2 + docs.length };
  },
});
