// https://nodejs.org/api/packages.html#package-entry-points
import { isForContributors } from '../../documents/standing';
import { textOf } from '../../snapshot/derived';
import { isIgnored } from '../../snapshot/ignored';
import type { Snapshot } from '../../snapshot/snapshot';
import { isDefined, unique } from '../../support/collections';
import { isRecord } from '../../support/errors';
import { childOf, folderOf, joinInside, nameOf } from '../../support/paths';
import { allPackages, type Package } from '../manifests/package-json';
import { namesMatching } from '../names/languages';
import { readingsOf } from '../paths/find';
import { isCommonPath, isPlaceholderPath } from '../paths/shape';
import type { Scene, Weight } from '../rule';
import { ANY_NAME, exportLinesIn } from './export-lines';
import { type Exports, FOREIGN, type Module } from './module';

const EXTENSIONS = ['.ts', '.tsx', '.mts', '.cts', '.js', '.jsx', '.mjs', '.cjs', '.d.ts', '.json'];
const BUILT = /^(?:dist|lib|build|out|esm|cjs)(?:\/(?:esm|cjs|types|src))?\//;
const UNREADABLE_EXPORTS =
  /^export =|\bmodule\.exports = (?!\{|Object\.freeze\(\{)|(?:assign|definePropert\w+)\((?:module\.)?exports|^[ \t]*\.\.\.|^declare module|^export (?:const|let|var)(?: \[|$| [^;\n]*,$| [^(\n]{0,200}, [\w$]+ ?[=;])|^export import /m;

export async function findScriptModule(specifier: string, scene: Scene): Promise<Module> {
  const { tree } = scene;
  if (specifier.startsWith('.')) return findRelative(specifier, scene);
  const [, name, subpath = ''] = /^((?:@[^/]+\/)?[^/]+)(.*)/.exec(specifier) ?? [];
  const owners = (await allPackages(tree)).filter((candidate) => candidate.name === name);
  const [owner] = owners;
  if (!owner || owners.length > 1) return FOREIGN;
  const targets = targetsOf(owner, `.${subpath}`);
  if (targets.length === 0) {
    // A private package that exports nothing only shares its name with the published one.
    if (subpath === '' || owner.fields.private === true) return FOREIGN;
    return {
      state: 'missing',
      message: `${owner.path} does not export .${subpath}`,
      about: owner.path,
      weight: 'certain',
    };
  }
  const files = unique(targets.map((target) => sourceOf(tree, owner.folder, target)).filter(isDefined));
  if (files.length > 0) return found(tree, files, 'certain');
  const path = joinInside(owner.folder, targets[0] ?? '') ?? '';
  const isBuilt = BUILT.test(path.slice(owner.folder.length).replace(/^\//, '')) && !tree.entry(folderOf(path));
  const isSure = subpath !== '' && !isBuilt && !(await isIgnored(tree, path));
  return {
    state: 'missing',
    message: `no module stands behind ${specifier}`,
    about: path,
    weight: isSure ? 'guess' : 'hunch',
  };
}

async function findRelative(specifier: string, { tree, doc }: Scene): Promise<Module> {
  // `./app` and `./config.js` are the reader's as often as ours.
  const isCommon = !/\/.*\/./.test(specifier) && isCommonPath(nameOf(specifier).replace(/(?:\.\w+)?$/, '.js'));
  if (isCommon || isPlaceholderPath(specifier)) return FOREIGN;
  const readings = readingsOf(specifier, doc).map(({ path }) => path);
  const file = readings.map((path) => fileAt(tree, path)).find(isDefined);
  if (file !== undefined) return found(tree, [file], 'guess');
  for (const path of readings) if (await isIgnored(tree, path)) return FOREIGN;
  const grounded = /\/[^/.]+\/./.test(specifier) ? readings.find((path) => tree.entry(folderOf(path))) : undefined;
  // A manual's examples are set in the reader's project, which has a `lib` too.
  const isAboutUs = /^readme/i.test(nameOf(doc)) || isForContributors(doc) || specifier.startsWith('../');
  const about = grounded ?? readings.at(-1);
  return {
    state: 'missing',
    message: `there is no module ${specifier}`,
    about,
    weight: grounded && isAboutUs ? 'guess' : 'hunch',
  };
}

/** TypeScript imports `a.ts` as `a.js`. */
function fileAt(tree: Snapshot, path: string): string | undefined {
  const stem = path.replace(/(?:\.d)?\.[cm]?[jt]sx?$/, '');
  const candidates = [path, ...[stem, childOf(path, 'index')].flatMap((start) => EXTENSIONS.map((end) => start + end))];
  return candidates.find((candidate) => tree.files.has(candidate));
}

/** A built file is not in the repository, but its source usually has the same name. */
function sourceOf(tree: Snapshot, folder: string, target: string): string | undefined {
  const inner = joinInside('', target) ?? '';
  const places = BUILT.test(inner) ? [inner, inner.replace(BUILT, 'src/')] : [inner];
  return places.map((place) => fileAt(tree, joinInside(folder, place) ?? '')).find(isDefined);
}

function targetsOf({ fields }: Package, subpath: string): string[] {
  const leaves = (value: unknown): string[] =>
    typeof value === 'string'
      ? [value]
      : typeof value === 'object' && value
        ? Object.values(value).flatMap(leaves)
        : [];
  const { exports, main = 'index.js', module, types, typings } = fields;
  if (exports === undefined) return subpath === '.' ? leaves([main, module, types, typings]) : [subpath];
  const map = isRecord(exports) && Object.keys(exports).some((key) => key.startsWith('.')) ? exports : { '.': exports };
  if (subpath in map) return leaves(map[subpath]);
  return Object.entries(map).flatMap(([key, value]) => {
    const [start = '', end] = key.replace(/\/$/, '/*').split('*');
    if (end === undefined || !subpath.startsWith(start) || !subpath.endsWith(end)) return [];
    const part = subpath.slice(start.length, subpath.length - end.length);
    return leaves(value).map((target) => target.replace(/\/$/, '/*').replaceAll('*', part));
  });
}

function found(tree: Snapshot, files: string[], weight: Weight): Module {
  return { state: 'found', path: files[0] ?? '', weight, exports: () => exportsOf(tree, files) };
}

async function exportsOf(tree: Snapshot, entries: string[]): Promise<Exports> {
  const exports: Exports = { names: new Set(), types: new Set(), isOpen: false };
  const files = new Set(
    entries.flatMap((path) => [path, path.replace(/\.([cm]?)js$/, '.d.$1ts')]).filter((path) => tree.files.has(path)),
  );
  for (const path of files) {
    const text = (await textOf(tree, path)) ?? '';
    const names = exportLinesIn(path, text);
    const isOpaque = path.endsWith('.json') || (names.length === 0 && /\bexports\b/.test(text));
    if (isOpaque || UNREADABLE_EXPORTS.test(text)) exports.isOpen = true;
    const values = /\.d\.[cm]?ts$/.test(path)
      ? namesMatching(text, [/^export (?:declare )?(?:class|function|const) (\w+)/gm])
      : names;
    for (const name of names.filter((each) => !values.includes(each))) exports.types?.add(name);
    for (const name of names) {
      const source = name.startsWith(`${ANY_NAME}.`) ? joinInside(folderOf(path), name.slice(1)) : undefined;
      const file = source === undefined ? undefined : fileAt(tree, source);
      if (file !== undefined) files.add(file);
      else if (name.startsWith(ANY_NAME)) exports.isOpen = true;
      else exports.names.add(name);
    }
  }
  return exports;
}
