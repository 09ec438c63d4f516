import { basename, dirname, join } from 'node:path';
import { contextAt } from '../../git/process';
import { readSetting, type Setting } from '../../git/refs';
import type { Repository } from '../../git/repository';
import { hooksFolderOf, listWorktrees, type Worktree } from '../../git/worktrees';
import { groupBy, mapLimited } from '../../support/collections';
import { isExecutable, pathWithin, readText, statOf } from '../../support/files';
import { isOnPath } from '../../support/programs';
import { shellQuote } from '../../support/words';
import { GIT_HOOKS, type GitHook } from '../names';
import { callsPlumbhook } from './blocks';
import { isHuskyStubFolder, isLeftByHusky } from './husky';
import { filterOfHook } from './managers/lefthook';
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
  notes?: string[];
}

const INIT = 'run: plumbhook init';

/** Follows each hook from git to plumbhook, in every worktree. It reads the scripts and runs none. */
export async function diagnose(repository: Repository): Promise<WorktreeHealth[]> {
  const worktrees = (await listWorktrees(repository)).filter(({ isBare, isMissing }) => !isBare && !isMissing);
  return mapLimited(worktrees, 4, async (worktree) => {
    const folder = await hooksFolderOf(worktree.path);
    const hooksPath = await readSetting(contextAt(worktree.path), 'core.hooksPath');
    const launcher = launcherFault(repository, worktree.path);
    const faults = GIT_HOOKS.flatMap((hook) => {
      const fault =
        switchedOff('PLUMBHOOK') ??
        blamingHooksPath(faultOf(worktree, folder, hook), worktree, folder, hooksPath) ??
        (launcher && { problem: launcher, remedy: INIT });
      return fault ? [{ hook, ...fault }] : [];
    });
    // An earlier release did not install post-commit, and what it did install still works.
    const isOlder = faults.length === 1 && faults[0]?.hook === 'post-commit' && faults[0].remedy.endsWith(INIT);
    const notes = isOlder
      ? [`post-commit, which reports what a revert or a cherry-pick breaks, is not installed. To add it, ${INIT}`]
      : [];
    const problems = [
      ...groupBy(isOlder ? [] : faults, ({ problem, remedy }) => `${problem}\n${remedy}`).values(),
    ].flatMap(([first, ...rest]) =>
      first ? [{ hooks: [first, ...rest].map(({ hook }) => hook), problem: first.problem, remedy: first.remedy }] : [],
    );
    return {
      path: worktree.path,
      branch: worktree.branch ?? null,
      fires: problems.length === 0,
      problems,
      ...(isOlder && { notes }),
    };
  });
}

/** No edit on this branch mends hooks that git takes from a folder which is gone, or is another checkout's. */
function blamingHooksPath(
  fault: Fault | undefined,
  worktree: Worktree,
  folder: string,
  setting: Setting | undefined,
): Fault | undefined {
  const isOthers = setting?.scope === 'worktree' && pathWithin(worktree.path, folder) === undefined;
  if (!fault || !setting || !(isOthers || (worktree.isMain && isLeftByHusky(folder)))) return fault;
  return {
    problem: `core.hooksPath is ${setting.value} in the ${setting.scope} git config, and no hook there calls plumbhook`,
    remedy: `run in ${worktree.path}: git config --${setting.scope} --unset core.hooksPath && plumbhook init`,
  };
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
  if (manager.name !== 'lefthook') return undefined;
  const filter = filterOfHook(configOf(manager, worktree.path)?.text ?? '', hook);
  const filtered = filter && {
    problem: `lefthook applies the hook's own "${filter}" to plumbhook too, and skips it when no file is left`,
    remedy: `move "${filter}" from ${hook} into each of its other commands`,
  };
  return switchedOff('LEFTHOOK') ?? lefthookFault(worktree, script) ?? filtered;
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
