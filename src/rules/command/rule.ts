import type { Doc } from '../../documents/doc';
import { isDefined, unique } from '../../support/collections';
import { folderOf, joinInside, nameOf, relativeFrom, upwardsFrom } from '../../support/paths';
import { escapeRegExp } from '../../support/words';
import { packageIn } from '../manifests/package-json';
import { broken, type Broken, defineRule, type Scene, unknown, type Verdict, type Weight } from '../rule';
import type { Call } from './call';
import { toolFor } from './tools';

export const command = defineRule<Call>({
  name: 'command',
  summary: 'A documented command names a script, target or file that the repository has.',
  weight: 'certain',
  async extract(doc) {
    const { discoverCommands } = await import('./discover');
    return discoverCommands(doc)
      .flatMap(({ calls }) => calls)
      .filter((call) => toolFor(call) && !isDefinedBy(doc, call))
      .map((call) => ({ ...call, key: JSON.stringify([call.folders[0], call.argv]) }));
  },
  watches(call, doc) {
    const watches = foldersFor(call, doc).map((folder) => toolFor(call)?.watches(call, folder) ?? {});
    return {
      paths: watches.flatMap(({ paths = [] }) => paths),
      contents: watches.flatMap(({ contents = [] }) => contents),
      names: watches.flatMap(({ names = [] }) => names),
      stems: watches.flatMap(({ stems = [] }) => stems),
    };
  },
  async verify(call, scene) {
    const verdict = await resolve(call, scene);
    if (verdict.state !== 'broken' || verdict.weight === 'hunch') return verdict;
    return { ...verdict, weight: (await doubtAbout(call, scene)) ?? verdict.weight };
  },
  advise(call, { tree, doc }, { about = '' }, past) {
    const renamed = past?.change.renamed(about);
    const [program = ''] = call.argv;
    const folder = foldersFor(call, doc).find((candidate) => joinInside(candidate, program) === about);
    if (renamed === undefined || folder === undefined || !tree.entry(renamed)) return Promise.resolve({});
    const path = relativeFrom(folder, renamed).replace(/^(?!\.\.\/)/, './');
    return Promise.resolve({ suggestion: call.text.replace(program, () => path), isCertain: /^[\w./-]+$/.test(path) });
  },
});

/** The reader may start in the doc's folder or any above it. */
export function foldersFor({ folders, clone }: Pick<Call, 'folders' | 'clone'>, doc: string): string[] {
  const starts = clone === undefined ? upwardsFrom(folderOf(doc)) : [''];
  return unique(folders.flatMap((folder) => starts.map((start) => joinInside(start, folder)).filter(isDefined)));
}

async function resolve(call: Call, { tree, doc }: Scene): Promise<Verdict> {
  const tool = toolFor(call);
  let likeliest: Broken | undefined;
  for (const folder of foldersFor(call, doc).filter((candidate) => tree.entry(candidate)?.kind === 'folder')) {
    const verdict = await tool?.resolve(call, tree, folder);
    if (verdict?.state === 'unknown') return unknown();
    if (verdict?.state === 'holds') {
      // A manifest nearer to the doc that lacks the name is the likelier reading, and it fails.
      const isShadowed = likeliest?.about !== undefined && tree.entry(likeliest.about) !== undefined;
      return likeliest && isShadowed ? { ...likeliest, weight: 'hunch', holdsLoosely: true } : verdict;
    }
    // Of several places where a file is not, the root is the one to name.
    if (verdict && (!likeliest?.about || !tree.entry(likeliest.about))) likeliest = verdict;
  }
  return (
    likeliest ??
    broken(`nothing in the repository provides "${call.argv.join(' ').replaceAll('\0', '…')}"`, { weight: 'hunch' })
  );
}

/** Signs that a command is meant for another project than this one. */
async function doubtAbout({ clone, isInline, argv }: Call, { tree, doc }: Scene): Promise<Weight | undefined> {
  if (clone !== undefined && folderOf(doc) !== '' && nameOf((await packageIn(tree, ''))?.name ?? '') !== clone)
    return 'hunch';
  return isInline && argv[0] === 'make' ? 'guess' : undefined;
}

/** A doc that shows the script or target to add is speaking of the reader's project. */
function isDefinedBy(doc: Doc, { argv }: Call): boolean {
  const names = argv.slice(1).map(escapeRegExp).join('|');
  const definition = argv[0] === 'make' ? new RegExp(`^(?:${names}):`) : new RegExp(`"(?:${names})"\\s*:\\s*"`);
  const marker = argv[0] === 'make' ? /^\t/ : /"scripts"/;
  const shows = (pattern: RegExp, lines: readonly { text: string }[]): boolean =>
    lines.some(({ text }) => pattern.test(text));
  return names !== '' && doc.codeBlocks.some(({ lines }) => shows(marker, lines) && shows(definition, lines));
}
