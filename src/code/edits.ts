// What a change does to the files that have a word, by their facts before and after.
import type { Change, FileChange } from '../snapshot/change';
import { perTree } from '../snapshot/derived';
import { isDefined, mapLimited, unique } from '../support/collections';
import { decodeWithUnixEnds } from '../support/encoding';
import { changedWordsOf } from './changed-words';
import type { Definition, SourceFacts } from './facts';
import { languageOf } from './language';
import { roleOf } from './roles';
import { factsOf } from './store';
import { withoutProse, wordsIn } from './tokens';
import { gapBetween } from './twins';

const MOST_FILES_COMPARED = 200;

const codeOf = perTree(async (tree, path): Promise<string> => {
  const text = decodeWithUnixEnds((await tree.read(path)) ?? Buffer.of());
  const language = languageOf(path, text);
  return language ? withoutProse(text, language) : text;
});

export interface Edit {
  file: FileChange;
  before: SourceFacts;
  /** Absent if the file is gone. */
  after?: SourceFacts;
}

/**
 * A file that parsed before and does not now is left out: nothing is known of it. So is one whose old facts fail `matters`,
 * or whose old code, without its comments, fails `mayMatter`, which spares parsing it.
 */
export async function editsWith(
  change: Change,
  keys: string[],
  matters: (before: SourceFacts, path: string) => boolean = () => true,
  mayMatter?: (oldCode: string) => boolean,
): Promise<Edit[]> {
  const byKey = await changedWordsOf(change);
  const edits = await mapLimited(unique(keys.flatMap((key) => byKey.get(key) ?? [])), 8, async (file) => {
    const remains = file.after?.kind === 'file' && roleOf(file.path) === roleOf(file.oldPath);
    if (mayMatter && !mayMatter(await codeOf(change.before, file.oldPath))) return undefined;
    const before = await factsOf(change.before, file.oldPath);
    if (!before || !matters(before, file.oldPath)) return undefined;
    const after = remains ? await factsOf(change.after, file.path) : undefined;
    const isUnreadable = remains && (!after || (after.hasErrors && !before.hasErrors));
    return isUnreadable ? undefined : { file, before, after };
  });
  return edits.filter(isDefined);
}

/** The definitions that one side has and the other has not. */
export function onlyIn(facts: SourceFacts | undefined, other: SourceFacts | undefined): Definition[] {
  const known = new Set(other?.definitions.map(({ owner = '', name }) => `${owner} ${name}`));
  return (
    facts?.definitions.filter(({ owner = '', name, kind }) => kind !== 'extension' && !known.has(`${owner} ${name}`)) ??
    []
  );
}

/** The new name of a definition, if exactly one that the change adds has the same body, and exactly one that it removes had. */
export async function renameOf(
  change: Change,
  { file, before, after }: Edit,
  old: Definition,
): Promise<string | undefined> {
  const isTwin = ({ bodyHash, kind, owner }: Definition): boolean =>
    bodyHash === old.bodyHash && kind === old.kind && owner === old.owner;
  if (
    unique(
      onlyIn(before, after)
        .filter(isTwin)
        .map(({ name }) => name),
    ).length > 1
  )
    return undefined;
  const added = onlyIn(after, before).filter(isTwin);
  // A short one, such as an empty function or a field, is alike by chance unless it stands in the same file.
  if (added.length === 0 && old.endLine > old.line && change.files.length < MOST_FILES_COMPARED) {
    for (const other of change.files.filter(
      ({ path, after: entry }) =>
        entry?.kind === 'file' &&
        path !== file.path &&
        languageOf(path) === before.language &&
        roleOf(path) === roleOf(file.oldPath),
    )) {
      const [then, now] = await Promise.all([
        other.before && factsOf(change.before, other.oldPath),
        factsOf(change.after, other.path),
      ]);
      added.push(...onlyIn(now, then).filter(isTwin));
    }
  }
  const [name, ...others] = unique(added.map((each) => each.name));
  if (name === undefined || others.length > 0 || name === old.name) return undefined;
  return !old.isSlight ||
    gapBetween(old.name, name) !== undefined ||
    (await isUsedInstead(change, file, old.name, name))
    ? name
    : undefined;
}

/** Whether the code that used the old name now uses the new one. */
async function isUsedInstead(change: Change, home: FileChange, old: string, name: string): Promise<boolean> {
  for (const file of change.files.slice(0, MOST_FILES_COMPARED)) {
    if (languageOf(file.path) === undefined || file.before?.kind !== 'file' || file.after?.kind !== 'file') continue;
    const texts = await Promise.all([codeOf(change.before, file.oldPath), codeOf(change.after, file.path)]);
    if (!texts[0].includes(old) || !texts[1].includes(name)) continue;
    const [then = [], now = []] = texts.map(wordsIn);
    const uses = now.filter((word) => word === name).length - (file === home ? 1 : 0);
    if (uses > 0 && then.includes(old) && !now.includes(old) && !then.includes(name)) return true;
  }
  return false;
}
