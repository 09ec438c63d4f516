// Stands in for the GitHub CLI. It answers from $STAND_IN/github.json, writes edits back to it, and notes every call.
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const args = process.argv.slice(2);
const file = join(process.env.STAND_IN, 'github.json');
const github = JSON.parse(readFileSync(file, 'utf8'));
appendFileSync(join(process.env.STAND_IN, 'gh-calls.jsonl'), `${JSON.stringify(args)}\n`);

function fail(message, status = 1) {
  console.error(message);
  process.exit(status);
}

const fields = (item) =>
  Object.fromEntries(args[args.indexOf('--json') + 1].split(',').map((name) => [name, item[name]]));
const [kind, action, number] = args;
const issue = github.issues?.[number];

if (github.isLoggedOut) fail('To get started with GitHub CLI, please run:  gh auth login', 4);
if (kind === 'pr') console.log(JSON.stringify((github.pulls ?? []).map(fields)));
else if (!issue) fail(`GraphQL: Could not resolve to an issue or pull request with the number of ${number}.`);
else if (action === 'view') {
  console.log(JSON.stringify(fields({ state: 'OPEN', updatedAt: new Date(), ...issue })));
  if (issue.editedNext) writeFileSync(file, JSON.stringify({ issues: { [number]: { body: issue.editedNext } } }));
} else {
  const body = readFileSync(0, 'utf8');
  Object.assign(issue, action === 'edit' ? { body } : { comments: [...(issue.comments ?? []), { body }] });
  writeFileSync(file, JSON.stringify(github));
}
