import type { SourceFacts } from '../../code/facts';
import { languageOf } from '../../code/language';
import { holdsWhole } from '../../code/tokens';
import { textOf } from '../../snapshot/derived';
import { folderOf } from '../../support/paths';
import { defineCheck } from '../check';
import { offerOf, sourcesIn } from '../surface';
import { isModuleDoc } from '../text';

const TEST_FILE = /(?:^|\/)_*(?:tests?|specs?|e2e)_*\/|[._](?:test|spec)\.\w+$|(?:^|\/)test_/;

/** An interface or a constant leaves nothing to test. */
function exportsOf({ definitions, language }: SourceFacts): string[] {
  const isTestable = (kind: string): boolean =>
    kind === 'function' || (language !== 'go' && (kind === 'type' || language === 'script'));
  return definitions.flatMap(({ name, kind, isExported, isAbstract, isLocal, owner }) =>
    isExported && !isAbstract && !isLocal && !owner && isTestable(kind) ? [name] : [],
  );
}

export const untestedExport = defineCheck({
  name: 'untested-export',
  summary: "A documented module's exports that no test mentions",
  fix: 'Test it, or stop exporting it.',
  area: 'evidence',
  cap: 1,
  harm: 1,
  severity: 'info',
  async run({ pages, tree }) {
    const modules = new Set(pages.filter(isModuleDoc).map(({ path }) => folderOf(path)));
    const sources = modules.size === 0 ? [] : (await sourcesIn(tree)).filter(({ path }) => modules.has(folderOf(path)));
    const offers = sources.flatMap(({ path, facts }) => exportsOf(facts).map((name) => offerOf(name, path, facts)));
    const paths =
      offers.length === 0
        ? []
        : [...tree.files.keys()].filter((path) => TEST_FILE.test(path) && languageOf(path) !== undefined);
    const tests = await Promise.all(paths.map(async (path) => (await textOf(tree, path)) ?? ''));
    const issues = offers
      .filter(({ name }) => !tests.some((text) => holdsWhole(text, name)))
      .map(({ name, file, line }) => ({ file, line, claim: name, message: `no test mentions the export ${name}` }));
    return { issues, ruinAt: Math.max(5, offers.length) };
  },
});
