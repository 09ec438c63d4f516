import { findReader } from '../engine/subject';
import { type Repository, requireRepository } from '../git/repository';
import { loadPolicyOf } from '../git/repository-policy';
import type { Policy } from '../policy/policy';
import { Refusal } from '../support/errors';
import { realPath, statOf } from '../support/files';

export async function repositoryHere(folder = '.'): Promise<{ repository: Repository; policy: Policy }> {
  const repository = await requireRepository(folder);
  const { policy } = await loadPolicyOf(repository);
  return { repository, policy };
}

/** The folder that tokens are relative to. */
export async function tokenRoot(given: string | undefined): Promise<string> {
  if (given === undefined) return (await findReader(realPath('.')))?.repository.root ?? realPath('.');
  if (!statOf(realPath(given))?.isDirectory()) throw new Refusal(`--root ${given} is not a folder`);
  return realPath(given);
}
