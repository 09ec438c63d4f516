import { isIgnored } from '../../../snapshot/ignored';
import { locate } from '../../../snapshot/locate';
import { extensionOf, folderOf, joinInside, nameOf } from '../../../support/paths';
import { broken, holds, unknown } from '../../rule';
import type { Call } from '../call';
import type { Tool } from './tool';

const SCRIPT_EXTENSIONS = new Set(['.sh', '.bash', '.zsh', '.py', '.rb', '.pl', '.js', '.mjs', '.cjs', '.ts']);

function scriptOf({ argv: [program = '', ...args], isInline }: Call): string | undefined {
  if (!/^\.\.?\/./.test(program) || program.endsWith('/')) return undefined;
  // Alone in a code span, `./docs/a.md` is a path.
  return isInline && args.length === 0 && !['', '.sh', '.bash'].includes(extensionOf(program)) ? undefined : program;
}

export const scriptFile: Tool = {
  handles: (call) => scriptOf(call) !== undefined,
  watches(call, folder) {
    const path = joinInside(folder, scriptOf(call) ?? '');
    return { paths: path === undefined ? [] : [path] };
  },
  async resolve(call, tree, folder) {
    const written = scriptOf(call) ?? '';
    const path = joinInside(folder, written);
    if (path === undefined) return undefined;
    const found = await locate(tree, path);
    const isMention = call.isInline && call.argv.length === 1;
    if (found.state === 'found') {
      if (found.entry.kind !== 'file') return unknown();
      if (found.entry.executable || isMention || /\.(?:bat|cmd|ps1|exe)$/.test(path)) return holds();
      // Outside the index, Windows has no executable bit to go by.
      if (process.platform === 'win32' && found.entry.id === undefined) return unknown();
      return broken(`${found.path} is not executable`, { about: found.path, weight: 'guess', holdsLoosely: true });
    }
    if (found.state !== 'missing' || (await isIgnored(tree, path))) return unknown();
    // Without a script's extension it is as likely a program that the reader builds.
    const isScript = SCRIPT_EXTENSIONS.has(extensionOf(path)) || /(?:^|\/)scripts?$/.test(folderOf(path));
    const weight = !isScript ? 'hunch' : isMention || !tree.entry(folderOf(path)) ? 'guess' : undefined;
    const choice = { wanted: nameOf(path), offered: tree.children(folderOf(path)) };
    return broken(`${path} does not exist`, { about: path, weight, choice });
  },
};
