// The part of a package.json that one command can depend on. Most edits of that file are about something else.
import { createHash } from 'node:crypto';
import { memoized, once } from '../support/collections';
import { isRecord } from '../support/errors';
import { keysOf, parseJsonObject } from '../support/json';

const ABOUT_THE_PACKAGE = /^(?:description|keywords|author|contributors|maintainers|funding|homepage|bugs|license)$/;
const LIFECYCLE = /^(?:pre|post)?(?:install|prepare|pack|publish|publishOnly|version|start|stop|restart|dependencies)$/;

const read = memoized((manifest) => {
  const fields = parseJsonObject(manifest);
  return (
    fields && {
      fields,
      restForRun: once(() => digestOfRest(fields, true)),
      restForLookup: once(() => digestOfRest(fields, false)),
    }
  );
});

/** Looking a command up does not depend on version numbers, while running it does. */
export function partUsedBy(command: string, manifest: string, isRun: boolean): string {
  const known = read(manifest);
  if (!known) return manifest;
  const { fields, restForRun, restForLookup } = known;
  const scripts = isRecord(fields.scripts) ? scriptsReached(command, fields.scripts) : [];
  // A script that is given the file itself may look at any of it.
  if (isRun && `${command}${JSON.stringify(scripts)}`.includes('package.json')) return manifest;
  return JSON.stringify(scripts) + (isRun ? restForRun() : restForLookup());
}

/** All but the scripts is the same for every command. */
function digestOfRest(fields: Record<string, unknown>, isRun: boolean): string {
  const used = Object.entries(fields).flatMap(([key, value]) => {
    if (key === 'scripts' || ABOUT_THE_PACKAGE.test(key) || (key === 'version' && !isRun)) return [];
    return [[key, /dependencies$/i.test(key) && !isRun ? keysOf(value) : value]];
  });
  return createHash('sha256').update(JSON.stringify(used)).digest('hex');
}

/** Those that the command names, those that they name, and their `pre` and `post` scripts. */
function scriptsReached(command: string, scripts: Record<string, unknown>): [string, unknown][] {
  const reached = new Map<string, unknown>(Object.entries(scripts).filter(([name]) => LIFECYCLE.test(name)));
  let text = [command.replace(/^npm t(?:st)?\b/, 'npm test'), ...reached.values()].join('\n');
  for (let size = -1; size !== reached.size;) {
    size = reached.size;
    // A pattern or a variable may start any script.
    const mayBeAny = /(?:run|npm:|run-[sp]|run-all)[^\n&;|]*[*$/]/.test(text);
    for (const [name, body] of Object.entries(scripts)) {
      if (reached.has(name) || !(mayBeAny || text.includes(name.replace(/^(?:pre|post)(?=.)/, '')))) continue;
      reached.set(name, body);
      text += `\n${String(body)}`;
    }
  }
  return [...reached].sort(([a], [b]) => (a < b ? -1 : 1));
}
