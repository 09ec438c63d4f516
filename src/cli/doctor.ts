import { requireRepository } from '../git/repository';
import { loadPolicyOf } from '../git/repository-policy';
import { diagnoseAgents } from '../hooks/install/agent-settings';
import { diagnose, type WorktreeHealth } from '../hooks/install/doctor';
import { messageOf } from '../support/errors';
import { type JsonFlag, print } from './output';

export async function doctor(flags: JsonFlag): Promise<number> {
  const repository = await requireRepository('.');
  const worktrees = await diagnose(repository, true);
  const agents = await diagnoseAgents(repository.root);
  const policyError = await loadPolicyOf(repository).then(() => null, messageOf);
  const ok = policyError === null && [...worktrees, ...agents].every(({ fires }) => fires);
  const policyLines =
    policyError === null
      ? []
      : ['Commits are refused until the policy is mended:', ...policyError.split('\n').map((line) => `  ${line}`)];
  print(flags, { ok, worktrees, agents, policyError }, [
    ...worktrees.flatMap(healthLines),
    ...agents.flatMap(({ agent, fires, problems }) => [
      `${agent}: ${fires ? 'its hooks and the MCP server are set up' : 'its hooks or the MCP server will not work'}`,
      ...problems.flatMap(({ problem, remedy }) => [`  ${problem}`, `    To mend it, ${remedy}`]),
    ]),
    ...policyLines,
  ]);
  return ok ? 0 : 1;
}

export function healthLines({ path, branch, fires, problems, notes = [] }: WorktreeHealth): string[] {
  return [
    `${path} (${branch ?? 'detached'}): ${fires ? `all ${notes.length > 0 ? 'installed ' : ''}hooks will fire` : 'not every hook will fire'}`,
    ...notes.map((note) => `  ${note}`),
    ...problems.flatMap(({ hooks, problem, remedy }) => [
      `  ${hooks.join(', ')}: ${problem}`,
      `    To mend it, ${remedy}`,
    ]),
  ];
}
