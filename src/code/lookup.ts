// Finding a definition by its name, and a member by its owner's.
import { perTree } from '../snapshot/derived';
import type { Snapshot } from '../snapshot/snapshot';
import { mapLimited, unique } from '../support/collections';
import type { Definition, SourceFacts } from './facts';
import { factsOf } from './store';
import { vocabularyOf } from './vocabulary';

export interface Located extends Definition {
  path: string;
  file: SourceFacts;
}

export type Member =
  | { state: 'found'; definitions: Located[] }
  /** With `isSure` false, the owner may have members that are not written in this repository. */
  | {
      state: 'absent';
      isSure: boolean;
      hasForeignBase?: boolean;
      owner: string;
      path: string;
      others: string[];
      bases: string[];
    }
  | { state: 'unknown' };

// A name that more files have is not worth parsing them all for.
const MOST_FILES = 60;
// These give a type no members that a doc would name.
const EMPTY_BASE =
  /^(?:object|Generic|Protocol|ABC|TypedDict|Serializable|Send|Sync|Sized|Debug|Display|Drop|PartialEq|Eq|Hash)$/;

async function definitionsWhere(
  tree: Snapshot,
  paths: readonly string[],
  test: (definition: Definition) => boolean,
): Promise<Located[]> {
  const files = await mapLimited(paths, 16, (path) => factsOf(tree, path));
  return files.flatMap(
    (file, at) =>
      file?.definitions.filter(test).map((definition) => ({ ...definition, path: paths[at] ?? '', file })) ?? [],
  );
}

/** In the project's own code, and not inside functions. None if too many files have the word. */
export const definitionsNamed = perTree(async (tree, name): Promise<Located[]> => {
  const vocabulary = await vocabularyOf(tree);
  const all = vocabulary.filesWith(name);
  const likely = vocabulary.filesDefining(name);
  const paths =
    all.length > 8 && likely.length > 0
      ? unique([...likely, ...all.filter((path) => /\.d\.ts$|\.pyi$/.test(path))])
      : all;
  return paths.length > MOST_FILES ? [] : definitionsWhere(tree, paths, (each) => each.name === name && !each.isLocal);
});

const ownersNamed = perTree(async (tree, name): Promise<Located[]> => {
  const paths = (await vocabularyOf(tree)).filesDefining(name);
  return paths.length > MOST_FILES
    ? []
    : definitionsWhere(tree, paths, (each) => each.name === name && !each.isLocal && each.owner !== name);
});

/** `name` as a member of the types called `owner`, inherited or not, or as a name in the Go package called so. */
export function findMember(tree: Snapshot, owner: string, name: string): Promise<Member> {
  return membersIn(tree, `${owner} ${name}`);
}

const membersIn = perTree((tree, key): Promise<Member> => {
  const [owner = '', name = ''] = key.split(' ');
  return /^_?[A-Z]/.test(owner) ? memberOfType(tree, owner, name, new Set()) : memberOfPackage(tree, owner, name);
});

async function memberOfType(tree: Snapshot, owner: string, name: string, seen: Set<string>): Promise<Member> {
  const [vocabulary, owners] = await Promise.all([vocabularyOf(tree), ownersNamed(tree, owner)]);
  const type = owners.find(({ kind }) => kind === 'type' || kind === 'module');
  if (!type || seen.has(owner)) return { state: 'unknown' };
  seen.add(owner);
  const isIt = (definition: Definition): boolean => definition.owner === owner && definition.name === name;
  let definitions = await definitionsWhere(tree, unique(owners.map(({ path }) => path)), isIt);
  if (definitions.length === 0) {
    // Go's methods, and what is added to a prototype, may be anywhere.
    const withOwner = new Set(vocabulary.filesWith(owner));
    const paths = vocabulary.filesWith(name).filter((path) => withOwner.has(path));
    if (paths.length > MOST_FILES) return { state: 'unknown' };
    definitions = await definitionsWhere(tree, paths, isIt);
  }
  if (definitions.length > 0) return { state: 'found', definitions };
  if (owners.some(({ file }) => file.hasErrors && file.words.includes(name))) return { state: 'unknown' };

  let isSure = !owners.some(({ isOpen, kind }) => isOpen === true || kind === 'variable' || kind === 'function');
  let hasForeignBase = false;
  const others = owners.flatMap(({ file }) =>
    file.definitions.flatMap((each) => (each.owner === owner ? [each.name] : [])),
  );
  for (const base of unique(owners.flatMap(({ bases = [] }) => bases)).filter((each) => !EMPTY_BASE.test(each))) {
    // A base with the type's own name is another package's.
    if (seen.has(base) && base !== owner) continue;
    const inherited = /^_*[A-Za-z]/.test(base) ? await memberOfType(tree, base, name, seen) : undefined;
    if (inherited?.state === 'found') return inherited;
    hasForeignBase ||= inherited?.state !== 'absent' || inherited.hasForeignBase === true;
    isSure &&= inherited?.state === 'absent' && inherited.isSure;
    others.push(...(inherited?.state === 'absent' ? inherited.others : []));
  }
  // A type with no members at all may stand in for another package's.
  const isStub = others.length === 0 && seen.size === 1;
  return {
    state: 'absent',
    isSure: isSure && !isStub,
    hasForeignBase,
    owner,
    path: type.path,
    others: unique(others),
    bases: [...seen],
  };
}

async function memberOfPackage(tree: Snapshot, owner: string, name: string): Promise<Member> {
  if (!/^[A-Z]/.test(name)) return { state: 'unknown' };
  const vocabulary = await vocabularyOf(tree);
  const inPackage = vocabulary.filesDefining(owner).filter((path) => path.endsWith('.go'));
  const [withName, [first]] = [new Set(vocabulary.filesWith(name)), inPackage];
  if (first === undefined) return { state: 'unknown' };
  const candidates = inPackage.filter((path) => withName.has(path));
  const definitions = await definitionsWhere(
    tree,
    candidates.slice(0, MOST_FILES),
    (each) => each.name === name && !each.isLocal,
  );
  // A variable may have the package's name, so a method counts too.
  if (definitions.length > 0)
    return {
      state: 'found',
      definitions: definitions.some((each) => !each.owner) ? definitions.filter((each) => !each.owner) : definitions,
    };
  const file = await factsOf(tree, first);
  if (file?.module !== owner || candidates.length > MOST_FILES) return { state: 'unknown' };
  return { state: 'absent', isSure: false, owner, path: first, others: file.exports.names, bases: [] };
}

/** All the members of a type and of its bases. `undefined` if it may have others. */
export async function allMembersOf(tree: Snapshot, owner: string): Promise<string[] | undefined> {
  const none = await findMember(tree, owner, '?');
  return none.state === 'absent' && none.isSure ? none.others : undefined;
}
