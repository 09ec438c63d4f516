import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../scripts/build-constants.mjs';
import { compare, race, run } from './measure.mjs';

/** The product's own sources, if they can be told from its tests. */
export function sourcesIn(root) {
  const sources = run(root, ['git', 'ls-files', '-z'])
    .split('\0')
    .filter((path) => /\.(?:[jt]s|py|go|rs)$/.test(path));
  const own = sources.filter((path) => /^(?:lib|src)\//.test(path));
  return { all: sources, own: own.length > 0 ? own : sources };
}

export function stageOneSource(root) {
  const { own } = sourcesIn(root);
  const file = own[own.length >> 1];
  const text = readFileSync(join(root, file), 'utf8');
  // A line is changed, not only added, so that the rules about removed names have work to do.
  writeFileSync(join(root, file), text.replace(/^.*\b(?:return|def|func|fn)\b.*$/m, '$& ') + '\n');
  run(root, ['git', 'add', file]);
  console.log(`staged: ${file}`);
  return file;
}

/** The installed pre-commit hook, with one source file staged. */
export function commit(root, rounds) {
  const git = (...args) => run(root, ['git', ...args]);
  stageOneSource(root);

  const config = join(root, '.git', 'lint-staged.json');
  writeFileSync(config, '{ "*": "true" }');
  const lintStaged = [
    process.execPath,
    join(projectRoot, 'node_modules/lint-staged/bin/lint-staged.js'),
    '--config',
    config,
  ];
  const hook = () => run(root, [join(root, '.git/hooks/pre-commit')]);
  const node = { run: () => run(root, [process.execPath, '-e', '0']) };

  const times = race(
    { 'node -e 0': node, 'pre-commit': { run: hook }, 'lint-staged': { run: () => run(root, lintStaged) } },
    rounds,
  );
  compare(times, 'pre-commit', 'node -e 0', 3);
  compare(times, 'pre-commit', 'lint-staged', 0.5);

  const emptyCache = () => rmSync(join(root, '.git/plumbhook/cache'), { recursive: true, force: true });
  compare(
    race({ 'node -e 0': node, 'pre-commit, empty cache': { before: emptyCache, run: hook } }, 3),
    'pre-commit, empty cache',
    'node -e 0',
    10,
  );
  git('reset', '-q', '--hard');
}

/** The installed post-checkout hook, as git calls it for a switch between two old branches, and for a file. */
export function checkout(root, rounds) {
  const [to, from] = run(root, ['git', 'rev-parse', 'HEAD', 'HEAD~']).trim().split('\n');
  const hook = (isBranch) => ({ run: () => run(root, [join(root, '.git/hooks/post-checkout'), from, to, isBranch]) });
  const node = { run: () => run(root, [process.execPath, '-e', '0']) };
  const times = race(
    { 'node -e 0': node, 'post-checkout, a branch': hook('1'), 'post-checkout, a file': hook('0') },
    rounds,
  );
  compare(times, 'post-checkout, a branch', 'node -e 0', 2);
  compare(times, 'post-checkout, a file', 'node -e 0');
}
