import { join } from 'node:path';
import type { EngineOptions } from '../engine/check';
import { listFolder } from '../support/files';
import { hasScopes } from './scopes/store';

/** Adds the `overlap` rule to a staged check. A repository with one worktree and no scope loads none of it. */
export function withOverlapRule<Options extends EngineOptions>(options: Options): Options {
  if (!options.staged) return options;
  const moreFindings: EngineOptions['moreFindings'] = async (workspace) => {
    const repository = workspace.trees?.repository;
    if (!repository || !workspace.checkContext.isOn('overlap')) return [];
    if (listFolder(join(repository.commonDir, 'worktrees')).length === 0 && !hasScopes(repository)) return [];
    return (await import('./staged-overlap')).stagedOverlap(repository, workspace);
  };
  return { ...options, moreFindings };
}
