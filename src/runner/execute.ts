import { stripVTControlCharacters } from 'node:util';
import type { Expectation } from '../rules/command/expectation';
import { childEnv, runChild } from '../support/child';
import { isOnPath } from '../support/programs';
import { differenceFrom } from './expected-output';

export interface Execution {
  /** `unknown`: a program is missing from this machine. */
  status: 'passed' | 'failed' | 'unknown';
  message: string;
  duration: number;
  /** The end of a failed command's output. */
  details?: string[];
  /** For each expectation, how the output differs from it. */
  differences?: (string | null)[];
}

const NOT_FOUND =
  /(?<![^\s:])([^\s:]+): (?:command )?not found|(?:make(?:\[\d+\])?|env): ['‘]?([\w.-]+)['’]?: (?:No such file|Command not found)|"([\w.-]+)": executable file not found/;
const SHOWN_LINES = 12;

/** Docs are written for bash. */
export function shellFor(script: string): string[] {
  return [isOnPath('bash') ? 'bash' : 'sh', '-c', script];
}

export function lastLines(output: string): string[] {
  const lines = stripVTControlCharacters(output)
    .split(/\r?\n/)
    .filter((line) => line.trim() !== '');
  return lines.slice(-SHOWN_LINES).map((line) => line.slice(0, 200));
}

export async function execute(
  script: string,
  cwd: string,
  seconds: number,
  expectations: Expectation[],
): Promise<Execution> {
  const env = childEnv({
    PLUMBHOOK_RUNNING: '1',
    GIT_PAGER: 'cat',
    PAGER: 'cat',
    GIT_TERMINAL_PROMPT: '0',
    GIT_OPTIONAL_LOCKS: '0',
    NO_COLOR: '1',
  });
  // One stream, so that the lines stand in the order in which a terminal shows them.
  const result = await runChild(shellFor(`exec 2>&1\n${script}`), { cwd, env, timeoutMs: seconds * 1000 });
  const { status, hasTimedOut, durationMs: duration } = result;
  const output = stripVTControlCharacters(result.stdout + result.stderr);
  if (hasTimedOut)
    return { status: 'failed', message: `it timed out after ${seconds} s`, duration, details: lastLines(output) };
  if (status === 0) {
    return {
      status: 'passed',
      message: 'it passed',
      duration,
      differences: expectations.map((each) => differenceFrom(each, output) ?? null),
    };
  }
  const details = lastLines(output);
  const missing =
    status === 127 || /Error 127|exit (?:status|code) 127/.test(output)
      ? NOT_FOUND.exec(details.join('\n'))?.slice(1).find(Boolean)
      : undefined;
  // A missing path is the repository's own script.
  if (missing !== undefined && !missing.includes('/'))
    return { status: 'unknown', message: `${missing} is not installed here`, duration };
  return {
    status: 'failed',
    message: status === undefined ? 'a signal ended it' : `it exited with ${status}`,
    duration,
    details,
  };
}
