// https://docs.npmjs.com/cli/commands/npm-run, https://pnpm.io/cli/run, https://yarnpkg.com/cli/run
import { keysOf } from '../../../support/json';
import { joinInside } from '../../../support/paths';
import { allPackages, dependenciesOf, nearestPackage } from '../../manifests/package-json';
import { broken, holds, unknown } from '../../rule';
import { type Call, isPlaceholder, type Options, readOptions } from '../call';
import type { Tool } from './tool';

const FOLDER_OPTIONS = ['--prefix', '-C', '--dir', '--cwd'];
const WORKSPACE_OPTIONS = ['-w', '--workspace', '--filter', '-F'];

function scriptOf({ argv: [program = '', ...args] }: Call): { script: string; options: Options } | undefined {
  if (!['npm', 'pnpm', 'yarn'].includes(program)) return undefined;
  const options = readOptions(args, [...FOLDER_OPTIONS, ...WORKSPACE_OPTIONS], program === 'npm' ? Infinity : 2);
  const [verb, script] = options.operands;
  return (verb === 'run' || verb === 'run-script') && script && !isPlaceholder(script)
    ? { script, options }
    : undefined;
}

export const packageScripts: Tool = {
  handles: (call) => scriptOf(call) !== undefined,
  watches: () => ({ stems: ['package'] }),
  async resolve(call, tree, start) {
    const named = scriptOf(call);
    if (!named || named.options.has(...WORKSPACE_OPTIONS, '--workspaces', '-ws', '-r', '--recursive', '--if-present'))
      return unknown();
    const { script, options } = named;
    const folder = joinInside(start, options.values(...FOLDER_OPTIONS)[0] ?? '');
    const own = folder !== undefined && tree.entry(folder) ? await nearestPackage(tree, folder) : undefined;
    if (!own) return undefined;
    const offered = keysOf(own.fields.scripts);
    if (offered.includes(script)) return holds();
    // yarn also runs the binaries of dependencies.
    if (call.argv[0] === 'yarn' && dependenciesOf(own).includes(script)) return unknown();
    const isElsewhere = (await allPackages(tree)).some(({ fields }) => keysOf(fields.scripts).includes(script));
    const weight = isElsewhere || call.argv[0] === 'yarn' ? 'guess' : undefined;
    return broken(`${own.path} has no script "${script}"`, {
      about: own.path,
      weight,
      choice: { wanted: script, offered },
    });
  },
};
