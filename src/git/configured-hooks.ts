// From 2.54 on, git also runs hooks that are named in its config: https://git-scm.com/docs/git-hook
import { git, type GitContext, GitError, gitOrNo } from './process';

export interface ConfiguredHooks {
  /** The commands that git runs for the event, before the script in its hooks folder. */
  commands: string[];
  /** The config key that switches the whole event off. */
  disabledBy?: string;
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
  if (list !== '' && (await gitOrNo(context, ['config', '--bool', key])) === 'false')
    return { commands: [], disabledBy: key };
  return { commands: list.split('\0').flatMap((name) => settings.get(`hook.${name}.command`) ?? []) };
}
