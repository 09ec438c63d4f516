import type { Repository } from '../git/repository';
import type { Policy } from '../policy/policy';
import { docsIn } from './doc-selection';
import { docsWatching } from './watch-index';
import { withWorkspace } from './workspace';

/** Parses every doc now, so that the first commit is as fast as the others. */
export function warmCache(repository: Repository, policy: Policy): Promise<void> {
  // Not at the price of fetching what a partial clone has left out.
  const offline = { ...repository, env: { ...repository.env, GIT_NO_LAZY_FETCH: '1' } };
  return withWorkspace({ repository: offline, policy, staged: true }, async ({ tree, inspection }) => {
    await docsWatching(new Set(), docsIn(tree, inspection.select), tree, inspection.store);
  });
}
