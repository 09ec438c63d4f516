// No node starts after a commit, so the ledger cannot follow a worktree's HEAD. But a reflog is appended to in place, and
// a hard link to it stays current and outlasts the worktree.
import fs from 'node:fs';
import { join } from 'node:path';
import { readReflog } from '../git/reflog';
import { usesReftable } from '../git/reftable';
import { registrationOf } from '../git/registration';
import { type Repository, storeOf } from '../git/repository';
import { headLogFile } from '../git/worktrees';
import { listFolder, readText, statOf } from '../support/files';

function folderOfLinks(repository: Repository): string {
  return join(storeOf(repository), 'reflogs');
}

/** Gives the link's name, unless there is no reflog or the disk has no hard links. */
export function linkReflog(repository: Repository, worktreePath: string): string | undefined {
  const gitDir = registrationOf(repository, worktreePath);
  if (gitDir !== undefined && usesReftable(gitDir)) copyReflog(gitDir);
  const reflog = gitDir === undefined ? undefined : headLogFile(gitDir);
  const name = reflog && statOf(reflog)?.ino.toString();
  if (!reflog || !name) return undefined;
  const link = join(folderOfLinks(repository), name);
  try {
    fs.mkdirSync(folderOfLinks(repository), { recursive: true });
    if (statOf(link)?.ino.toString() === name) return name;
    // A copy of the repository has files where the links were.
    fs.rmSync(link, { force: true });
    fs.linkSync(reflog, link);
    return name;
  } catch {
    return undefined;
  }
}

/** Adds the moves that the post-commit hook has not seen. The time tells this worktree's lines from a later one's. */
function copyReflog(gitDir: string): void {
  const file = headLogFile(gitDir);
  const written = readText(file);
  const ids = readReflog(gitDir, 'HEAD').map(({ to }) => to);
  const unseen = ids.filter(
    (id, at) =>
      !written?.includes(id) || (at === ids.length - 1 && !written.includes(id, written.trimEnd().lastIndexOf('\n'))),
  );
  fs.appendFileSync(file, unseen.map((id) => `${Date.now()} ${id}\n`).join(''));
}

export function readLinkedReflog(repository: Repository, name: string | undefined): string | undefined {
  return name === undefined ? undefined : readText(join(folderOfLinks(repository), name));
}

export function dropReflogLinks(repository: Repository, kept: (string | undefined)[]): void {
  const folder = folderOfLinks(repository);
  for (const name of listFolder(folder)) if (!kept.includes(name)) fs.rmSync(join(folder, name), { force: true });
}
