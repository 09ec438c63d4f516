import { join } from 'node:path';
import { readEditable } from '../journal';
import { lefthook } from './lefthook';
import type { Manager } from './manager';
import { preCommitFramework } from './pre-commit';
import { simpleGitHooks } from './simple-git-hooks';

export const MANAGERS: readonly Manager[] = [lefthook, simpleGitHooks, preCommitFramework];

export interface ManagerConfig {
  manager: Manager;
  /** Relative to the worktree. */
  file: string;
  text: string;
}

export function configOf(manager: Manager, root: string): ManagerConfig | undefined {
  for (const file of manager.configFiles) {
    const text = readEditable(join(root, file));
    if (text !== undefined && (manager.isConfigured?.(file, text) ?? true)) return { manager, file, text };
  }
  return undefined;
}

export function ownerOf(script: string | undefined): Manager | undefined {
  return MANAGERS.find((manager) => manager.owns(script ?? ''));
}
