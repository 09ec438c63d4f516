import { formatOf } from '../../documents/formats';
import { parseDoc } from '../../documents/parse';
import { unique } from '../../support/collections';
import { listSome } from '../../support/words';
import { discoverCommands } from '../command/discover';
import { definitionsIn } from '../names/definitions';
import { namesMatching } from '../names/languages';

const SUBCOMMAND = /(?:\.command\(|\.add_parser\(|\bUse: +|Command::new\()["'`]([a-z][\w:-]*)/g;

/** What a source gained and lost between two of its revisions, a line for each kind. */
export function differences(path: string, then: Buffer, now: Buffer): string[] {
  const [before, after] = [landmarksOf(path, then), landmarksOf(path, now)];
  return Object.keys(after).flatMap((kind) => {
    const only = (verb: string, these: string[] = [], those: string[] = []): string[] => {
      const others = new Set(those);
      const items = unique(these).filter((item) => !others.has(item));
      return items.length === 0 ? [] : [`${kind} ${verb}: ${listSome(items, 10)}`];
    };
    return [...only('gained', after[kind], before[kind]), ...only('lost', before[kind], after[kind])];
  });
}

function landmarksOf(path: string, bytes: Buffer): Record<string, string[]> {
  const doc = parseDoc(path, bytes);
  const isDoc = formatOf(path) !== undefined;
  const defined = isDoc ? [] : [...definitionsIn(path, doc.text)];
  const ofKind = (wanted: string): string[] => defined.flatMap(([name, kind]) => (kind === wanted ? [name] : []));
  return {
    Headings: doc.headings.map(({ text }) => text.trim()),
    Commands: isDoc ? discoverCommands(doc).map(({ text }) => text) : namesMatching(doc.text, [SUBCOMMAND]),
    Flags: [...(doc.text.match(/(?<![\w-])--[a-z][\w-]*/g) ?? []), ...ofKind('flag')],
    Definitions: ofKind('symbol'),
  };
}
