// https://lefthook.dev/configuration/
import { isRecord } from '../../../support/errors';
import { keysOf } from '../../../support/json';
import { GIT_HOOKS, type GitHook } from '../../names';
import { insertBlock, withoutBlocks } from '../blocks';
import { portableCall } from '../launcher';
import { valueAt, withValue } from '../../../support/json-text';
import type { Manager } from './manager';
import { appendYaml, parseYaml } from './yaml-text';

// Commands run in the order of their names, after all jobs, and a priority can only move one forward.
const LAST_NAME = 'zz-plumbhook';

export const lefthook: Manager = {
  name: 'lefthook',
  configFiles: ['yml', 'yaml', 'json', 'jsonc', 'toml'].flatMap((extension) =>
    ['lefthook', '.lefthook', '.config/lefthook'].map((name) => `${name}.${extension}`),
  ),
  owns: (script) => script.includes('call_lefthook'),
  // It would rename the script that is there, and no longer run it.
  adopts: (_, isTaken) => !isTaken,
  register(file, text, hook) {
    const path = [hook, 'commands'];
    if (file.endsWith('.toml')) {
      if (/^[ \t]*commands\s*=/m.test(text)) return undefined;
      return insertBlock(text, text.length, [
        `[${path.join('.')}.${LAST_NAME}]`,
        `run = ${JSON.stringify(commandFor(hook))}`,
      ]);
    }
    if (/\.jsonc?$/.test(file)) {
      return isRecord(valueAt(text, [])) ? withValue(text, [...path, LAST_NAME], { run: commandFor(hook) }) : undefined;
    }
    return appendYaml(text, path, [`${LAST_NAME}:`, `  run: ${commandFor(hook)}`]);
  },
  unregister(file, text) {
    if (!/\.jsonc?$/.test(file)) return withoutBlocks(text);
    return GIT_HOOKS.reduce((edited, hook) => {
      const path = [hook, 'commands', LAST_NAME];
      if (valueAt(edited, path) === undefined) return edited;
      while (path.length > 1 && keysOf(valueAt(edited, path.slice(0, -1))).length === 1) path.pop();
      return withValue(edited, path, undefined);
    }, text);
  },
  remarks(text) {
    const config = parseYaml(text);
    const hook = isRecord(config) ? config['pre-commit'] : undefined;
    return isRecord(hook) && hook.parallel === true && text.includes('lint-staged')
      ? [
          'lefthook runs pre-commit in parallel, so plumbhook may not see what lint-staged changes. Set parallel: false to have it run last.',
        ]
      : [];
  },
};

/** The key by which a hook narrows the files of all its commands. JSON is YAML too. */
export function filterOfHook(text: string, hook: GitHook): 'files' | 'exclude' | undefined {
  const config = parseYaml(text);
  const keys = keysOf(isRecord(config) ? config[hook] : undefined);
  return (['files', 'exclude'] as const).find((key) => keys.includes(key));
}

function commandFor(hook: GitHook): string {
  return hook === 'pre-commit' ? portableCall(hook) : `${portableCall(hook)} {0}`;
}
