// How the paths that an issue names stand today.
import { History } from '../../engine/history';
import type { Workspace } from '../../engine/workspace';
import { findByEnding } from '../../rules/paths/find';
import { isCommonPath } from '../../rules/paths/shape';
import { isIgnored } from '../../snapshot/ignored';
import { locate } from '../../snapshot/locate';
import { groupBy, isDefined, mapLimited } from '../../support/collections';
import { nameOf } from '../../support/paths';
import type { Intent, NamedPath } from './body';

export interface IssueFile {
  path: string;
  intent: Intent;
  status: 'present' | 'missing' | 'moved' | 'rightly-absent' | 'already-created';
  movedTo?: string;
}

export async function filesOf({ tree, trees, inspection }: Workspace, paths: NamedPath[]): Promise<IssueFile[]> {
  const history = trees && new History(trees, tree, inspection.store.cacheFolder);
  const files = await mapLimited(
    [...groupBy(paths, ({ path }) => path)],
    4,
    async ([path, mentions]): Promise<IssueFile | undefined> => {
      // A file that is to be made is also spoken of in other ways.
      const intent = mentions.some((mention) => mention.intent === 'create') ? 'create' : 'modify';
      const isBare = !path.includes('/');
      const endings = findByEnding(path, tree);
      const isThere = (await locate(tree, path)).state === 'found';
      const renamed = isThere ? undefined : await history?.whereNow(path);
      if (intent === 'create')
        return {
          path,
          intent,
          status: isThere || renamed !== undefined ? 'already-created' : 'rightly-absent',
          movedTo: renamed,
        };
      if (renamed !== undefined) return { path, intent, status: 'moved', movedTo: renamed };
      // People shorten paths.
      if (isThere || endings.length > 0) return { path, intent, status: 'present' };
      if (await isIgnored(tree, path)) return undefined;
      const [namesake, ...others] = isBare || isCommonPath(nameOf(path)) ? [] : findByEnding(nameOf(path), tree);
      return namesake !== undefined && others.length === 0
        ? { path, intent, status: 'moved', movedTo: namesake }
        : { path, intent, status: 'missing' };
    },
  );
  return files.filter(isDefined);
}
