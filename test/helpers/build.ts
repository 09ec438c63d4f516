import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, statfsSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CLI, isolatedEnv } from '../../scripts/scratch.mjs';

/** Scratch repositories are much quicker in memory, if there is room and scripts may run there. */
function scratchHome() {
  try {
    const { bavail, bsize } = statfsSync('/dev/shm');
    if (bavail * bsize < 2e9) throw new Error('too small');
    const folder = mkdtempSync('/dev/shm/plumbhook-');
    try {
      writeFileSync(join(folder, 'try'), '#!/bin/sh\n', { mode: 0o755 });
      execFileSync(join(folder, 'try'));
      return folder;
    } catch (error) {
      rmSync(folder, { recursive: true });
      throw error;
    }
  } catch {
    return mkdtempSync(join(tmpdir(), 'plumbhook-'));
  }
}

/** Builds the package, and the two repositories that the tests start from a copy of. */
export default function setUp() {
  execFileSync(process.execPath, ['scripts/build.mjs', '--no-types'], { stdio: 'inherit' });
  const home = (process.env.TMPDIR = scratchHome());
  for (const name of ['hookless', 'hooked']) {
    execFileSync('git', ['init', '-q', join(home, name)], { env: isolatedEnv() });
    execFileSync('sh', ['-c', 'rm -f .git/hooks/*.sample'], { cwd: join(home, name) });
  }
  execFileSync(process.execPath, [CLI, 'init'], { cwd: join(home, 'hooked'), env: isolatedEnv() });
  return () => rmSync(home, { recursive: true, force: true, maxRetries: 3 });
}
