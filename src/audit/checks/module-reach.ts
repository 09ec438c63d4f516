import { folderOf, isWithin, joinInside } from '../../support/paths';
import { defineCheck, inEach } from '../check';
import { isModuleDoc, matchesIn } from '../text';

export const moduleReach = defineCheck({
  name: 'module-reach',
  summary: 'Module docs that reach into a parent or a sibling',
  fix: "Say it in the parent's doc, so that the module can be read and moved alone.",
  area: 'structure',
  cap: 2,
  harm: 1,
  severity: 'warning',
  run: ({ pages }) =>
    inEach(pages.filter(isModuleDoc), ({ path, doc }) =>
      matchesIn(doc, /(?<![\w./])\.\.\/[\w./-]*/g, true)
        .filter(({ claim }) => !isWithin(folderOf(path), joinInside(folderOf(path), claim) ?? '/'))
        .map(({ line, column, claim }) => ({
          line,
          column,
          claim,
          message: `${claim} reaches out of the module ${folderOf(path)}, into a parent or sibling`,
        })),
    ),
});
