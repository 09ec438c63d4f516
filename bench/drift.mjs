// node bench/drift.mjs TABLE.tsv CLONES [--json]
// Scores plumbhook on doc errors that maintainers later fixed. CLONES is a folder with a clone for each repository, by its name.
// The table has the columns repo, fix_commit, break_commit, kind, doc, line, claim and decidable; `line` is in the fix's parent.
// A row is reported if a check of the breaking commit, or of the whole tree just before the fix, names that line.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { run } from './measure.mjs';

const { check } = createRequire(import.meta.url)('../dist/index.js');

const { values, positionals } = parseArgs({ options: { json: { type: 'boolean' } }, allowPositionals: true });
if (positionals.length !== 2) throw new Error('name a table, and the folder with the clones');
const [table, clones] = positionals;
const [titles, ...lines] = readFileSync(table, 'utf8')
  .replace(/^\ufeff/, '')
  .split(/\r?\n/)
  .filter(Boolean)
  .map((line) => line.split('\t'));
const rows = lines.map((cells) => Object.fromEntries(titles.map((title, at) => [title, cells[at] ?? ''])));

async function findingOn({ repo, fix_commit: fix, break_commit: broke, doc, line }) {
  const cwd = resolve(clones, basename(repo));
  const lineAt = (commit, file, number) =>
    run(cwd, ['git', 'show', `${commit}:${file}`])
      .split('\n')
      .at(number - 1)
      ?.trim();
  const text = lineAt(`${fix}^`, doc, Number(line));
  // An empty policy, so that no code of the repository runs and every rule is on.
  if (broke !== '') {
    const { findings } = await check({ cwd, range: `${broke}^..${broke}`, policy: {} });
    // The line, and even the doc, may have moved between the break and the fix.
    const found = findings.find(
      (finding) => basename(finding.file) === basename(doc) && lineAt(broke, finding.file, finding.line) === text,
    );
    if (found) return { ...found, by: 'range' };
  }
  const { findings } = await check({ cwd, ref: `${fix}^`, paths: [doc], policy: {} });
  const found = findings.find((finding) => finding.file === doc && finding.line === Number(line));
  return found && { ...found, by: 'ref' };
}

const decidable = rows.filter((row) => row.decidable === 'yes');
const byKind = {};
for (const row of decidable) {
  const finding = await findingOn(row);
  const tally = (byKind[row.kind] ??= { rows: 0, reported: 0 });
  tally.rows++;
  if (finding) tally.reported++;
  const verdict = finding ? `${finding.severity} by ${finding.by}: ${finding.message}` : 'missed';
  console.log(
    values.json
      ? JSON.stringify({ ...row, finding })
      : [row.repo, row.kind, `${row.doc}:${row.line}`, row.claim, verdict].join('  '),
  );
}
const reported = Object.values(byKind).reduce((sum, tally) => sum + tally.reported, 0);
console.error(`${reported} of ${decidable.length} decidable rows are reported`, byKind);
