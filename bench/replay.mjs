// node bench/replay.mjs REPOSITORY [--commits N] [--only RULE,...] [--json]
// Prints what the hook would have said about each of a repository's last commits. The repository's files stay as they are.
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { lastCommits } from './measure.mjs';

const { check } = createRequire(import.meta.url)('../dist/index.js');

const options = { commits: { type: 'string', default: '300' }, only: { type: 'string' }, json: { type: 'boolean' } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
if (positionals.length !== 1) throw new Error('name one repository');
const cwd = resolve(positionals[0]);

const commits = lastCommits(cwd, Number(values.commits));
const counts = {};
let blocked = 0;
for (const commit of commits) {
  // An empty policy, so that no code of the repository runs and every rule is on.
  const { findings, summary } = await check({
    cwd,
    range: `${commit}^..${commit}`,
    policy: {},
    only: values.only?.split(','),
  });
  if (summary.errors > 0) blocked++;
  for (const finding of findings) {
    const { rule, severity, file, line, message } = finding;
    (counts[rule] ??= { error: 0, warning: 0 })[severity]++;
    const text = [commit.slice(0, 12), `${file}:${line}`, severity, rule, message].join('  ');
    console.log(values.json ? JSON.stringify({ commit, ...finding }) : text);
  }
}
console.error(`${commits.length} commits, ${blocked} blocked`, counts);
