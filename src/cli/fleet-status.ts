import { setTimeout as sleep } from 'node:timers/promises';
import { findFleet } from '../fleet/registry';
import { type FleetStatus, statusOf } from '../fleet/status';
import { type JsonFlag, print, printLines, table } from './output';

const WATCH_MS = 500;

/** With `watch`, it ends when the fleet stops running. JSON is printed once, then. */
export async function status(name: string, flags: JsonFlag & { watch?: boolean }): Promise<number> {
  const root = await findFleet(name);
  for (let shown = ''; ;) {
    const current = statusOf(root);
    const states = JSON.stringify([current.iteration, current.workers.map(({ state }) => state)]);
    if (flags.watch && !flags.json && process.stdout.isTTY) process.stdout.write('\x1b[H\x1b[J');
    if (!flags.watch || current.state !== 'running') {
      print(flags, current, linesOf(current));
      return 0;
    }
    if (!flags.json && (process.stdout.isTTY || states !== shown)) printLines([...linesOf(current), '']);
    shown = states;
    await sleep(WATCH_MS);
  }
}

function linesOf({ name, type, state, message, iteration, verdicts, workers, ...total }: FleetStatus): string[] {
  const rows = workers.map((worker) => {
    const silence = (worker.silentSeconds ?? 0) >= 60 ? `silent for ${asTime(worker.silentSeconds ?? 0)}` : undefined;
    const notes = [
      worker.error,
      silence,
      worker.queued ? `${worker.branch ?? ''} is queued` : undefined,
      ...worker.warnings,
    ];
    return [worker.id, worker.state, asTime(worker.elapsedSeconds), asCost(worker), notes.filter(Boolean).join('; ')];
  });
  return [
    `${name} (${type}): ${state}, ${asTime(total.elapsedSeconds)}, ${asCost(total)}`,
    ...(type === 'iterative' ? [`iteration ${iteration}; verdicts: ${verdicts.join(', ') || 'none yet'}`] : []),
    '',
    ...table([['WORKER', 'STATE', 'TIME', 'COST', ''], ...rows]),
    ...(message === undefined ? [] : ['', message]),
  ];
}

function asTime(seconds: number): string {
  return seconds < 60
    ? `${seconds}s`
    : seconds < 3600
      ? `${Math.floor(seconds / 60)}m${seconds % 60}s`
      : `${Math.floor(seconds / 3600)}h${Math.floor(seconds / 60) % 60}m`;
}

function asCost({ costUsd, costIsEstimate }: { costUsd: number; costIsEstimate?: boolean }): string {
  return `$${costUsd.toFixed(2)}${costIsEstimate ? ' (estimate)' : ''}`;
}
