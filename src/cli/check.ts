import { writeFileSync } from 'node:fs';
import { type EngineOptions, runCheck } from '../engine/check';
import { colorsFor, NO_COLORS } from '../report/colors';
import { type FailOn, fails, type Report } from '../report/finding';
import { formatText } from '../report/text';
import { messageOf, Refusal } from '../support/errors';
import { printable, shellQuote } from '../support/words';
import type { JsonFlag } from './output';

interface CheckFlags extends JsonFlag {
  staged?: boolean;
  range?: string;
  ref?: string;
  only?: string;
  fix?: boolean;
  dryRun?: boolean;
  format?: 'text' | 'json';
  output?: string;
  failOn: FailOn;
}

export async function check(paths: string[], flags: CheckFlags): Promise<number> {
  const { staged, range, ref, fix, dryRun = false, output } = flags;
  if (dryRun && !fix) throw new Refusal('--dry-run goes with --fix');
  if (flags.json && flags.format && flags.format !== 'json')
    throw new Refusal(`use either --json or --format ${flags.format}`);
  const options: EngineOptions = { paths, staged, range, ref, only: flags.only?.split(',').map((name) => name.trim()) };
  const report = fix ? await (await import('../engine/fix')).runFix(options, dryRun) : await runCheck(options);

  const text =
    flags.json || flags.format === 'json' ? `${JSON.stringify(report, null, 2)}\n` : asText(report, paths, flags);
  if (output === undefined) process.stdout.write(text);
  else save(output, text);
  return fails(report, flags.failOn) ? 1 : 0;
}

function asText(report: Report, paths: string[], { staged, range, ref, dryRun, output }: CheckFlags): string {
  const fixCommand =
    (range ?? ref) === undefined
      ? ['plumbhook check', ...paths.map(shellQuote), staged ? '--staged --fix' : '--fix'].join(' ')
      : undefined;
  const repairs = (report.fixed ?? []).map(
    ({ file, line, column, from, to }) =>
      `${printable(`${file}:${line}:${column}  ${dryRun ? 'would fix' : 'fixed'}  ${from} -> ${to}`)}\n`,
  );
  const colors = output === undefined ? colorsFor(process.stdout) : NO_COLORS;
  return repairs.join('') + (repairs.length > 0 ? '\n' : '') + formatText(report, { colors, fixCommand });
}

function save(file: string, text: string): void {
  try {
    writeFileSync(file, text);
  } catch (error) {
    throw new Refusal(`the report cannot be written to ${file}: ${messageOf(error)}`);
  }
}
