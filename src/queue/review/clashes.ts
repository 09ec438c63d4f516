// What a merge breaks although git finds no conflict.
import { affectedBy } from '../../engine/affected';
import { compare } from '../../engine/compare';
import { docsIn } from '../../engine/doc-selection';
import { toFinding } from '../../engine/findings';
import type { Inspection } from '../../engine/inspection';
import type { Policy } from '../../policy/policy';
import { byPosition, type Finding } from '../../report/finding';
import { exportLinesIn } from '../../rules/imports/export-lines';
import { languageOf, namesMatching, SYMBOL_PATTERNS } from '../../rules/names/languages';
import { perTree, textOf } from '../../snapshot/derived';
import type { GitTrees } from '../../snapshot/git-trees';
import { type Snapshot, unlessUnreadable } from '../../snapshot/snapshot';
import { mapLimited } from '../../support/collections';
import { nameOf, withoutExtension } from '../../support/paths';
import { escapeRegExp } from '../../support/words';
import type { Footprint, Use } from './footprint';

export interface Party {
  branch: string;
  tip: string;
  footprint: Footprint;
  uses: Use[];
}

export interface Examiner {
  trees: GitTrees;
  inspection: Inspection;
  policy: Policy;
}

/** The claims that hold on one side and are broken in the merged tree. */
export async function brokenClaims(
  { trees, inspection, policy }: Examiner,
  [a, b]: [Party, Party],
  merged: string,
): Promise<Finding[]> {
  const sides = await Promise.all([
    trees.between(`Merging ${b.branch}`, a.tip, merged),
    trees.between(`Merging ${a.branch}`, b.tip, merged),
  ]);
  const [first, second] = sides.flatMap(({ changes }) => changes);
  if (!first || !second) return [];
  const affected = await affectedBy(first, [second], docsIn(first.after, inspection.select), inspection);
  const { breaches } = await compare(inspection, first.after, [first, second], affected);
  const findings = await Promise.all(breaches.filter(({ past }) => past).map((breach) => toFinding(breach, policy)));
  return findings.map((finding) => ({ ...finding, fixable: false })).sort(byPosition);
}

/** The definitions that `remover` takes away while `user` starts to use them. */
export async function lostDefinitions(
  { trees }: Examiner,
  remover: Party,
  user: Party,
  merged: string,
): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const use of user.uses) {
    const { file, line, column, name } = use;
    const removal = remover.footprint.removes.get(name);
    if (!removal || !(await unlessUnreadable(isLost(use, removal, await trees.commit(merged))))) continue;
    const what = name.startsWith('/') ? removal.file.oldPath : name;
    const message = `${user.branch} starts to use ${what}, which ${remover.branch} ${name.startsWith('/') ? 'moves or deletes' : `removes from ${removal.file.oldPath}`}`;
    findings.push({ rule: 'symbol', severity: 'error', file, line, column, claim: what, message, fixable: false });
  }
  return findings;
}

async function isLost(
  { file, name, text }: Use,
  { kind, file: home }: NonNullable<ReturnType<Footprint['removes']['get']>>,
  merged: Snapshot,
): Promise<boolean> {
  const source = await textOf(merged, file);
  if (source === undefined || languageOf(file) !== (languageOf(home.oldPath) ?? 'script')) return false;
  if (name.startsWith('/')) return !merged.entry(home.oldPath);
  const word = escapeRegExp(name);
  const module = escapeRegExp(withoutExtension(nameOf(home.oldPath)));
  const importsIt = new RegExp(
    `\\b${word}\\b[^;]{0,300}?(?:from |require\\()["'][^"']*\\b${module}(?:\\.\\w+)?["']|from [\\w.]*\\b${module} import (?:\\([^()]*|[^\\n]*)\\b${word}\\b`,
  ).test(source);
  if (importsIt)
    return !exportLinesIn(home.path, (await textOf(merged, home.path)) ?? '').some(
      (other) => other === name || other.startsWith('*'),
    );
  // A plain word is as likely a variable, or a method of something else.
  const importsModule = new RegExp(`^.{0,200}\\b(?:import|require|from|use)\\b.{0,200}\\b${module}\\b`, 'm').test(
    source,
  );
  const isTelling =
    (importsModule && new RegExp(`(?:\\.|::)${word}\\b`).test(text)) ||
    /[a-z\d][A-Z_]|^[A-Z]/.test(name) ||
    new RegExp(`(?<![.\\w])${word}\\(`).test(text);
  const isOwn = new RegExp(`\\b(?:const|let|var|import|use) [^=;\\n]*(?<![.:])\\b${word}\\b|\\b${word} :?= `).test(
    source,
  );
  return (kind === 'symbol' || importsModule) && isTelling && !isOwn && !(await isDefinedIn(merged, name));
}

const isDefinedIn = perTree(async (tree, name): Promise<boolean> => {
  let isFound = false;
  await mapLimited([...tree.files.keys()], 64, async (path) => {
    const language = isFound ? undefined : languageOf(path);
    const bytes = language && (await tree.read(path));
    if (language && bytes?.includes(name))
      isFound ||= namesMatching(bytes.toString(), SYMBOL_PATTERNS[language]).includes(name);
  });
  return isFound;
});
