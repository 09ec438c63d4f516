// What the definitions of all commands share.
import { type Command, InvalidArgumentError, Option } from 'commander';

export type Action<Args extends unknown[]> = (...args: Args) => number | Promise<number>;
export type Run = <Args extends unknown[]>(load: () => Promise<Action<Args>>) => (...given: Args) => Promise<void>;

/** A command that reports, with an example or more in its help. */
export function add(parent: Command, usage: string, description: string, ...examples: string[]): Command {
  return withExamples(
    parent.command(usage).description(description).option('--json', 'print one JSON value'),
    ...examples,
  );
}

/** A command that only holds others. */
export function group(parent: Command, name: string, description: string, ...examples: string[]): Command {
  return withExamples(parent.command(name).description(description), ...examples);
}

export function withExamples(command: Command, ...examples: string[]): Command {
  const lines = examples.map((example) => `  plumbhook ${example}`);
  return command.addHelpText('after', ['', `Example${examples.length > 1 ? 's' : ''}:`, ...lines].join('\n'));
}

/** Gives a command `--format` and `--output`. */
export function reporting(command: Command, ...formats: string[]): Command {
  return command
    .addOption(new Option('--format <format>', 'how to print the report').choices(['text', 'json', ...formats]))
    .option('--output <file>', 'write the report to a file');
}

export function positiveNumber(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError('It must be a number above 0.');
  return Number(text);
}
