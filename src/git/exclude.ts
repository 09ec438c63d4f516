import { appendFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { readText } from '../support/files';
import type { Repository } from './repository';

/** Keeps a pattern out of `git status` in every worktree, without touching a tracked file. */
export function excludeLocally({ commonDir }: Repository, pattern: string): void {
  const file = join(commonDir, 'info', 'exclude');
  const text = readText(file) ?? '';
  if (text.split(/\r?\n/).includes(pattern)) return;
  mkdirSync(join(commonDir, 'info'), { recursive: true });
  appendFileSync(file, `${text === '' || text.endsWith('\n') ? '' : '\n'}${pattern}\n`);
}
