import { MOST_FILES_FOR_HINTS, vocabularyOf } from '../../code/vocabulary';
import { offline } from '../../git/process';
import type { Repository } from '../../git/repository';
import type { Policy } from '../../policy/policy';
import { unlessUnreadable } from '../../snapshot/snapshot';
import { docsIn } from '../docs/doc-selection';
import { watchIndexOf } from './watch-index';
import { withWorkspace } from '../workspace';

/** Parses every doc and lists the words of the source now, so that the first commit is as fast as the others. */
export function warmCache(repository: Repository, policy: Policy): Promise<void> {
  // Not at the price of fetching what a partial clone has left out.
  return withWorkspace({ repository: offline(repository), policy, staged: true }, async ({ tree, checkContext }) => {
    // The first load of a part of the bundle also compiles it into the code cache.
    await Promise.all([import('../verify/compare'), import('../../code/read')]);
    const docs = docsIn(tree, checkContext.select);
    await watchIndexOf(docs, tree, checkContext.store);
    if (docs.length > 0 && tree.files.size < MOST_FILES_FOR_HINTS) await unlessUnreadable(vocabularyOf(tree));
  });
}
