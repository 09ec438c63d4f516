import { runInNewContext } from 'node:vm';
import type { Expectation } from '../rules/command/expectation';
import { isRecord, messageOf } from '../support/errors';
import { parseJson } from '../support/json';

const PATTERN_TIME_MS = 2000;

function linesOf(text: string): string[] {
  const lines = text.split(/\r?\n/).map((line) => line.trimEnd());
  return lines.slice(Math.max(0, lines.findIndex(Boolean)), lines.findLastIndex(Boolean) + 1);
}

/** How a command's output differs from what the doc shows; `undefined` if it does not. */
export function differenceFrom({ mode, lines }: Expectation, output: string): string | undefined {
  const [shown, actual] = [linesOf(lines.join('\n')), linesOf(output)];
  const wanted = shown.map((line) => line.trim()).filter((line) => line !== '' && line !== '...');
  if (mode === 'exact') {
    const at = [...shown, undefined].findIndex((line, index) => line !== actual[index]);
    const quote = (line: string | undefined): string => (line === undefined ? 'nothing' : `"${line.slice(0, 120)}"`);
    return at === -1
      ? undefined
      : `line ${at + 1} of the output is ${quote(actual[at])}, and the doc shows ${quote(shown[at])}`;
  }
  if (mode === 'pattern') return differenceFromPatterns(wanted, actual);
  if (mode !== 'presence' && mode !== 'subset') return `"expect: ${mode}" must be exact, pattern, presence or subset`;
  if (mode === 'presence' && actual.length === 0) return 'there is no output';
  const [part, whole] = [parseJson(lines.join('\n')), parseJson(output)];
  if (mode === 'subset' && isRecord(part))
    return isSubset(part, whole) ? undefined : 'the output lacks some of the JSON that the doc shows';
  const present = new Set(actual.map((line) => line.trim()));
  const missing = wanted.find((line) => (mode === 'presence' ? !output.includes(line) : !present.has(line)));
  return missing === undefined ? undefined : `the output lacks "${missing}"`;
}

/** Each pattern has to match a line, in order. They come from a doc, so they get a time limit. */
function differenceFromPatterns(patterns: string[], lines: string[]): string | undefined {
  let from = 0;
  for (const pattern of patterns) {
    try {
      const search =
        'const wanted = new RegExp(pattern); lines.findIndex((line, at) => at >= from && wanted.test(line))';
      from = (runInNewContext(search, { pattern, lines, from }, { timeout: PATTERN_TIME_MS }) as number) + 1;
    } catch (error) {
      return `the pattern "${pattern}" cannot be used: ${isRecord(error) ? String(error.message) : messageOf(error)}`;
    }
    if (from === 0) return `no line of the output matches "${pattern}"`;
  }
  return undefined;
}

function isSubset(part: unknown, whole: unknown): boolean {
  if (Array.isArray(part))
    return Array.isArray(whole) && part.every((item) => whole.some((other) => isSubset(item, other)));
  if (isRecord(part))
    return isRecord(whole) && Object.entries(part).every(([key, value]) => isSubset(value, whole[key]));
  return part === whole;
}
