import { runCheck } from '../engine/check';
import { requireRepository } from '../git/repository';
import { loadPolicyOf } from '../git/repository-policy';
import { addFindings } from '../report/finding';
import { withOverlapRule } from '../worktrees/overlap-rule';
import { keepUpWithWorktrees } from './context';

export async function preCommit(): Promise<number> {
  const repository = await requireRepository('.');
  const { policy } = await loadPolicyOf(repository);
  const [report] = await Promise.all([
    runCheck(withOverlapRule({ repository, policy, staged: true })),
    keepUpWithWorktrees(repository, () => Promise.resolve(policy)),
  ]);
  if (
    policy.commands.runOnCommit &&
    policy.rules.command !== 'off' &&
    report.summary.errors === 0 &&
    !process.env.PLUMBHOOK_RUNNING
  ) {
    addFindings(report, await (await import('./run-commands')).runCommandsOnCommit(repository, policy));
  }
  if (report.findings.length > 0) {
    // `commit -a` and `commit PATH` stage into an index of their own, which goes when the commit fails.
    const isStaged = !process.env.GIT_INDEX_FILE?.endsWith('.lock');
    (await import('./print')).printFindings(report, `plumbhook check ${isStaged ? '--staged ' : ''}--fix`);
  }
  return report.summary.errors > 0 ? 1 : 0;
}
