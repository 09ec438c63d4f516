import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { CLI } from '../scripts/scratch.mjs';
import { compare, race, run } from './measure.mjs';

function coldly(root, command) {
  return {
    before: () => rmSync(join(root, '.git/plumbhook/cache'), { recursive: true, force: true }),
    run: () => run(root, [process.execPath, CLI, command, '--json'], { statuses: [0, 1] }),
  };
}

export function audit(root) {
  const log = { run: () => run(root, ['git', 'log', '--name-only']) };
  const times = race({ 'check, cold': coldly(root, 'check'), 'audit, cold': coldly(root, 'audit'), log }, 3);
  const job = `audit, cold, less one git log --name-only (${times.log.toFixed(0)} ms)`;
  compare({ ...times, [job]: times['audit, cold'] - times.log }, job, 'check, cold', 3);
}
