import type { GitHook } from '../../names';

/** A tool that writes git's hooks from a config file, and would drop a hook that is not listed there. */
export interface Manager {
  name: string;
  /** In the order that it looks for them. */
  configFiles: string[];
  /** For a file that it shares with other tools. */
  isConfigured?(file: string, text: string): boolean;
  /** Whether it wrote this script in git's hooks folder. */
  owns(script: string): boolean;
  /** Whether to list a hook that it has not installed. `isTaken`: some other script is there. */
  adopts(hook: GitHook, isTaken: boolean): boolean;
  /** Its scripts hold a copy of the command, and do not read the config when they run. */
  copiesCommands?: boolean;
  /** Gives the config with the hook in it; `undefined` if it is written in a way that cannot be edited safely. */
  register(file: string, text: string, hook: GitHook): string | undefined;
  unregister(file: string, text: string): string;
  /** What the user should know about this config. */
  remarks?(text: string, file: string): string[];
}
