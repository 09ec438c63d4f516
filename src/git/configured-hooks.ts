// From 2.54 on, git also runs hooks that are named in its config: https://git-scm.com/docs/git-hook
import { git, type GitContext, GitError, gitOrNo } from './process';

export interface ConfiguredHooks {
  /** The commands that git runs for the event, before the script in its hooks folder. */
  commands: string[];
  /** The config key that switches those commands off. Git's manual says "all hooks", but the script still runs. */
  disabled?: { key: string; commands: string[] };
}

/** Gives a way to ask about each event. */
export async function readConfiguredHooks(context: GitContext): Promise<(event: string) => Promise<ConfiguredHooks>> {
  const records = (await gitOrNo(context, ['config', '-z', '--get-regexp', '^hook\\.']))?.split('\0');
  return async (event) => (records ? hooksFor(context, event, records) : { commands: [] });
}

async function hooksFor(context: GitContext, event: string, records: string[]): Promise<ConfiguredHooks> {
  const settings = new Map(records.map((record) => [record.split('\n', 1)[0], record.slice(record.indexOf('\n') + 1)]));
  // A git that is too old has no such command, and one that has no hook for the event fails too.
  const list = await git(context, ['hook', 'list', '-z', event]).catch((error: unknown) => {
    if (error instanceof GitError) return '';
    throw error;
  });
  const key = `hook.${event}.enabled`;
  const commandsMarked = (mark: string): string[] =>
    list
      .split('\0')
      .filter((line) => line.startsWith(mark))
      .flatMap((line) => settings.get(`hook.${line.slice(mark.length)}.command`) ?? []);
  return { commands: commandsMarked(''), disabled: { key, commands: commandsMarked('event-disabled\t') } };
}
