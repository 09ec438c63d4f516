// Where a name is still in use, if anywhere.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { perTree } from '../snapshot/derived';
import type { Snapshot } from '../snapshot/snapshot';
import { mapLimited, remember } from '../support/collections';
import { decodeText } from '../support/encoding';
import { escapeRegExp } from '../support/words';
import { languageOf } from './language';
import { roleOf } from './roles';
import { factsOf } from './store';
import { holdsWhole } from './tokens';
import { vocabularyOf } from './vocabulary';

/**
 * - `code`: the project's code uses it.
 * - `unparsed`: a file that no parser here reads has it, such as a makefile or a template.
 * - `settings`: a file of settings has it.
 * - `test`: the code of a test or an example uses it.
 * - `text`: a sentence in the code has it, such as an error message.
 */
export type Use = 'code' | 'unparsed' | 'settings' | 'test' | 'text';

interface Search {
  name: string;
  uses: Set<Use>;
}

/** Names that are asked for together share one pass over the tree. */
class Finder {
  private readonly answers = new Map<string, Promise<ReadonlySet<Use>>>();
  private next: { searches: Search[]; done: Promise<void> } | undefined;
  private last: Promise<unknown> = Promise.resolve();

  constructor(private readonly tree: Snapshot) {}

  usesOf(name: string): Promise<ReadonlySet<Use>> {
    return remember(this.answers, name, async () => {
      if (await isInCode(this.tree, name)) return new Set<Use>(['code']);
      const search: Search = { name, uses: new Set() };
      const { searches, done } = (this.next ??= this.nextPass());
      searches.push(search);
      await done;
      return search.uses;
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
      kind === 'file' && mayUseNames(path) ? [path] : [],
    );
    const anyName = new RegExp(searches.map(({ name }) => escapeRegExp(name)).join('|'));
    await mapLimited(paths, 64, async (path) => {
      const bytes = await this.tree.read(path);
      const text = !bytes ? '' : bytes[0] === 0xff || bytes[0] === 0xfe ? decodeText(bytes) : bytes.toString('latin1');
      if (!anyName.test(text)) return;
      const isTest = roleOf(path) === 'test';
      for (const { name, uses } of searches) {
        const use =
          !(isTest && uses.has('test')) && holdsWhole(text, name)
            ? await useIn(this.tree, path, text, name)
            : undefined;
        if (use) uses.add(use);
      }
    });
  }
}

/** Workflows and compose files read variables, although they are data. */
function mayUseNames(path: string): boolean {
  const role = roleOf(path);
  return role !== undefined && (role !== 'data' || /\.(?:ya?ml|toml)$/.test(path));
}

async function useIn(tree: Snapshot, path: string, text: string, name: string): Promise<Use | undefined> {
  const role = roleOf(path);
  if (role === 'settings' || role === 'data') {
    if (new RegExp(`(?:\\$\\{?|\\b(?:env|secrets|vars)\\.)${escapeRegExp(name)}\\b`).test(text)) return 'unparsed';
    return role === 'settings' && (await factsOf(tree, path))?.words.includes(name) ? 'settings' : undefined;
  }
  const facts = languageOf(path, text) && (await factsOf(tree, path));
  if (!facts)
    return !holdsWhole(text.replace(/^[ \t]*(?:# |\/\/).*|<!--.*/gm, ''), name)
      ? undefined
      : role === 'test'
        ? 'test'
        : 'unparsed';
  if (facts.words.includes(name)) return role === 'test' ? 'test' : 'code';
  return role === 'product' && facts.wordsInText.includes(name) ? 'text' : undefined;
}

const finderFor = perTree((tree) => new Finder(tree));

/** If the code uses it, nothing else is looked for. Throws `Unreadable` if a file that might use it cannot be read. */
export function usesOf(tree: Snapshot, name: string): Promise<ReadonlySet<Use>> {
  return finderFor(tree).usesOf(name);
}

/** Quick, and seldom wrong: a "no" needs `usesOf` to be sure. */
export async function isInCode(tree: Snapshot, ...names: string[]): Promise<boolean> {
  const vocabulary = await vocabularyOf(tree);
  return names.some((name) => vocabulary.filesWith(name).some((path) => roleOf(path) === 'product'));
}
