// https://typicode.github.io/husky/how-to.html
import { basename, dirname, join } from 'node:path';
import { readText, statOf } from '../../support/files';
import { GIT_HOOKS } from '../names';
import { withHookCall, withoutBlocks } from './blocks';
import { type Journal, readEditable } from './journal';

/** husky 9 points git at `.husky/_`, whose stubs run the user's scripts one folder up. */
export function isHuskyStubFolder(hooksFolder: string): boolean {
  return (
    basename(hooksFolder) === '_' &&
    (basename(dirname(hooksFolder)) === '.husky' || statOf(join(hooksFolder, 'h')) !== undefined)
  );
}

/** git still takes hooks from husky's folder, although the project has neither that nor husky any more. */
export function isLeftByHusky(hooksFolder: string): boolean {
  const home = join(hooksFolder, '../..');
  return (
    isHuskyStubFolder(hooksFolder) &&
    !statOf(dirname(hooksFolder)) &&
    !/"husky"/.test(readText(join(home, 'package.json')) ?? '')
  );
}

/** The folder of the user's scripts, also where husky is set up but has not yet run in this clone. */
export function huskyFolder(root: string, hooksFolder: string): string | undefined {
  if (isHuskyStubFolder(hooksFolder)) return dirname(hooksFolder);
  const folder = join(root, '.husky');
  return statOf(folder) && (hooksFolder === folder || /"husky"/.test(readText(join(root, 'package.json')) ?? ''))
    ? folder
    : undefined;
}

export function joinHusky(journal: Journal, folder: string): void {
  for (const hook of GIT_HOOKS) {
    const file = join(folder, hook);
    // husky 9 needs neither the first line nor the mode; husky 8 needs both.
    journal.write(file, withHookCall(readEditable(file) ?? '#!/bin/sh\n', hook, 'sh -e "$0"'), 0o755);
  }
}

export function leaveHusky(journal: Journal, folder: string): void {
  for (const hook of GIT_HOOKS) journal.restore(join(folder, hook), withoutBlocks);
}
