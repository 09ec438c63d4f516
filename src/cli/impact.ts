import { runImpact } from '../impact/impact';
import { sectionLines } from '../impact/text';
import { listSome, plural } from '../support/words';
import { type JsonFlag, print } from './output';

export async function impact(
  paths: string[],
  flags: JsonFlag & { staged?: boolean; range?: string; all?: boolean },
): Promise<number> {
  const result = await runImpact({ paths, staged: flags.staged, range: flags.range, all: flags.all });
  const { sections, weaker, worktrees } = result;
  print(flags, result, [
    ...(sections.length > 0
      ? sections.flatMap((section) => sectionLines(section))
      : [
          weaker > 0
            ? 'No doc section is a good match.'
            : paths.length > 0
              ? 'No doc section describes this.'
              : 'Nothing has changed that a doc describes.',
        ]),
    ...(weaker > 0 ? [`To also see ${plural(weaker, 'weaker match', 'weaker matches')}, pass --all.`] : []),
    ...worktrees.flatMap(({ name, path, inScope, changed }) => [
      ...(inScope.length > 0 ? [`${name} (${path}) has in its scope: ${listSome(inScope, 10)}`] : []),
      ...(changed.length > 0 ? [`${name} (${path}) is changing: ${listSome(changed, 10)}`] : []),
    ]),
  ]);
  return 0;
}
