// What `git branch -D` deletes besides the ref.
import { join } from 'node:path';
import { readText, writeAtomically } from '../support/files';
import { git, gitOrNo } from './process';
import type { Repository } from './repository';

export interface BranchState {
  /** Such as its upstream, by the last part of the key. */
  settings: [key: string, value: string][];
  reflog?: string;
}

function reflogFile({ commonDir }: Repository, branch: string): string {
  return join(commonDir, 'logs/refs/heads', branch);
}

export async function stateOfBranch(repository: Repository, branch: string): Promise<BranchState> {
  const output = await gitOrNo(repository, ['config', '--local', '-z', '--get-regexp', '^branch\\.']);
  const settings = (output ?? '').split('\0').flatMap((record): BranchState['settings'] => {
    const [name = '', ...value] = record.split('\n');
    const dot = name.lastIndexOf('.');
    return name.slice(0, dot) === `branch.${branch}` ? [[name.slice(dot + 1), value.join('\n')]] : [];
  });
  return { settings, reflog: readText(reflogFile(repository, branch)) };
}

const MADE_AGAIN = 'plumbhook: restored';

/** Fails if the name is taken. */
export async function recreateBranch(
  repository: Repository,
  branch: string,
  tip: string,
  state?: BranchState,
): Promise<void> {
  const { settings: present } = await stateOfBranch(repository, branch);
  for (const [key, value] of state?.settings.filter(
    (setting) => !present.some((other) => other.join() === setting.join()),
  ) ?? [])
    await git(repository, ['config', '--local', '--add', '--', `branch.${branch}.${key}`, value]);
  await git(repository, ['update-ref', '--create-reflog', '-m', MADE_AGAIN, `refs/heads/${branch}`, tip, '']);
  restoreReflog(repository, branch, state);
}

/** Only for a branch that `recreateBranch` made and that has not moved, so it also ends what a killed process began. */
export function restoreReflog(repository: Repository, branch: string, state?: BranchState): void {
  const file = reflogFile(repository, branch);
  const [first, ...more] = readText(file)?.trimEnd().split('\n') ?? [];
  if (state?.reflog !== undefined && first?.endsWith(MADE_AGAIN) && more.length === 0)
    writeAtomically(file, state.reflog);
}
