// Whether any file that is no doc still holds a name.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { formatOf } from '../../documents/formats';
import { perTree } from '../../snapshot/derived';
import type { Snapshot } from '../../snapshot/snapshot';
import { groupBy, mapLimited, once, remember } from '../../support/collections';
import { decodeText } from '../../support/encoding';
import { flagsDefinedIn } from './flag-definitions';
import { languageOf } from './languages';

const NO_CODE =
  /\.(?:png|jpe?g|gif|webp|avif|ico|pdf|woff2?|[ot]tf|eot|mp[34]|webm|mov|wav|zip|t?gz|xz|bz2|zst|jar|wasm|so|dll|exe|bin)$|(?:^|\/)(?:change(?:log|s)|history|news)(?:\.txt)?$/i;

export function mayHoldNames(path: string): boolean {
  return formatOf(path) === undefined && !NO_CODE.test(path);
}

/** Whether `part` stands in the text, and not only inside a longer name. A hyphen joins only names that have one. */
export function holdsWhole(text: string, part: string): boolean {
  const joins = part.includes('-') ? /[\w-]/ : /\w/;
  for (let at = text.indexOf(part); at !== -1; at = text.indexOf(part, at + 1)) {
    if (!joins.test(text.charAt(at - 1)) && !joins.test(text.charAt(at + part.length))) return true;
  }
  return false;
}

/** Tells whether a text holds a name. A flag also counts where a library is given it without its dashes. */
export function wordTest(path: string, text: string): (name: string) => boolean {
  const language = languageOf(path, text);
  const declared = once(() => new Set(language ? flagsDefinedIn(text, language) : []));
  return (name) => {
    if (holdsWhole(text, name)) return true;
    const bare = name.slice(2);
    return (
      name.startsWith('--') &&
      language !== undefined &&
      (text.includes(`"${bare}"`) || text.includes(`'${bare}'`) || declared().has(name) || isDerivedIn(text, bare))
    );
  };
}

/** Some libraries make a flag of each parameter or key. */
function isDerivedIn(text: string, flag: string): boolean {
  if (/^(?:import|from) (?:typer|fire|cyclopts)\b|^@\w+\.command\(/m.test(text))
    return new RegExp(`[(, ]${flag.replaceAll('-', '_')}${text.includes('import fire') ? '[:=]' : ': '}`).test(text);
  return text.includes('yargs') && new RegExp(`\\b${camelCase(flag)}: ?\\{`).test(text);
}

function camelCase(flag: string): string {
  return flag.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
}

interface Search {
  name: string;
  /** Bytes of which a holder has one. */
  clues: Buffer[];
  isHeld: boolean;
}

/** Names that are asked for together share one pass over the tree, which ends when all are found. */
class Finder {
  private readonly answers = new Map<string, Promise<boolean>>();
  /** The files in which names were found. Those that are given beforehand are read first. */
  readonly holders = new Set<string>();
  private next: { searches: Search[]; done: Promise<void> } | undefined;
  private last: Promise<unknown> = Promise.resolve();

  constructor(private readonly tree: Snapshot) {}

  isHeld(name: string): Promise<boolean> {
    return remember(this.answers, name, async () => {
      const bare = name.replace(/^--/, '');
      const spellings = new Set(bare === name ? [name] : [bare, bare.replaceAll('-', '_'), camelCase(bare)]);
      const search: Search = { name, clues: [...spellings].map((text) => Buffer.from(text)), isHeld: false };
      const { searches, done } = (this.next ??= this.nextPass());
      searches.push(search);
      await done;
      return search.isHeld;
    });
  }

  private nextPass(): { searches: Search[]; done: Promise<void> } {
    const searches: Search[] = [];
    const done = this.last.then(nextTurn).then(() => {
      this.next = undefined;
      return this.scan(searches);
    });
    this.last = done.catch(() => undefined);
    return { searches, done };
  }

  private async scan(searches: Search[]): Promise<void> {
    const paths = [...this.tree.files].flatMap(([path, { kind }]) =>
      kind === 'file' && mayHoldNames(path) ? [path] : [],
    );
    // Source first: that is where a name most likely moved to.
    const rank = (path: string): number =>
      this.holders.has(path) ? 0 : 1 + Number(languageOf(path) === undefined) + Number(/test|fixture/.test(path));
    const ranked = groupBy(paths, rank);
    let open = searches;
    await mapLimited(
      [0, 1, 2, 3].flatMap((each) => ranked.get(each) ?? []),
      128,
      async (path) => {
        const bytes = open.length === 0 ? undefined : await this.tree.read(path);
        if (!bytes) return;
        const isWide = bytes[0] === 0xff || bytes[0] === 0xfe;
        const holds = once(() => wordTest(path, decodeText(bytes)));
        for (const search of open) {
          search.isHeld = (isWide || search.clues.some((clue) => bytes.includes(clue))) && holds()(search.name);
        }
        if (open.some(({ isHeld }) => isHeld)) this.holders.add(path);
        open = open.filter(({ isHeld }) => !isHeld);
      },
    );
  }
}

const finderFor = perTree((tree) => new Finder(tree));

/** Throws `Unreadable` if a file that might hold it cannot be read. */
export function isHeldIn(tree: Snapshot, name: string): Promise<boolean> {
  return finderFor(tree).isHeld(name);
}

/** Asks for all at once, so that they share one pass over the tree. */
export async function isAnyHeldIn(tree: Snapshot, names: string[]): Promise<boolean> {
  return (await Promise.all(names.map((name) => isHeldIn(tree, name)))).includes(true);
}

export function holdersIn(tree: Snapshot): Set<string> {
  return finderFor(tree).holders;
}
