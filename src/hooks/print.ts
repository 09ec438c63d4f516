import { colorsFor } from '../report/colors';
import type { Finding, Report } from '../report/finding';
import { ownCommand } from '../support/own-command';
import { formatText } from '../report/text';
import { printable, shellQuote } from '../support/words';

const MOST_FINDINGS = 50;

/** If there are too many to show, the errors are the ones to keep. */
export function printFindings(report: Report, isStaged: boolean): void {
  const findings =
    report.findings.length > MOST_FINDINGS
      ? report.findings.toSorted((a, b) => Number(b.severity === 'error') - Number(a.severity === 'error'))
      : report.findings;
  const fixCommand = `${ownCommand()} check ${isStaged ? '--staged ' : ''}--fix`;
  process.stderr.write(
    formatText({ ...report, findings }, { colors: colorsFor(process.stderr), fixCommand, most: MOST_FINDINGS }),
  );
}

/** Among the output of several hooks, a block has to say whose it is, and how to get past it. */
export function printWayPast(errors: Finding[]): void {
  const first = errors.find(({ rule, claim }) => rule !== 'overlap' && claim !== '' && printable(claim) === claim);
  const words = first && [
    ...(first.claim.startsWith('-') ? ['--'] : []),
    shellQuote(first.claim),
    shellQuote(first.file),
  ];
  const advice = words
    ? ` If a finding is wrong, record that, as in: ${ownCommand()} ignore ${printable(words.join(' '))}`
    : '';
  process.stderr.write(
    `plumbhook blocked this commit.${advice}\nTo skip its hooks once, set PLUMBHOOK=0 for that command.\n`,
  );
}
