// Porcelain for the commands that a user types. simple-git is slow to load, so no hook imports this file.
import { type SimpleGit, simpleGit } from 'simple-git';
import { messageOf, Refusal } from '../support/errors';
import { contextAt } from './process';

function gitAt(folder: string): SimpleGit {
  const { env } = contextAt(folder);
  // These are the user's own variables, which simple-git passes on only when they are named.
  return simpleGit({ baseDir: folder, allowEnvironment: Object.keys(env) }).env(env);
}

/** What git refuses stays refused: there is no falling back to deleting the folder. */
export async function removeWorktree(mainPath: string, path: string, force: boolean): Promise<void> {
  try {
    await gitAt(mainPath).raw(['worktree', 'remove', ...(force ? ['--force'] : []), '--', path]);
  } catch (error) {
    throw new Refusal(`git did not remove ${path}: ${messageOf(error).replace(/^fatal: /, '')}`);
  }
}

/** Staged, unstaged and untracked files. */
export async function uncommittedFiles(worktreePath: string): Promise<string[]> {
  return (await gitAt(worktreePath).status()).files.map(({ path }) => path);
}
