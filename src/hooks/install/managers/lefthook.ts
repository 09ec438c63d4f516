// https://lefthook.dev/configuration/
import { isDefined } from '../../../support/collections';
import { isRecord } from '../../../support/errors';
import { keysOf, recordsIn } from '../../../support/json';
import { valueAt, withValue } from '../../../support/json-text';
import { escapeRegExp } from '../../../support/words';
import { GIT_HOOKS, type GitHook } from '../../names';
import { insertBlock, withoutBlocks } from '../blocks';
import { listedIn, switchedOff } from '../fault';
import { portableCall } from '../launcher';
import { runOffline } from '../probe';
import type { ManagedHook, Manager } from './manager';
import { appendYaml, parseYaml } from './yaml-text';

// Commands run in the order of their names, after all jobs, and a priority can only move one forward.
const LAST_NAME = 'zz-plumbhook';

export const lefthook: Manager = {
  name: 'lefthook',
  configFiles: ['yml', 'yaml', 'json', 'jsonc', 'toml'].flatMap((extension) =>
    ['lefthook', '.lefthook', '.config/lefthook'].map((name) => `${name}.${extension}`),
  ),
  owns: (script) => /call_lefthook|^\S*lefthook run /.test(script),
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
  async faultOf(managed) {
    const { hook } = managed;
    const off = switchedOff('LEFTHOOK') ?? listedIn('LEFTHOOK_EXCLUDE', LAST_NAME);
    if (off) return off;
    const config = parseYaml(managed.sendsProbe ? await mergedConfig(managed) : managed.config);
    if (managed.sendsProbe && !isRecord(config))
      return { problem: 'the lefthook binary cannot be found', remedy: 'install lefthook, and run: lefthook install' };
    const own = isRecord(config) && isRecord(config[hook]) ? config[hook] : {};
    const command = isRecord(own.commands) ? own.commands[LAST_NAME] : undefined;
    const isExcluded = Array.isArray(own.exclude_tags) && own.exclude_tags.includes(LAST_NAME);
    const key = isExcluded
      ? 'exclude_tags'
      : [own, command].map((part) => skippingKey(part, managed.branch)).find(isDefined);
    if (key !== undefined) {
      const isConditional = /"run":/.test(JSON.stringify([own[key], isRecord(command) && command[key]]));
      return {
        problem: `"${key}" in lefthook's config, or in its local config, switches plumbhook off${isConditional ? ' whenever its command says so' : ''}`,
        remedy: `take "${key}" out of ${hook}`,
      };
    }
    const filter = ['files', 'exclude'].find((name) => name in own);
    return filter === undefined
      ? undefined
      : {
          problem: `lefthook applies the hook's own "${filter}" to plumbhook too, and skips it when no file is left`,
          remedy: `move "${filter}" from ${hook} into each of its other commands`,
        };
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

/** The key by which a hook or a command may be skipped for an ordinary commit on this branch. A condition's command is not run. */
function skippingKey(part: unknown, branch = ''): 'skip' | 'only' | undefined {
  if (!isRecord(part)) return undefined;
  const isThisBranch = ({ ref }: Record<string, unknown>): boolean =>
    typeof ref === 'string' && new RegExp(`^${ref.split('*').map(escapeRegExp).join('.*')}$`).test(branch);
  const { skip, only = true } = part;
  if (skip === true || recordsIn(skip).some((condition) => 'run' in condition || isThisBranch(condition)))
    return 'skip';
  return only === true || recordsIn(only).some(isThisBranch) ? undefined : 'only';
}

/**
 * Has lefthook's own script find the binary, and print the config with all that it extends or overrides.
 * `lefthook run` would not do: it stashes unstaged changes.
 */
async function mergedConfig({ script, root }: ManagedHook): Promise<string> {
  const dumping = script.replace(/lefthook run .*(?=\n*$)/, 'lefthook dump');
  const { status, stdout } =
    dumping === script ? { status: 1, stdout: '' } : await runOffline(['sh', '-c', dumping], root);
  return status === 0 ? stdout : '';
}

function commandFor(hook: GitHook): string {
  return hook === 'pre-commit' ? portableCall(hook) : `${portableCall(hook)} {0}`;
}
