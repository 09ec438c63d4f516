import { readdirSync, rmSync } from 'node:fs';
import { projectRoot } from './repo';

export const faulty = (repo, env) =>
  repo.with({ NODE_OPTIONS: `--require ${JSON.stringify(`${projectRoot}test/tools/faults.cjs`)}`, ...env });

/** In place of waiting for a dead owner's lock to expire. */
export function dropLocks(repo) {
  for (const name of readdirSync(repo.path('.git/plumbhook')))
    if (name.endsWith('.lock')) rmSync(repo.path('.git/plumbhook', name), { recursive: true });
}
