import { mergePair } from '../../git/merge-tree';
import type { Repository } from '../../git/repository';
import { commitTree } from '../../git/scratch';
import { withTemporaryWorktree } from '../../git/temporary-worktree';
import { lastLines, shellFor } from '../../runner/execute';
import { runChild } from '../../support/child';
import type { Step, Verification } from './report';

export interface Landing {
  branch: string;
  /** The base, with this branch and all before it merged in. */
  commit: string;
}

/** Merges the branches one after another, into commits that no ref points to. */
export async function simulate(
  repository: Repository,
  base: string,
  branches: { branch: string; tip: string }[],
): Promise<{ steps: Step[]; landings: Landing[] }> {
  const [steps, landings]: [Step[], Landing[]] = [[], []];
  for (const { branch, tip } of branches) {
    const current = landings.at(-1)?.commit ?? base;
    const { tree, isClean, conflicts } = await mergePair(repository, [current, tip]);
    steps.push({ step: steps.length + 1, branch, clean: isClean, conflicts });
    if (isClean) landings.push({ branch, commit: await commitTree(repository, tree, [current, tip]) });
  }
  return { steps, landings };
}

export interface VerifyRequest {
  command: string;
  seconds: number;
  onRun?: (what: string) => void;
}

/** Runs the command on the whole result. Only if that fails is each step tried, from the base on. */
export function verifyLandings(
  repository: Repository,
  base: string,
  landings: Landing[],
  { command, seconds, onRun }: VerifyRequest,
): Promise<Verification> {
  return withTemporaryWorktree(repository, base, async (cwd, checkOut) => {
    const failureAt = async (commit: string, what: string): Promise<string[] | undefined> => {
      onRun?.(what);
      await checkOut(commit);
      const { status, hasTimedOut, stdout } = await runChild(shellFor(`exec 2>&1\n${command}`), {
        cwd,
        timeoutMs: seconds * 1000,
      });
      return status === 0
        ? undefined
        : [...lastLines(stdout), ...(hasTimedOut ? [`It timed out after ${seconds} s.`] : [])];
    };
    const last = landings.at(-1);
    const final = await failureAt(last?.commit ?? base, 'the merged result');
    if (!final) return { command, passed: true, breaks: null, message: 'it passes on the merged result', output: [] };
    const atBase = last ? await failureAt(base, 'the base') : final;
    if (atBase)
      return { command, passed: false, breaks: null, message: 'it fails on the base already', output: atBase };
    const broken = (branch: string, output: string[]): Verification => ({
      command,
      passed: false,
      breaks: branch,
      message: `${branch} is the first branch that breaks it`,
      output,
    });
    for (const { branch, commit } of landings.slice(0, -1)) {
      const output = await failureAt(commit, `the step that merges ${branch}`);
      if (output) return broken(branch, output);
    }
    return broken(last?.branch ?? '', final);
  });
}
