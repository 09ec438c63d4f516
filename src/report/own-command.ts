// How the user starts plumbhook, so that a hint can be pasted.
import { dirname, join } from 'node:path';
import { realPath, statOf } from '../support/files';
import { findProgram } from '../support/programs';
import { shellQuote } from '../support/words';

export function ownCommand(): string {
  // npm's scripts and hook managers put `node_modules/.bin` on the PATH, which the user's own shell lacks.
  const onPath = findProgram('plumbhook', '.');
  if (onPath !== undefined && !onPath.includes('node_modules')) return 'plumbhook';
  for (let folder = realPath('.'); folder !== dirname(folder); folder = dirname(folder))
    if (statOf(join(folder, 'node_modules/.bin/plumbhook'))) return 'npx plumbhook';
  // Such as in a worktree that has no packages of its own.
  const packages = /^.*?[\\/]node_modules(?=[\\/])/.exec(process.argv[1] ?? '')?.[0];
  const installed = packages === undefined ? undefined : join(packages, '.bin/plumbhook');
  return installed !== undefined && statOf(installed) ? shellQuote(installed) : 'plumbhook';
}
