// What one agent session in one worktree has been told. Hooks run in parallel, so lines are only ever appended.
import { createHash } from 'node:crypto';
import { appendFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { type Repository, storeOf } from '../../git/repository';
import { readText } from '../../support/files';

function sessionsFolder(repository: Repository): string {
  return join(storeOf(repository), 'agent-sessions');
}

/** Each session has a folder, and in it one for each worktree that it has been in. */
export function sessionFolder(repository: Repository, session: string): string {
  const nameOf = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 16);
  return join(sessionsFolder(repository), nameOf(session), nameOf(repository.root));
}

/** Gives at most `most` items that have not been told under this topic, and notes that they now are. */
export function untold<T>(
  folder: string,
  topic: string,
  items: T[],
  keyOf: (item: T) => unknown[],
  most = Infinity,
): T[] {
  const file = join(folder, 'told.jsonl');
  const told = new Set(items.length > 0 ? readText(file)?.split('\n') : []);
  const lineOf = (item: T): string => JSON.stringify([topic, ...keyOf(item)]);
  const fresh = items.filter((item) => !told.has(lineOf(item))).slice(0, most);
  if (fresh.length === 0) return [];
  mkdirSync(folder, { recursive: true });
  appendFileSync(file, fresh.map((item) => `${lineOf(item)}\n`).join(''));
  return fresh;
}
