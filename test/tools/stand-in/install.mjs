import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { writeFiles } from '../../../scripts/scratch.mjs';

const AGENT = fileURLToPath(new URL('agent.mjs', import.meta.url));
const GH = fileURLToPath(new URL('gh.mjs', import.meta.url));
const SYSTEM_TOOLS = ['git', 'sh', 'sleep', 'tail', 'dirname', 'cat'];

/** Gives the variables for a PATH that holds the stand-ins and a few tools, so that no real agent CLI can be found. */
export function installStandIns(home, script, github) {
  const launcher = (name) => [`bin/${name}`, `#!/bin/sh\nexec '${process.execPath}' '${AGENT}' ${name} "$@"\n`];
  writeFiles(home, {
    ...Object.fromEntries(['claude', 'codex', 'custom'].map(launcher)),
    'script.json': JSON.stringify(script),
    'calls.jsonl': '',
    ...(github && {
      'bin/gh': `#!/bin/sh\nexec '${process.execPath}' '${GH}' "$@"\n`,
      'github.json': JSON.stringify(github),
    }),
  });
  const found = execFileSync('sh', ['-c', 'for tool; do command -v "$tool"; done', 'sh', ...SYSTEM_TOOLS], {
    encoding: 'utf8',
  })
    .trim()
    .split('\n');
  for (const [at, tool] of SYSTEM_TOOLS.entries()) symlinkSync(found[at], join(home, 'bin', tool));
  symlinkSync(process.execPath, join(home, 'bin', 'node'));
  return { PATH: join(home, 'bin'), STAND_IN: home };
}
