import { basename, dirname, join } from 'node:path';
import type { Repository } from '../../git/repository';
import { hooksFolderOf, listWorktrees, type Worktree } from '../../git/worktrees';
import { groupBy, mapLimited } from '../../support/collections';
import { isExecutable, pathWithin, readText, statOf } from '../../support/files';
import { isOnPath } from '../../support/programs';
import { shellQuote } from '../../support/words';
import { GIT_HOOKS, type GitHook } from '../names';
import { callsPlumbhook } from './blocks';
import { isHuskyStubFolder } from './husky';
import { launcherFault } from './launcher';
import { configOf, ownerOf } from './managers';

interface Fault {
  problem: string;
  remedy: string;
}

export interface WorktreeHealth {
  path: string;
  branch: string | null;
  fires: boolean;
  problems: (Fault & { hooks: GitHook[] })[];
}

const INIT = 'run: plumbhook init';

/** Follows each hook from git to plumbhook, in every worktree. It reads the scripts and runs none. */
export async function diagnose(repository: Repository): Promise<WorktreeHealth[]> {
  const worktrees = (await listWorktrees(repository)).filter(({ isBare, isMissing }) => !isBare && !isMissing);
  return mapLimited(worktrees, 4, async (worktree) => {
    const folder = await hooksFolderOf(worktree.path);
    const launcher = launcherFault(repository, worktree.path);
    const faults = GIT_HOOKS.flatMap((hook) => {
      const fault =
        switchedOff('PLUMBHOOK') ??
        faultOf(worktree, folder, hook) ??
        (launcher && { problem: launcher, remedy: INIT });
      return fault ? [{ hook, ...fault }] : [];
    });
    const problems = [...groupBy(faults, ({ problem, remedy }) => `${problem}\n${remedy}`).values()].flatMap(
      ([first, ...rest]) =>
        first
          ? [{ hooks: [first, ...rest].map(({ hook }) => hook), problem: first.problem, remedy: first.remedy }]
          : [],
    );
    return { path: worktree.path, branch: worktree.branch ?? null, fires: problems.length === 0, problems };
  });
}

function faultOf(worktree: Worktree, folder: string, hook: GitHook): Fault | undefined {
  const file = join(folder, hook);
  const script = readText(file);
  const isHusky = isHuskyStubFolder(folder);
  // Where hooks or their config are tracked, each branch has its own.
  const onThisBranch = worktree.isMain
    ? INIT
    : `commit what "plumbhook init" changed and merge it into this branch, or in this worktree ${INIT}`;
  const isTracked = pathWithin(worktree.path, folder) !== undefined && !folder.includes('.git/');
  if (script === undefined) {
    if (isHusky)
      return {
        problem: `husky's ${folder} is missing`,
        remedy: worktree.isMain ? 'run husky, as `npm install` does' : INIT,
      };
    return { problem: `there is no such hook in ${folder}`, remedy: isTracked ? onThisBranch : INIT };
  }
  if (!isExecutable(file)) return { problem: `${file} is not executable`, remedy: `run: chmod +x ${shellQuote(file)}` };
  if (/^#!.*\r\n/.test(script)) return { problem: `${file} has CRLF line ends`, remedy: 'save it with LF line ends' };

  if (isHusky) {
    const isCalled = callsPlumbhook(script, hook) || callsPlumbhook(readText(join(dirname(folder), hook)), hook);
    const problem = `the script in ${basename(dirname(folder))} does not call plumbhook`;
    return switchedOff('HUSKY') ?? (isCalled ? undefined : { problem, remedy: onThisBranch });
  }
  if (callsPlumbhook(script, hook)) return undefined;
  const manager = ownerOf(script);
  if (!manager || manager.copiesCommands)
    return { problem: `the script in ${folder} does not call plumbhook`, remedy: isTracked ? onThisBranch : INIT };
  // The pre-commit framework goes on running the hook that it replaced.
  if (manager.name === 'pre-commit' && callsPlumbhook(readText(`${file}.legacy`), hook)) return undefined;
  if (!callsPlumbhook(configOf(manager, worktree.path)?.text, hook)) {
    return { problem: `${manager.name}'s config does not list plumbhook`, remedy: onThisBranch };
  }
  return manager.name === 'lefthook' ? (switchedOff('LEFTHOOK') ?? lefthookFault(worktree, script)) : undefined;
}

/** Its script prints a line and lets the commit through when it cannot find its binary. */
function lefthookFault({ path }: Worktree, script: string): Fault | undefined {
  const recorded = [...script.matchAll(/^[ \t]*elif "?(\/.+?)"? -h /gm)].some(([, binary = '']) =>
    isExecutable(binary),
  );
  if (recorded || process.env.LEFTHOOK_BIN || isOnPath('lefthook') || statOf(join(path, 'node_modules/.bin/lefthook')))
    return undefined;
  return { problem: 'the lefthook binary cannot be found', remedy: 'install lefthook, and run: lefthook install' };
}

function switchedOff(variable: string): Fault | undefined {
  return process.env[variable] === '0'
    ? { problem: `${variable}=0 is set`, remedy: `run: unset ${variable}` }
    : undefined;
}
