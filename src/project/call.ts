import type { Claim } from './claim';

/** Stands for a word whose value the doc does not give: a variable, a glob or a placeholder. */
export const VARIABLE = '\0';

export type Argv = readonly string[];

export interface Invocation {
  argv: Argv;
  /** It stands in a code span. */
  isInline: boolean;
}

/** One program call in a doc. */
export interface Call extends Claim, Invocation {
  /** Where `cd` has led, from the folder that the reader starts in; likeliest first. */
  folders: string[];
  /** The repository that the doc has the reader clone and enter first. It may or may not be this one. */
  clone?: string;
  /** The packages that the doc had the reader install just before. */
  installed?: string[];
  /** It may be made up, or meant for the reader's project. */
  isExample?: boolean;
}

export interface Options {
  /** The words that are no option or option value, up to `--`. */
  operands: string[];
  has(...names: string[]): boolean;
  values(...names: string[]): string[];
}

/** `valued` lists the options that take the next word. Reading stops after `mostOperands`, as the rest is theirs. */
export function readOptions(args: Argv, valued: readonly string[], mostOperands = Infinity): Options {
  const operands: string[] = [];
  const given: [string, string | undefined][] = [];
  for (let at = 0; at < args.length && operands.length < mostOperands; at++) {
    const word = args[at] ?? '';
    if (word === '--') break;
    const equals = word.indexOf('=');
    if (!word.startsWith('-') || word === '-') operands.push(word);
    else if (valued.includes(word)) given.push([word, args[++at] ?? VARIABLE]);
    else if (!word.startsWith('--') && valued.includes(word.slice(0, 2)))
      given.push([word.slice(0, 2), word.slice(2).replace(/^=/, '')]);
    else given.push(equals === -1 ? [word, undefined] : [word.slice(0, equals), word.slice(equals + 1)]);
  }
  return {
    operands,
    has: (...names) => given.some(([name]) => names.includes(name)),
    values: (...names) =>
      given.flatMap(([name, value]) => (names.includes(name) && value !== undefined ? [value] : [])),
  };
}

/** Also true for the placeholders that are only told by being in capitals: `npm run SCRIPT`. */
export function isPlaceholder(name: string): boolean {
  return name === VARIABLE || /^[A-Z][A-Z_-]*$|[*[]|^[a-z]+(?:[/|][a-z]+)+$/.test(name);
}

const WRAPPERS = new Set(['sudo', 'env', 'time', 'exec', 'nohup', 'command', 'corepack', 'cross-env']);

/** The call behind `sudo`, `env A=b` and their like. */
export function unwrap(argv: Argv): Argv {
  if (!WRAPPERS.has(argv[0] ?? '') || argv[1]?.startsWith('-')) return argv;
  const start = argv.findIndex((word, at) => at > 0 && !/^\w+=/.test(word));
  return start === -1 ? argv : unwrap(argv.slice(start));
}
