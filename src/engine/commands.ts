// `plumbhook commands`
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { CommandReport } from '../runner/report';
import type { CommandResults, RunOptions } from './command-results';
import { withWorkspace, type WorkspaceOptions } from './workspace';

export type CommandOptions = Pick<WorkspaceOptions, 'cwd' | 'repository' | 'policy'> & RunOptions;

export async function runCommands(options: CommandOptions): Promise<CommandReport> {
  const results = await validateCommands(options);
  return (await import('./command-results')).reportOf(results);
}

export function validateCommands({ cwd, repository, policy, ...options }: CommandOptions): Promise<CommandResults> {
  // The runner is loaded while git lists the files.
  const loading = nextTurn().then(() => import('./command-results'));
  return withWorkspace({ cwd, repository, policy }, async (workspace) => (await loading).resultsIn(workspace, options));
}
