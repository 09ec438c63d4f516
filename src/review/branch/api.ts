// What a branch takes from the exports of its files, and from API Extractor's reports.
import { publicExportsIn } from '../../audit/surface';
import { exportLinesIn } from '../../rules/imports/export-lines';
import { mayDefineNames } from '../../rules/names/definitions';
import { holdsWhole } from '../../rules/names/holders';
import { type Language, languageOf, namesMatching } from '../../rules/names/languages';
import type { Change } from '../../snapshot/change';
import { type Snapshot, unlessUnreadable } from '../../snapshot/snapshot';
import { unique } from '../../support/collections';
import { plural } from '../../support/words';
import { definitionLine } from '../definitions';
import type { EditedFile } from '../edited-files';
import { branchFinding, type BranchFinding } from './findings';

const PUBLIC_NAMES: Partial<Record<Language, RegExp[]>> = {
  python: [/^(?:(?:async )?def|class) ([A-Za-z]\w*)|^([A-Z]\w*) ?(?::[^=\n]+)?=(?!=)/gm],
  go: [/^(?:func (?:\([^()\n]*\) )?|(?:type|const|var) )([A-Z]\w*)/gm],
  rust: [/^[ \t]*pub (?:(?:const|async|unsafe) ){0,3}(?:fn|struct|enum|trait|type|const|static|mod) (\w+)/gm],
  jvm: [/^[ \t]*public [^=(\n]{0,200}?\b(?:(?:class|interface|enum|record) (\w+)|(\w+) ?\()/gm],
};

const LONGEST_DECLARATION = 60;

export async function apiFindings(change: Change, files: EditedFile[]): Promise<BranchFinding[]> {
  const sources = files.filter(
    ({ oldPath, before }) => before && mayDefineNames(oldPath) && !/\.config\.\w+$/.test(oldPath),
  );
  const publicNames = async (tree: Snapshot): Promise<Set<string>> =>
    new Set(
      (sources.length === 0 ? [] : ((await unlessUnreadable(publicExportsIn(tree))) ?? [])).map(({ name }) => name),
    );
  const [wasPublic, isPublic] = await Promise.all([publicNames(change.before), publicNames(change.after)]);
  const gained = new Set(
    files.flatMap(({ path, oldLines, newLines }) => lacking(exportsOf(path, newLines), exportsOf(path, oldLines))),
  );

  return sources.flatMap(({ path, oldPath, oldLines, newLines }) => {
    const kept = new Set(exportsOf(path, newLines));
    return exportsOf(oldPath, oldLines).flatMap((name): BranchFinding[] => {
      const then = declarationOf(name, oldPath, oldLines);
      const about = { category: 'api', rule: 'export', claim: name } as const;
      if (!kept.has(name)) {
        const isLost = wasPublic.has(name) && !isPublic.has(name);
        const message = `the ${isLost ? 'public ' : ''}export ${name} is ${gained.has(name) && !isLost ? 'moved to another file' : 'removed'}`;
        const level = isLost ? 'high' : gained.has(name) ? 'low' : 'medium';
        return [branchFinding({ ...about, level, file: oldPath, line: then.line, side: 'old', message })];
      }
      const now = declarationOf(name, path, newLines);
      const bare = (text: string): string => text.replace(/\s|[,;](?=\s*(?:[)}]|$))/g, '').replaceAll('"', "'");
      if (bare(then.text) === bare(now.text)) return [];
      const message = `the signature of the ${isPublic.has(name) ? 'public ' : ''}export ${name} has changed`;
      const details = differenceOf(then.text, now.text);
      return [
        branchFinding({
          ...about,
          level: isPublic.has(name) ? 'medium' : 'low',
          file: path,
          line: now.line,
          message,
          details,
        }),
      ];
    });
  });
}

/** A line that a report loses is a break. One that it gains is only worth a look. */
export function reportFindings(reports: EditedFile[]): BranchFinding[] {
  return reports.flatMap(({ path, oldLines, newLines, stretches }) => {
    const statements = (lines: string[]): string[] =>
      lines.map((line) => line.trim()).filter((line) => /^(?!\/\/|>|#|```|import )\W*\w/.test(line));
    const [then, now] = [statements(oldLines), statements(newLines)];
    const [lost, added] = [lacking(then, now), lacking(now, then)];
    if (lost.length + added.length === 0) return [];
    const line = Math.min((stretches.find(({ isSame }) => !isSame)?.newStart ?? 0) + 1, newLines.length || 1);
    const details = [...lost.slice(0, 10).map((text) => `- ${text}`), ...added.slice(0, 10).map((text) => `+ ${text}`)];
    const message = `the API report loses ${plural(lost.length, 'line')} and gains ${added.length}`;
    return [
      branchFinding({
        category: 'api',
        rule: 'api-report',
        level: lost.length > 0 ? 'high' : 'low',
        file: path,
        line,
        message,
        details,
      }),
    ];
  });
}

/** Of a long declaration, from just before the first difference. */
function differenceOf(then: string, now: string): string[] {
  let same = 0;
  while (same < then.length && then[same] === now[same]) same++;
  const from = same > 80 ? same - 30 : 0;
  const shown = (text: string): string =>
    `${from > 0 ? '…' : ''}${text.slice(from, from + 140)}${text.length > from + 140 ? '…' : ''}`;
  return [`- ${shown(then)}`, `+ ${shown(now)}`];
}

function lacking(these: string[], those: string[]): string[] {
  const known = new Set(those);
  return these.filter((item) => !known.has(item));
}

function exportsOf(path: string, lines: string[]): string[] {
  const [text, language] = [lines.join('\n'), languageOf(path, lines[0])];
  if (language !== 'script') return unique(namesMatching(text, (language && PUBLIC_NAMES[language]) ?? []));
  return unique([...exportLinesIn(path, text), ...(/^export default /m.test(text) ? ['default'] : [])]);
}

/** Of a function, all up to its body; of an interface, type or enum, the whole; of a value, its name and type. */
function declarationOf(name: string, path: string, lines: string[]): { line: number; text: string } {
  const at = definitionLine(name, path, lines);
  if (at === -1) return { line: lines.findIndex((line) => holdsWhole(line, name)) + 1 || 1, text: '' };
  const source = lines
    .slice(at, at + LONGEST_DECLARATION)
    .join('\n')
    .replace(/\/\*[^]{0,2000}?\*\/|(?<!:)\/\/.*/g, '');
  const isShape = /^[\w ]*\b(?:interface|type|enum|struct) /.test(source);
  const isValue = /^[\w ]*\b(?:const|let|var|static) [^=(]*= ?(?! |async|function|[(<])|^\w+ ?[:=]/.test(source);
  let [depth, end] = [0, 0];
  for (; end < source.length; end++) {
    const [character, next] = [source.charAt(end), source.charAt(end + 1)];
    const opensBody = !isShape && (character === '{' || (character === '=' && (isValue || next === '>')));
    if (
      depth === 0 &&
      (opensBody || character === ';' || (character === '\n' && !/^\s*[|&]/.test(source.slice(end, end + 40))))
    )
      break;
    depth += '([{'.includes(character) ? 1 : ')]}'.includes(character) ? -1 : 0;
  }
  return {
    line: at + 1,
    text: source
      .slice(0, end)
      .replace(/\s+/g, ' ')
      .replace(/^ ?export /, '')
      .trim(),
  };
}
