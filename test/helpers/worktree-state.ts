import { lstatSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';

function filesIn(root, folder = '') {
  return readdirSync(join(root, folder)).flatMap((name) => {
    const [path, stats] = [join(folder, name), lstatSync(join(root, folder, name))];
    if (stats.isDirectory()) return [[path, stats.mode], ...filesIn(root, path)];
    const content = stats.isSymbolicLink() ? readlinkSync(join(root, path)) : readFileSync(join(root, path), 'hex');
    return [[path, stats.mode, content]];
  });
}

/** All that a user could miss of a worktree. It fails if git lacks an object that the worktree names. */
export async function wholeStateOf(worktree) {
  const [index, staged, status, reflog, branch] = await Promise.all([
    worktree.git('ls-files', '--stage', '-v'),
    worktree.git('diff', '--cached', '--binary'),
    worktree.git('--no-optional-locks', 'status', '--branch', '--porcelain=2', '--ignored'),
    worktree.git('log', '--walk-reflogs', '--patch', '--format=%H %gs', 'HEAD', '--branches'),
    worktree.git('for-each-ref', '--format=%(refname) %(objectname) %(upstream)', 'refs/heads', 'refs/worktree'),
    worktree.git('fsck', '--no-dangling'),
  ]);
  return { files: filesIn(worktree.root), index, staged, status, reflog, branch };
}
