// How the user starts plumbhook, so that a hint can be pasted.
import { basename, dirname, join } from 'node:path';
import { realPath, statOf } from './files';
import { findProgram } from './programs';
import { shellQuote } from './words';

export function ownCommand(): string {
  // npm's scripts and hook managers put folders on the PATH that the user's own shell lacks.
  const onPath = findProgram('plumbhook', '.');
  if (onPath !== undefined && !/node_modules|node_env-|[\\/]xfs-/.test(onPath)) return 'plumbhook';
  for (let folder = realPath('.'); folder !== dirname(folder); folder = dirname(folder)) {
    if (statOf(join(folder, 'node_modules/.bin/plumbhook'))) return 'npx plumbhook';
    if (statOf(join(folder, '.pnp.cjs'))) return 'yarn plumbhook';
  }
  // Such as in a worktree that has no packages of its own.
  const started = process.argv[1] ?? '';
  const packages = /^.*?[\\/]node_modules(?=[\\/])/.exec(started)?.[0] ?? '/';
  const program = [join(packages, '.bin/plumbhook'), join(packages, '../../bin/plumbhook'), started].find(
    (file) => basename(file) === 'plumbhook' && statOf(file),
  );
  if (program !== undefined) return shellQuote(program);
  return /[\\/]plumbhook[\\/]package[\\/]/.test(started) ? `node ${shellQuote(realPath(started))}` : 'plumbhook';
}
