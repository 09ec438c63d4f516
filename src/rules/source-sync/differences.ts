import { factsOfBytes } from '../../code/store';
import { formatOf } from '../../documents/formats';
import { parseDoc } from '../../documents/parse';
import { unique } from '../../support/collections';
import { listSome } from '../../support/words';
import { discoverCommands } from '../command/discover';
import { namesIn } from '../names/name-rule';

/** What a source gained and lost between two of its revisions, a line for each kind. */
export async function differences(path: string, then: Buffer, now: Buffer): Promise<string[]> {
  const [before, after] = await Promise.all([landmarksOf(path, then), landmarksOf(path, now)]);
  return Object.keys(after).flatMap((kind) => {
    const only = (verb: string, these: string[] = [], those: string[] = []): string[] => {
      const others = new Set(those);
      const items = unique(these).filter((item) => !others.has(item));
      return items.length === 0 ? [] : [`${kind} ${verb}: ${listSome(items, 10)}`];
    };
    return [...only('gained', after[kind], before[kind]), ...only('lost', before[kind], after[kind])];
  });
}

async function landmarksOf(path: string, bytes: Buffer): Promise<Record<string, string[]>> {
  const doc = parseDoc(path, bytes);
  const isDoc = formatOf(path) !== undefined;
  const facts = await factsOfBytes(path, bytes);
  const defined = [...namesIn(path, facts)];
  const ofKind = (wanted: string): string[] => defined.flatMap(([name, kind]) => (kind === wanted ? [name] : []));
  return {
    Headings: doc.headings.map(({ text }) => text.trim()),
    Commands: isDoc
      ? discoverCommands(doc).map(({ text }) => text)
      : (facts?.commands.flatMap(({ names = [] }) => names.slice(0, 1)) ?? []),
    Flags: facts ? ofKind('flag') : (doc.text.match(/(?<![\w-])--[a-z][\w-]*/g) ?? []),
    Definitions: ofKind('symbol'),
  };
}
