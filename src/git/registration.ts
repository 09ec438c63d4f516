// A linked worktree is registered by a folder under `worktrees/`, which holds its HEAD, index and reflog.
// https://git-scm.com/docs/gitrepository-layout#Documentation/gitrepository-layout.txt-worktrees
import { dirname, join, relative, resolve } from 'node:path';
import { listFolder, pathWithin, readText, realPath, statOf, writeAtomically } from '../support/files';
import { git, gitOrNo } from './process';
import type { Repository } from './repository';

export function listRegistrations({ commonDir }: Repository): string[] {
  const folder = join(commonDir, 'worktrees');
  return listFolder(folder).map((name) => join(folder, name));
}

/** It is found from the repository's side, so the worktree's own folder may be gone. */
export function registrationOf(repository: Repository, worktreePath: string): string | undefined {
  return listRegistrations(repository).find((gitDir) => {
    const link = readText(join(gitDir, 'gitdir'))?.replace(/\r?\n$/, '');
    return link !== undefined && realPath(dirname(resolve(gitDir, link))) === realPath(worktreePath);
  });
}

/** Where the `.git` file in `folder` points. */
export function gitLinkIn(folder: string): string | undefined {
  const link = /^gitdir: ([^]+?)\r?\n?$/.exec(readText(join(folder, '.git')) ?? '')?.[1];
  return link === undefined ? undefined : resolve(folder, link);
}

/** A worktree's folder and its registration. */
export interface Places {
  path: string;
  gitDir: string;
}

/** Rewrites the links of a worktree that lies at `now`, was last used at `before`, and is about to move to `after`. */
export async function relink(repository: Repository, now: Places, before: Places, after: Places): Promise<void> {
  const write = (file: string, text: string): void => {
    if (readText(file) !== text) writeAtomically(file, text);
  };
  write(join(now.gitDir, 'gitdir'), `${join(after.path, '.git')}\n`);
  if (statOf(now.path)) write(join(now.path, '.git'), `gitdir: ${after.gitDir}\n`);
  if (before.path === after.path && before.gitDir === after.gitDir) return;
  for (const module of submodulesIn(now.gitDir, 'modules')) {
    const config = ['config', '--file', join(now.gitDir, module, 'config'), 'core.worktree'];
    const checkout = await gitOrNo(repository, config);
    const inner = checkout && pathWithin(before.path, resolve(before.gitDir, module, checkout));
    if (!inner || !statOf(join(now.path, inner, '.git'))?.isFile()) continue;
    const [gitDir, path] = [join(after.gitDir, module), join(after.path, inner)];
    write(join(now.path, inner, '.git'), `gitdir: ${relative(path, gitDir)}\n`);
    await git(repository, [...config, relative(gitDir, path)]);
  }
}

function submodulesIn(gitDir: string, folder: string): string[] {
  return listFolder(join(gitDir, folder))
    .map((name) => join(folder, name))
    .flatMap((inner) =>
      statOf(join(gitDir, inner, 'HEAD'))?.isFile()
        ? [inner, ...submodulesIn(gitDir, join(inner, 'modules'))]
        : submodulesIn(gitDir, inner),
    );
}

/** Makes the registration stand at `commit`, on no branch. Its index and files are left alone. */
export async function detach({ commonDir, env }: Repository, gitDir: string, commit: string): Promise<void> {
  const own = { cwd: commonDir, env: { ...env, GIT_DIR: gitDir, GIT_COMMON_DIR: commonDir } };
  await git(own, ['update-ref', '--no-deref', '-m', 'plumbhook: restored without its branch', 'HEAD', commit]);
}
