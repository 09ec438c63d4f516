import { type Hook, HOOKS } from '../hooks/names';
import { runHook } from '../hooks/run';
import { noticeOfError } from '../report/notice';

/** Gives the exit status. */
export async function runCommandLine(args: string[]): Promise<number> {
  const [command, hook, ...rest] = args;
  try {
    // Hooks do without the argument parser: every commit would pay for loading it.
    if (command === 'hook' && HOOKS.includes(hook as Hook) && !rest.some((word) => /^(?:-h|--help)$/.test(word)))
      return await runHook(hook as Hook, rest);
    return await (await import('./program')).runProgram(args);
  } catch (error) {
    noticeOfError(error);
    return 2;
  }
}
