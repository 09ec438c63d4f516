import { appendFileSync, existsSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { projectRoot } from '../scripts/build-constants.mjs';
import { CLI } from '../scripts/scratch.mjs';
import { sourcesIn } from './commit.mjs';
import { compare, comparePeakMemory, race, run } from './measure.mjs';

const PEERS = join(projectRoot, 'bench/peers');

export function warmly(root, command = 'check') {
  return { run: () => run(root, [process.execPath, CLI, command, '--json'], { statuses: [0, 1] }) };
}

export function coldly(root, command) {
  return {
    ...warmly(root, command),
    before: () => rmSync(join(root, '.git/plumbhook/cache'), { recursive: true, force: true }),
  };
}

/** Neither peer uses the network here. rumdl is started as its binary, without the launcher that npm adds. */
function peersIn(root) {
  if (!existsSync(join(PEERS, 'node_modules'))) throw new Error('install the peers: npm install --prefix bench/peers');
  const { resolve } = createRequire(join(PEERS, 'package.json'));
  const rumdl = join(dirname(resolve(`@rumdl/cli-${process.platform}-${process.arch}/package.json`)), 'rumdl');
  const config = join(root, '.git/remarkrc.json');
  writeFileSync(config, JSON.stringify({ plugins: [[resolve('remark-validate-links'), { repository: false }]] }));
  const remark = [
    join(PEERS, 'node_modules/remark-cli/cli.js'),
    '--no-config',
    '--rc-path',
    config,
    '--no-stdout',
    '--quiet',
  ];
  return {
    remark: { run: () => run(root, [process.execPath, ...remark, '.']) },
    rumdl: {
      run: () =>
        run(root, [rumdl, 'check', '--no-config', '--no-cache', '--enable', 'MD051,MD052,MD057', '.'], {
          statuses: [0, 1],
        }),
    },
  };
}

export function check(root, rounds) {
  const { remark, rumdl } = peersIn(root);
  compare(
    race({ 'check, cold': coldly(root), 'remark-validate-links': remark }, 3),
    'check, cold',
    'remark-validate-links',
    0.25,
  );
  compare(race({ 'check, warm': warmly(root), rumdl }, rounds), 'check, warm', 'rumdl', 2);
  const [doc] = run(root, ['git', 'ls-files', '*.md']).split('\n');
  const { own } = sourcesIn(root);
  for (const [kind, path, line] of [
    ['a doc', doc, '\nOne more line.\n'],
    ['a source file', own[own.length >> 1], '\n'],
  ]) {
    const job = `check, warm, ${kind} edited`;
    const edited = { ...warmly(root), before: () => appendFileSync(join(root, path), line) };
    compare(race({ [job]: edited, rumdl }, rounds), job, 'rumdl', 1.5);
    run(root, ['git', 'checkout', '--', path]);
  }
}

/** A check with an empty cache: its peak memory, and its time beside that of another build's `dist/cli.js`. */
export function firstCheck(root, beside) {
  const { before } = coldly(root);
  before();
  comparePeakMemory(root, [CLI, 'check'], 300);
  if (beside === undefined) return;
  const other = { before, run: () => run(root, [process.execPath, beside, 'check', '--json'], { statuses: [0, 1] }) };
  compare(race({ 'check, cold': coldly(root), 'the other build': other }, 1), 'check, cold', 'the other build', 0.33);
}

export function audit(root) {
  const log = { run: () => run(root, ['git', 'log', '--name-only']) };
  const times = race({ 'check, cold': coldly(root), 'audit, cold': coldly(root, 'audit'), log }, 3);
  const job = `audit, cold, less one git log --name-only (${times.log.toFixed(0)} ms)`;
  compare({ ...times, [job]: times['audit, cold'] - times.log }, job, 'check, cold', 3);
}
