import { isForContributors } from '../documents/doc-kind';
import { isAgentFile } from '../documents/formats';
import { groupBy, unique } from '../support/collections';
import { plural } from '../support/words';
import type { CleanupItem } from './report';
import type { Scored } from './score';
import { isMainReadme } from './text';

const PROOFS = 3;

/** How many readers meet a file, roughly. */
function reachOf(file: string): number {
  return isMainReadme(file) || isAgentFile(file)
    ? 2
    : isForContributors(file) || /install|start|tutorial/i.test(file)
      ? 1.4
      : 1;
}

/** One item for each piece of work, so that a kind of blemish is one item for all docs; the most harmful to readers first. Points are not rounded. */
export function cleanupQueue(scored: Scored[]): CleanupItem[] {
  const groups = [
    ...groupBy(
      scored.filter(({ weight }) => weight > 0),
      ({ scoring }) => scoring,
    ).values(),
  ].flatMap((all) => {
    const byFile = [...groupBy(all, ({ finding }) => finding.file).values()];
    const staysApart = (group: Scored[]): boolean =>
      group.some(
        ({ scoring: { harm, name }, finding, barsTopGrade }) =>
          barsTopGrade === true ||
          name === 'missing-file' ||
          harm >= 5 ||
          (harm >= 3 && !name.startsWith('undocumented') && (group.length >= 3 || isMainReadme(finding.file))),
      );
    const rest = byFile.filter((group) => !staysApart(group)).flat();
    return [...byFile.filter(staysApart), ...(rest.length > 0 ? [rest] : [])];
  });
  const harmOf = (group: Scored[]): number => {
    const worst = group.reduce(
      (most, { scoring, finding, weight }) => Math.max(most, scoring.harm * reachOf(finding.file) * weight),
      0,
    );
    // Many of a kind are worse than one, but a hundred blemishes are still no broken command.
    const isUrgent = group.some(({ barsTopGrade }) => barsTopGrade);
    return (
      (group[0]?.scoring.name === 'secret' ? 100 : worst + (isUrgent ? 20 : 0)) *
      (1 + Math.min(0.6, Math.log10(group.length) / 3))
    );
  };
  return groups
    .map((group) => ({ group, harm: harmOf(group) }))
    .sort((a, b) => b.harm - a.harm)
    .flatMap(({ group }) => {
      const [first] = group;
      const files = unique(group.map(({ finding }) => finding.file));
      if (!first) return [];
      const proof = group
        .toSorted((a, b) => b.weight - a.weight)
        .slice(0, PROOFS)
        .map(
          ({ finding: { file, line, message, suggestion } }) =>
            `${file}:${line}: ${message}${suggestion === undefined ? '' : `. Did you mean ${suggestion}?`}`,
        );
      const title = `${first.scoring.summary}: ${group.length > files.length ? `${group.length} in ` : ''}${files.length > 1 ? plural(files.length, 'file') : first.finding.file}`;
      return [
        {
          title,
          rule: first.scoring.name,
          count: group.length,
          proof,
          fix: first.scoring.fix,
          barsTopGrade: group.some(({ barsTopGrade }) => barsTopGrade),
          points: group.reduce((sum, { points }) => sum + points, 0),
        },
      ];
    });
}
