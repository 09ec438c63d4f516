// https://pkg.go.dev/cmd/go#hdr-Package_lists_and_patterns
import { isIgnored } from '../../snapshot/ignored';
import { folderOf, joinInside, nameOf } from '../../support/paths';
import { holds, unknown } from '../claim';
import { type Argv, readOptions } from '../call';
import { missingFile } from './named-file';
import type { Tool } from './tool';

const VALUED = [
  '-o',
  '-tags',
  '-ldflags',
  '-gcflags',
  '-run',
  '-bench',
  '-coverprofile',
  '-coverpkg',
  '-timeout',
  '-count',
  '-mod',
  '-exec',
  '-modfile',
];

/** The packages and files that are given by their path. */
function pathsOf([program, verb = '', ...args]: Argv): string[] {
  if (program !== 'go' || !/^(?:run|build|test|install|vet|generate)$/.test(verb) || args.includes('-C')) return [];
  // The rest are the arguments of the program that it runs.
  const { operands } = readOptions(args, VALUED, verb === 'run' ? 1 : Infinity);
  return operands.filter((word) => /^\.(?:\.?\/|$)|^[^@]+\.go$/.test(word) && !word.includes('*'));
}

export const go: Tool = {
  handles: ({ argv }) => pathsOf(argv).length > 0,
  watches: () => ({ names: ['*.go'] }),
  async resolve({ argv }, tree, folder) {
    for (const written of pathsOf(argv)) {
      const path = joinInside(folder, written.replace(/\/\.\.\.$/, ''));
      if (path === undefined) return undefined;
      const isThere =
        written.endsWith('...') || path.endsWith('.go')
          ? tree.entry(path)
          : tree.children(path).some((name) => name.endsWith('.go'));
      if (isThere) continue;
      if (path === folder) return undefined;
      if (await isIgnored(tree, path)) return unknown();
      const choice = { wanted: nameOf(path), offered: tree.children(folderOf(path)) };
      return missingFile(
        path.endsWith('.go') ? `${path} does not exist` : `there is no Go package in ${path}`,
        path,
        tree,
        folder,
        choice,
      );
    }
    return holds();
  },
};
