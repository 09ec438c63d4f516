// Follows the words of a call through a program's commands, as its parser would.
import { remember } from '../../support/collections';
import type { Flag } from '../facts';
import { type Command, type Commands, flattened } from './tree';

export interface Position {
  /** From the program down to the command that the words have reached. */
  commands: Command[];
  /** The subcommands on the way, as they were written. */
  path: string[];
  /** An argument has come, or the next word may be a flag's value. No subcommand is due then. */
  isPastCommands: boolean;
}

// Docs give thousands of calls of the same few commands.
const tops = new WeakMap<Command, Command>();
const subcommands = new WeakMap<Command, Map<string, Command | undefined>>();

export function subcommandNamed(all: Commands, command: Command, word: string): Command | undefined {
  const known = remember(subcommands, command, () => new Map());
  return remember(known, word, () => findSubcommand(all, command, word));
}

function findSubcommand(all: Commands, command: Command, word: string): Command | undefined {
  const mayBeHere = [
    ...command.children,
    ...all.unplaced,
    ...(command.hasOpenCommands || all.hasOpenCommands ? all.roots.filter(({ isGroup }) => !isGroup) : []),
  ];
  const [first, ...others] = mayBeHere.filter(({ names }) => names.includes(word));
  // A command may be declared once for each platform.
  return first && flattened({ ...first, includes: [...first.includes, ...others] });
}

export function flagsAt(all: Commands, { commands }: Pick<Position, 'commands'>): Flag[] {
  return [
    ...commands.flatMap(({ flags }, at) => flags.filter(({ isLocal }) => !isLocal || at === commands.length - 1)),
    ...all.strayFlags,
  ];
}

/** `undefined` if a word names a subcommand that the program does not have, or one that is not known. */
export function walk(all: Commands, root: Command, words: readonly string[]): Position | undefined {
  const position: Position = {
    commands: [remember(tops, root, () => flattened(root))],
    path: [],
    isPastCommands: false,
  };
  let isValue: boolean | 'perhaps' = false;
  for (const word of words) {
    const command = position.commands.at(-1) as Command;
    if (word.startsWith('-')) {
      const flag = flagsAt(all, position).find(({ names }) => names.includes(word));
      isValue = word.includes('=') ? false : flag ? flag.takesValue === true : 'perhaps';
      continue;
    }
    const child: Command | undefined =
      isValue !== true && !position.isPastCommands ? subcommandNamed(all, command, word) : undefined;
    if (child) {
      position.commands.push(child);
      position.path.push(word);
    } else if (isValue === false && !position.isPastCommands) {
      const expectsCommand = command.children.length > 0 || command.hasOpenCommands === true;
      if (expectsCommand && (!command.takesArguments || /^[a-z][a-z-]*$|^\0/.test(word))) return undefined;
      position.isPastCommands = true;
    }
    isValue = false;
  }
  return { ...position, isPastCommands: position.isPastCommands || isValue !== false };
}
