// git's own hooks folder is not cloned. Where plumbhook is a dependency, installing the packages can set it up.
import { join } from 'node:path';
import { valueAt, withValue } from '../../support/json-text';
import { type Journal, readEditable } from './journal';

const SCRIPT = ['scripts', 'prepare'];
// An install without dev dependencies, or outside a repository, must not fail.
const SET_UP = 'plumbhook init || exit 0';
const AFTER_OWN = ` && (${SET_UP})`;

/** Gives what the user should know. */
export function setUpInEveryClone(journal: Journal, root: string): string[] {
  const file = join(root, 'package.json');
  const text = readEditable(file) ?? '';
  const own = valueAt(text, SCRIPT) ?? '';
  if (valueAt(text, ['devDependencies', 'plumbhook']) === undefined || typeof own !== 'string')
    return ['Hooks are not cloned, so each clone has to run: plumbhook init'];
  if (!own.includes('plumbhook init'))
    journal.write(file, withValue(text, SCRIPT, own === '' ? SET_UP : own + AFTER_OWN));
  const runsPrepare = !/"packageManager": ?"yarn@(?!1\.)/.test(text);
  return runsPrepare ? [] : ['Yarn does not run the "prepare" script, so each clone has to run: yarn plumbhook init'];
}

export function withoutSetUp(text: string): string {
  const own = valueAt(text, SCRIPT);
  if (own === SET_UP) return withValue(text, SCRIPT, undefined);
  return typeof own === 'string' && own.endsWith(AFTER_OWN)
    ? withValue(text, SCRIPT, own.slice(0, -AFTER_OWN.length))
    : text;
}
