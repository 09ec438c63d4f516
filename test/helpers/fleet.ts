import { expect, onTestFinished } from 'vitest';
import { installStandIns } from '../tools/stand-in/install.mjs';

/** A fleet in `../fleet`, with a prompt for each worker and stand-ins that play `script`. */
export function fleetIn(outer, file, script = {}) {
  const repo = outer.with({ ...installStandIns(outer.path('../stand-in'), script), CLAUDECODE: '1' });
  const root = repo.path('../fleet');
  const prompts = (file?.workers ?? [])
    .filter(({ id }) => /^\w+$/.test(id))
    .map(({ id }) => [`../fleet/workers/${id}/prompt.md`, `Look at ${id}. $(touch hacked)`]);
  if (file)
    repo.write({
      ...Object.fromEntries(prompts),
      '../fleet/fleet.json': JSON.stringify({ fleet_name: 'crew', ...file }),
    });
  const fleet = {
    repo,
    root,
    cli: (command, ...args) => repo.cli('fleet', command, root, ...args),
    json: (command, ...args) => repo.json('fleet', command, root, ...args),
    calls: () =>
      repo
        .read('../stand-in/calls.jsonl')
        .split('\n')
        .filter(Boolean)
        .map((line) => JSON.parse(line)),
    started: (...ids) =>
      expect
        .poll(
          () =>
            fleet
              .calls()
              .map(({ id }) => id)
              .sort(),
          { timeout: 30_000 },
        )
        .toEqual(ids),
    open: (gate) => repo.write({ [`../stand-in/${gate}`]: '' }),
    /** The status once it stops running. */
    settled: () => fleet.json('status', '--watch'),
    async launch(...args) {
      const result = await fleet.cli('launch', ...args);
      expect(result).toMatchObject({ status: 0 });
      return result;
    },
    run: () => fleet.launch().then(fleet.settled),
  };
  onTestFinished(() => (repo.has('../fleet/state.json') ? fleet.cli('kill') : undefined));
  return fleet;
}

export const statesOf = ({ workers }) => workers.map(({ id, state }) => `${id} ${state}`);
