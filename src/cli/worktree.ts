import { removeAndEnqueue } from '../queue/remove-worktree';
import { repositoryHere } from './here';
import { type JsonFlag, print } from './output';
import { describeEnqueued } from './queue';

export async function remove(branchOrPath: string, flags: JsonFlag & { force?: boolean }): Promise<number> {
  const { repository, policy } = await repositoryHere();
  const removal = await removeAndEnqueue(repository, policy, branchOrPath, {
    cwd: process.cwd(),
    force: flags.force ?? false,
  });
  const { worktree, branch, outcome } = removal;
  print(flags, removal, [`Removed ${worktree}.`, ...(branch === null ? [] : [describeEnqueued(branch, outcome)])]);
  return 0;
}
