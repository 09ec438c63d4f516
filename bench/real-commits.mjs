import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { compare, install, lastCommits, percentile, run, timeOf } from './measure.mjs';

const COMMITS = 100;

/** Stages each of the last commits in turn, and runs the installed pre-commit hook on it once. */
export function realCommits(root) {
  const git = (...args) => run(root, ['git', '-c', 'core.hooksPath=/dev/null', ...args]);
  const [tip, commits] = [git('rev-parse', 'HEAD').trim(), lastCommits(root, COMMITS)];
  const hook = () => run(root, [join(root, '.git/hooks/pre-commit')], { statuses: [0, 1] });
  git('reset', '-q', '--hard', `${commits[0]}^`);
  rmSync(join(root, '.git/plumbhook/cache'), { recursive: true, force: true });
  install(root);
  const [hookTimes, nodeTimes] = [[], []];
  for (const commit of commits) {
    git('read-tree', '--reset', '-u', commit);
    nodeTimes.push(timeOf(() => run(root, [process.execPath, '-e', '0'])));
    hookTimes.push(timeOf(hook));
    git('reset', '-q', '--soft', commit);
  }
  git('reset', '-q', '--hard', tip);

  const node = percentile(nodeTimes, 0.5);
  const bars = [
    [`median of ${commits.length} real commits`, percentile(hookTimes, 0.5), 2.5],
    ['90th percentile', percentile(hookTimes, 0.9), 5],
    ['worst', percentile(hookTimes, 1), 15],
    ['the first commit after an install', hookTimes[0], 10],
  ];
  for (const [job, time, bar] of bars) compare({ [job]: time, 'node -e 0': node }, job, 'node -e 0', bar);
  const slowest = [...commits.keys()].sort((a, b) => hookTimes[b] - hookTimes[a]).slice(0, 10);
  console.log(
    `slowest: ${slowest.map((at) => `${commits[at].slice(0, 8)} ${hookTimes[at].toFixed(0)} ms`).join(', ')}`,
  );
}
