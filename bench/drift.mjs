// node bench/drift.mjs TABLE.tsv CLONES [--json]
// Scores plumbhook on doc errors that maintainers later fixed. CLONES is a folder with a clone for each repository, by its name.
// A row is reported if a check of the breaking commit, or of the whole tree just before the fix, names that line.
import { createRequire } from 'node:module';
import { basename, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { lineAt, readTable } from './drift-table.mjs';

const { check } = createRequire(import.meta.url)('../dist/index.js');

const { values, positionals } = parseArgs({ options: { json: { type: 'boolean' } }, allowPositionals: true });
if (positionals.length !== 2) throw new Error('name a table, and the folder with the clones');
const [table, clones] = positionals;
const rows = readTable(table);

async function findingOn({ repo, fix_commit: fix, break_commit: broke, doc, line }) {
  const cwd = resolve(clones, basename(repo));
  const text = lineAt(cwd, `${fix}^`, doc, Number(line));
  // An empty policy, so that no code of the repository runs and every rule is on.
  if (broke !== '') {
    const { findings } = await check({ cwd, range: `${broke}^..${broke}`, policy: {} });
    // The line, and even the doc, may have moved between the break and the fix.
    const found = findings.find(
      (finding) => basename(finding.file) === basename(doc) && lineAt(cwd, broke, finding.file, finding.line) === text,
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
