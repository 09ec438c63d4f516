import { runChild } from '../support/child';
import { Refusal } from '../support/errors';
import { findProgram } from '../support/programs';
import { workerFiles } from './layout';
import type { FleetState } from './state';

const PANES_A_WINDOW = 6;

export function requireTmux(): void {
  if (findProgram('tmux', '.') === undefined) throw new Refusal('--tmux needs tmux, which was not found on the PATH');
}

export function sessionNameOf({ setup, token }: FleetState): string {
  return `${setup.name.replace(/\W+/g, '-').replace(/^-/, '').slice(0, 30)}-${token.slice(0, 6)}`;
}

/** The panes only show the logs: closing one ends no worker. */
export async function openPanes(root: string, { workers }: FleetState, session: string): Promise<void> {
  for (const [at, { id }] of workers.entries()) {
    const place =
      at === 0
        ? ['new-session', '-d', '-s', session, '-x', '200', '-y', '60']
        : [at % PANES_A_WINDOW === 0 ? 'new-window' : 'split-window', '-t', `=${session}:`];
    await tmux([...place, 'tail', '-F', workerFiles(root, id).session]);
    await tmux(['select-layout', '-t', `=${session}:`, 'tiled']);
  }
}

export async function closePanes({ tmuxSession }: FleetState): Promise<void> {
  // The user may have closed it already.
  if (tmuxSession !== undefined) await tmux(['kill-session', '-t', `=${tmuxSession}`]).catch(() => undefined);
}

async function tmux(args: string[]): Promise<void> {
  const { status, stderr } = await runChild(['tmux', ...args], { cwd: '.', timeoutMs: 10_000 });
  if (status !== 0) throw new Refusal(`tmux ${args[0] ?? ''} failed: ${stderr.trim()}`);
}
