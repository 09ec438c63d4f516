// git's own hooks folder is not cloned. Where plumbhook is a dependency, installing the packages can set it up.
import { join } from 'node:path';
import { pathWithin, readText, realPath } from '../../support/files';
import { valueAt, withValue } from '../../support/json-text';
import { upwardsFrom } from '../../support/paths';
import { type Journal, readEditable } from './journal';

const SCRIPT = ['scripts', 'prepare'];
// An install without dev dependencies, or outside a repository, must not fail.
const SET_UP = 'plumbhook init || exit 0';
const AFTER_OWN = ` && (${SET_UP})`;

/** Gives what the user should know. */
export function setUpInEveryClone(journal: Journal, root: string): string[] {
  const folders = upwardsFrom(pathWithin(root, realPath('.')) ?? '');
  const textIn = (folder: string): string => readEditable(join(root, folder, 'package.json')) ?? '';
  const home = folders.find((folder) => valueAt(textIn(folder), ['devDependencies', 'plumbhook']) !== undefined);
  const text = home === undefined ? '' : textIn(home);
  const own = valueAt(text, SCRIPT) ?? '';
  if (home === undefined || typeof own !== 'string')
    return ['Git hooks are not cloned, so each clone has to install plumbhook and run: plumbhook init'];
  const hasNewYarn = (folder: string): boolean =>
    /"packageManager": ?"yarn@(?!1\.)/.test(textIn(folder)) ||
    /^__metadata:/m.test(readText(join(root, folder, 'yarn.lock')) ?? '');
  if (folders.some(hasNewYarn))
    return ['Yarn does not run the "prepare" script, so each clone has to run: yarn plumbhook init'];
  if (!own.includes('plumbhook init'))
    journal.write(join(root, home, 'package.json'), withValue(text, SCRIPT, own === '' ? SET_UP : own + AFTER_OWN));
  return [];
}

export function withoutSetUp(text: string): string {
  const own = valueAt(text, SCRIPT);
  if (own === SET_UP) return withValue(text, SCRIPT, undefined);
  return typeof own === 'string' && own.endsWith(AFTER_OWN)
    ? withValue(text, SCRIPT, own.slice(0, -AFTER_OWN.length))
    : text;
}
