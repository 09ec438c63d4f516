import { defineCheck, inEach } from '../check';

export const singleTitle = defineCheck({
  name: 'single-title',
  summary: 'More than one H1',
  fix: 'Keep one title, and make the others sections.',
  area: 'structure',
  cap: 2,
  harm: 1,
  severity: 'warning',
  run: ({ pages }) =>
    // In mdBook's table of contents, an H1 names a part.
    inEach(
      pages.filter(({ path }) => !path.endsWith('SUMMARY.md')),
      ({ doc }) => {
        const [, second, ...more] = doc.headings.filter(({ level }) => level === 1);
        return second
          ? [{ line: second.line, claim: second.text, message: `the doc has ${more.length + 2} H1 headings` }]
          : [];
      },
    ),
});
