import { type LoadedPolicy, loadPolicy } from '../policy/load';
import { type Repository, storeOf } from './repository';

/** With `mayRunCode` false, a JavaScript policy counts only as it was last evaluated. */
export function loadPolicyOf(repository: Repository, mayRunCode = true): Promise<LoadedPolicy> {
  return loadPolicy(repository.root, { store: storeOf(repository), mayRunCode });
}
