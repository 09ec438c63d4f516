// https://doc.rust-lang.org/cargo/reference/cargo-targets.html, https://doc.rust-lang.org/cargo/reference/features.html
import { filesNamed } from '../../snapshot/derived';
import type { Snapshot } from '../../snapshot/snapshot';
import { childOf, folderOf, isWithin, joinInside, upwardsFrom, withoutExtension } from '../../support/paths';
import { listOf, type Table, tableAt, tomlIn } from '../manifests/data';
import { broken, holds, unknown, type Verdict } from '../claim';
import { type Argv, isPlaceholder, type Options, readOptions } from '../call';
import type { Tool } from './tool';

interface Crate {
  folder: string;
  name: string;
  manifest: Table;
}

const TARGET_FOLDERS = { bin: 'src/bin', example: 'examples', test: 'tests', bench: 'benches' };
const VALUED = [
  '-p',
  '--package',
  '-F',
  '--features',
  '--manifest-path',
  '--path',
  '--target',
  '--profile',
  '--bin',
  '--example',
  '--test',
  '--bench',
];

/** `undefined` for a call that is not about the crates here, such as `cargo install NAME`. */
function optionsOf([program, ...args]: Argv): Options | undefined {
  const options = readOptions(
    args.filter((word) => !word.startsWith('+')),
    VALUED,
  );
  const [verb = ''] = options.operands;
  const isLocal =
    /^(?:b|build|r|run|t|test|c|check|bench|clippy|doc|nextest)$/.test(verb) ||
    (verb === 'install' && options.has('--path'));
  return program === 'cargo' && isLocal ? options : undefined;
}

export const cargo: Tool = {
  handles: ({ argv }) => optionsOf(argv) !== undefined,
  watches: () => ({ stems: ['cargo'], names: ['*.rs'] }),
  async resolve({ argv }, tree, start) {
    const options = optionsOf(argv);
    const named = options?.values('--manifest-path').map(folderOf)[0] ?? options?.values('--path')[0] ?? '';
    const folder = joinInside(start, named);
    const places = folder === undefined ? [] : named === '' ? upwardsFrom(folder) : [folder];
    const path = places.map((place) => childOf(place, 'Cargo.toml')).find((candidate) => tree.files.has(candidate));
    if (!options || path === undefined) return undefined;
    const crates = await cratesIn(tree);
    const packages = options.values('-p', '--package').map((name) => name.replace(/@.*/, ''));
    if (packages.some((name) => isPlaceholder(name) || /[*?]/.test(name))) return unknown();
    const stranger = packages.find((name) => !crates.some((crate) => crate.name === name));
    if (stranger !== undefined) {
      // `-p` also takes a dependency.
      const isDependency = crates.some(({ manifest }) => Object.hasOwn(tableAt(manifest, 'dependencies'), stranger));
      return isDependency
        ? unknown()
        : lacks(
            path,
            'package',
            stranger,
            crates.map(({ name }) => name),
          );
    }
    const chosen = crates.filter(({ name, folder: place }) =>
      packages.length > 0 ? packages.includes(name) : isWithin(folderOf(path), place),
    );
    return resolveIn(
      chosen,
      options,
      tree,
      chosen.length === 1 ? childOf(chosen[0]?.folder ?? '', 'Cargo.toml') : path,
    );
  },
};

function resolveIn(crates: Crate[], options: Options, tree: Snapshot, path: string): Verdict {
  for (const [kind, folder] of Object.entries(TARGET_FOLDERS)) {
    const offered = crates.flatMap((crate) => targetsOf(crate, kind, folder, tree));
    const wanted = options
      .values(`--${kind}`)
      .find((name) => !offered.includes(name) && !isPlaceholder(name) && !/^-|[*?]/.test(name));
    if (wanted !== undefined) return lacks(path, kind, wanted, offered);
  }
  const offered = crates.flatMap(featuresOf);
  const features = options.values('-F', '--features').flatMap((list) => list.split(/[\s,]+/));
  const wanted = features.find(
    (name) => name !== '' && !name.includes('/') && !offered.includes(name) && !isPlaceholder(name),
  );
  return wanted === undefined ? holds() : lacks(path, 'feature', wanted, offered);
}

function lacks(path: string, kind: string, wanted: string, offered: string[]): Verdict {
  return broken(`${path} has no ${kind} "${wanted}"`, { about: path, choice: { wanted, offered } });
}

async function cratesIn(tree: Snapshot): Promise<Crate[]> {
  const crates: Crate[] = [];
  for (const path of filesNamed(tree, 'Cargo.toml')) {
    const manifest = await tomlIn(tree, path);
    const { name } = tableAt(manifest, 'package');
    if (manifest && typeof name === 'string') crates.push({ folder: folderOf(path), name, manifest });
  }
  return crates;
}

function targetsOf({ folder, name, manifest }: Crate, kind: string, place: string, tree: Snapshot): string[] {
  const declared = listOf(manifest[kind]).map((target) => String(tableAt(target).name));
  const isMain = kind === 'bin' && tree.files.has(childOf(folder, 'src/main.rs'));
  return [...declared, ...tree.children(childOf(folder, place)).map(withoutExtension), ...(isMain ? [name] : [])];
}

/** An optional dependency is a feature too. */
function featuresOf({ manifest }: Crate): string[] {
  const sections = [manifest, ...Object.values(tableAt(manifest, 'target'))];
  const dependencies = sections.flatMap((section) =>
    ['dependencies', 'build-dependencies'].flatMap((kind) => Object.entries(tableAt(section, kind))),
  );
  const optional = dependencies.filter(([, value]) => tableAt(value).optional === true).map(([name]) => name);
  return ['default', ...Object.keys(tableAt(manifest, 'features')), ...optional];
}
