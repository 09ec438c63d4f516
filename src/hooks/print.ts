import { colorsFor } from '../report/colors';
import type { Report } from '../report/finding';
import { formatText } from '../report/text';

const MOST_FINDINGS = 50;

/** If there are too many to show, the errors are the ones to keep. */
export function printFindings(report: Report, fixCommand: string): void {
  const findings =
    report.findings.length > MOST_FINDINGS
      ? report.findings.toSorted((a, b) => Number(b.severity === 'error') - Number(a.severity === 'error'))
      : report.findings;
  process.stderr.write(
    formatText({ ...report, findings }, { colors: colorsFor(process.stderr), fixCommand, most: MOST_FINDINGS }),
  );
}
