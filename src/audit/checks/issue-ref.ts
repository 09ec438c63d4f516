import { GitHub } from '../../forge/github';
import { inProse } from '../../rules/names/mentions';
import { sentenceOf } from '../../rules/mention-kind';
import { groupBy, mapLimited } from '../../support/collections';
import { Refusal } from '../../support/errors';
import { defineCheck, type Issue } from '../check';

const REFERENCE = /(?<![\w&/#=[])#([1-9]\d{0,6})(?![\w-])/g;
// "Step #2" and "the #1 cause" count things.
const COUNTS = /\b(?:step|item|rule|option|point|number|no\.|line|example|case|figure|the|our|is|colou?r:?) $/;
const AWAITS =
  /\b(?:tracked (?:in|by|at)|known (?:issue|bug)|until|blocked (?:by|on)|pending|waiting (?:for|on)|not yet)\b/;
const MOST_ASKED = 200;

export const issueRef = defineCheck({
  name: 'issue-ref',
  summary: 'References to issues that do not exist, or are awaited though closed',
  fix: 'Correct the number, or say what came of the issue.',
  area: 'links',
  cap: 2,
  harm: 2,
  severity: 'warning',
  async run(subject) {
    const { root, pages } = subject;
    const mentions = (subject.asksUrls ? pages : []).flatMap((page) =>
      inProse(page.doc, '#', REFERENCE)
        .filter((place) => !COUNTS.test(sentenceOf(place).before) && !subject.isOptedOut(page, 'issue-ref', place.line))
        .map((place) => ({ ...place, file: page.path })),
    );
    const github = new GitHub(root);
    const issues: Issue[] = [];
    const byNumber = [...groupBy(mentions, ({ text }) => text)];
    if (byNumber.length > MOST_ASKED) subject.note(`Only the first ${MOST_ASKED} references to issues were checked.`);
    try {
      await mapLimited(byNumber.slice(0, MOST_ASKED), 4, async ([claim, places]) => {
        subject.progress(`asking about ${claim}`);
        const issue = await github.issue(Number(claim.slice(1)));
        for (const place of places) {
          const { file, line, column } = place;
          if (!issue) issues.push({ file, line, column, claim, message: `there is no issue or pull request ${claim}` });
          else if (issue.state !== 'OPEN' && AWAITS.test(sentenceOf(place).before))
            issues.push({ file, line, column, claim, message: `the doc waits for ${claim}, which is closed` });
        }
      });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      subject.note(`References such as #123 were not checked: ${error.message}`);
    }
    return { issues, ruinAt: 3 + mentions.length / 5 };
  },
});
