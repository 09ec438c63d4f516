import { offline } from '../../git/process';
import type { Repository } from '../../git/repository';
import type { Policy } from '../../policy/policy';
import { docsIn } from '../docs/doc-selection';
import { watchIndexOf } from './watch-index';
import { withWorkspace } from '../workspace';

/** Parses every doc now, so that the first commit is as fast as the others. */
export function warmCache(repository: Repository, policy: Policy): Promise<void> {
  // Not at the price of fetching what a partial clone has left out.
  return withWorkspace({ repository: offline(repository), policy, staged: true }, async ({ tree, checkContext }) => {
    await watchIndexOf(docsIn(tree, checkContext.select), tree, checkContext.store);
  });
}
