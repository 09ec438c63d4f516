// A table of doc errors that maintainers later fixed. Its columns are repo, fix_commit, break_commit, kind, doc, line,
// claim, origin and decidable. `line` is in the parent of the fix.
import { readFileSync } from 'node:fs';
import { run } from './measure.mjs';

export function readTable(file) {
  const [titles, ...lines] = readFileSync(file, 'utf8')
    .replace(/^\ufeff/, '')
    .split(/\r?\n/)
    .filter(Boolean)
    .map((line) => line.split('\t'));
  return lines.map((cells) => Object.fromEntries(titles.map((title, at) => [title, cells[at] ?? ''])));
}

export function lineAt(cwd, commit, file, number) {
  return run(cwd, ['git', 'show', `${commit}:${file}`])
    .split('\n')
    .at(number - 1)
    ?.trim();
}
