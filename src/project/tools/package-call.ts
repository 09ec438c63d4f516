// https://docs.npmjs.com/cli/commands, https://pnpm.io/pnpm-cli, https://yarnpkg.com/cli, https://bun.com/docs/cli/run
import { type Argv, readOptions } from '../call';

export interface PackageCall {
  manager: 'npm' | 'pnpm' | 'yarn' | 'bun';
  /**
   * - `script`: only a script will do.
   * - `runnable`: a script, or else a dependency's binary.
   * - `binary`: only a binary.
   * - `stray`: a word that npm has no command for.
   */
  kind: 'built-in' | 'script' | 'runnable' | 'binary' | 'stray';
  name: string;
  /** The words after the name. */
  args: Argv;
  folder: string;
  /** Names, globs and folders of workspaces. */
  selectors: string[];
  isRecursive: boolean;
  isOptional: boolean;
}

const SHARED =
  'add audit bin cache config create help info init install i link list ls login logout outdated pack publish rebuild remove rm uninstall unlink update upgrade version view whoami why';
const BUILT_INS = {
  npm: `${SHARED} access adduser bugs c ci cit clean-install completion dedupe deprecate diff dist-tag docs doctor edit explain explore find-dupes fund get hook install-test it la ll ln org owner ping pkg prefix profile prune query r repo root sbom search set show shrinkwrap star stars team token un unpublish unstar up`,
  pnpm: `${SHARED} approve-builds c dedupe deploy dlx doctor env fetch get import install-test it licenses ln patch patch-commit patch-remove prune root self-update server set setup store un up`,
  yarn: `${SHARED} autoclean check constraints dedupe dlx explain generate-lock-entry global import licenses node npm owner patch patch-commit plugin policies search set stage tag team unplug up upgrade-interactive versions workspaces`,
  bun: `${SHARED} a build c ci completions exec patch pm repl test`,
};
const FOLDER_OPTIONS = ['--prefix', '-C', '--dir', '--cwd'];
const RUNNERS: Record<string, PackageCall['manager']> = { npx: 'npm', pnpx: 'pnpm', bunx: 'bun' };

export function readPackageCall([program = '', ...rest]: Argv): PackageCall | undefined {
  const manager = Object.hasOwn(RUNNERS, program)
    ? RUNNERS[program]
    : (['npm', 'pnpm', 'yarn', 'bun'] as const).find((name) => name === program);
  if (manager === undefined) return undefined;
  const words = manager === program ? rest : ['x', ...rest];
  if (manager === 'yarn' && words[0] === 'workspace' && words[1] !== undefined) {
    const inner = readPackageCall(['yarn', ...words.slice(2)]);
    return inner && { ...inner, selectors: [words[1]] };
  }
  const selecting = manager === 'npm' ? ['-w', '--workspace'] : ['--filter', '-F'];
  const valued = [...FOLDER_OPTIONS, ...selecting, '-p', '--package', '--registry', '--loglevel', '--reporter'];
  const [verb = 'install', second] = readOptions(words, valued, 2).operands;
  const takesName = /^(?:run|run-script|x)$/.test(verb) || (verb === 'exec' && manager !== 'bun');
  // Only npm reads options of its own after the script's name.
  const options = readOptions(
    words,
    valued,
    manager === 'npm' && !/^(?:x|exec)$/.test(verb) ? Infinity : takesName ? 2 : 1,
  );
  const name = takesName ? (second ?? (verb === 'exec' ? words[words.indexOf('--') + 1] : undefined) ?? '') : verb;
  return {
    manager,
    kind: name === '' ? 'built-in' : kindOf(manager, verb, takesName),
    name: /^(?:t|tst)$/.test(verb) ? 'test' : name,
    args: words.slice(words.indexOf(name, takesName ? words.indexOf(verb) + 1 : 0) + 1).filter((word) => word !== '--'),
    folder: options.values(...FOLDER_OPTIONS)[0] ?? '',
    selectors: options.values(...selecting),
    isRecursive: options.has('--workspaces', '-ws', '--ws', '-r', '--recursive'),
    isOptional: options.has('--if-present'),
  };
}

function kindOf(manager: PackageCall['manager'], verb: string, takesName: boolean): PackageCall['kind'] {
  if (takesName && !verb.startsWith('run')) return 'binary';
  if (takesName) return manager === 'npm' || manager === 'pnpm' ? 'script' : 'runnable';
  if (BUILT_INS[manager].split(' ').includes(verb)) return 'built-in';
  if (/^(?:test|t|tst|start|stop)$/.test(verb) && manager !== 'bun') return 'script';
  return manager !== 'npm' ? 'runnable' : verb === 'restart' ? 'built-in' : 'stray';
}
