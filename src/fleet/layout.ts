// What lies under a fleet's root.
import { join } from 'node:path';

export const fleetFile = (root: string): string => join(root, 'fleet.json');
export const stateFile = (root: string): string => join(root, 'state.json');
export const pauseFile = (root: string): string => join(root, '.paused');
export const worktreeFolder = (root: string, id: string): string => join(root, 'worktrees', id);
export const iterationFolder = (root: string, iteration: number): string => join(root, 'iterations', String(iteration));
export const reviewFile = (root: string, iteration: number): string =>
  join(iterationFolder(root, iteration), 'review.md');

export function workerFiles(
  root: string,
  id: string,
): Record<'prompt' | 'sent' | 'session' | 'stderr' | 'exit' | 'output', string> {
  const file = (name: string): string => join(root, 'workers', id, name);
  return {
    prompt: file('prompt.md'),
    sent: file('prompt.sent'),
    session: file('session.jsonl'),
    stderr: file('stderr.log'),
    exit: file('exit-status'),
    output: file('output'),
  };
}
