import { runCheck } from '../engine/check';
import { requireRepository, storeOf } from '../git/repository';
import { loadPolicy } from '../policy/load';
import { addFindings } from '../report/finding';
import { withOverlapRule } from '../worktrees/overlap-rule';
import { keepUpWithWorktrees } from './context';

export async function preCommit(): Promise<number> {
  const repository = await requireRepository('.');
  const { policy } = await loadPolicy(repository.root, { store: storeOf(repository) });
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
    (await import('./print')).printFindings(report, 'plumbhook check --staged --fix');
  }
  return report.summary.errors > 0 ? 1 : 0;
}
