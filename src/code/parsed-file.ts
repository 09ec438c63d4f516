// From a file's text to its syntax tree, with the lists that most readers of it start from.
import { countWhile, isDefined } from '../support/collections';
import { extensionOf } from '../support/paths';
import { callOf } from './expressions';
import type { Place } from './facts';
import type { Language } from './language';
import type { ParsedFile } from './languages/reader';
import { isTestModule } from './languages/rust';
import { parse } from './parser';
import type { SyntaxNode } from './syntax';

export interface SourceFile extends ParsedFile {
  hasErrors: boolean;
  /** The modules of tests, which Rust keeps in the file that they test. `nodes` has nothing of them. */
  tests: SyntaxNode[];
  /** What a Vue or Svelte component has beside its scripts. */
  markup?: string;
}

const GRAMMARS: Record<string, string | undefined> = {
  '.ts': 'typescript',
  '.mts': 'typescript',
  '.cts': 'typescript',
  '.tsx': 'tsx',
  '.c': 'c',
};
const SCRIPT_ELEMENT = /(<script\b[^>]{0,500}>)([^]*?)<\/script>/g;

/** `undefined` if the parser gave up. Only the extension of `path` counts. */
export async function parseFile(path: string, language: Language, text: string): Promise<SourceFile | undefined> {
  const extension = extensionOf(path);
  const { source, markup } =
    extension === '.vue' || extension === '.svelte' ? splitComponent(text) : { source: text, markup: undefined };
  const own = language === 'script' ? 'javascript' : language === 'shell' ? 'bash' : language;
  const parsed = await parse(
    markup === undefined ? (GRAMMARS[extension] ?? own) : /lang=["'][jt]sx/.test(text) ? 'tsx' : 'typescript',
    withLastLineEnd(source),
  );
  if (!parsed) return undefined;
  const tests = language === 'rust' ? parsed.root.parts.filter(isTestModule) : [];
  const isInTests = (node: SyntaxNode): boolean =>
    tests.some(({ start, end }) => start <= node.start && node.end <= end);
  const nodes = parsed.root.all().filter((node) => node.isNamed && (tests.length === 0 || !isInTests(node)));
  const calls = nodes
    .filter(({ traits }) => traits.isCall)
    .map(callOf)
    .filter(isDefined);
  return { ...parsed, nodes, calls, tests, markup, placeOf: placesIn(source) };
}

/** Go's grammar and C's need it. */
function withLastLineEnd(source: string): string {
  return source.endsWith('\n') ? source : `${source}\n`;
}

/** The scripts stay where they are, so that lines and columns are the file's. */
function splitComponent(text: string): { source: string; markup: string } {
  let [source, markup, end] = ['', '', 0];
  for (const { 1: opening = '', 2: code = '', index } of text.matchAll(SCRIPT_ELEMENT)) {
    const start = index + opening.length;
    markup += text.slice(end, start);
    source += text.slice(end, start).replace(/./g, ' ') + code;
    end = start + code.length;
  }
  return { source, markup: markup + text.slice(end) };
}

function placesIn(source: string): ParsedFile['placeOf'] {
  const starts = [0];
  for (let at = source.indexOf('\n'); at !== -1; at = source.indexOf('\n', at + 1)) starts.push(at + 1);
  return (node, side = 'start'): Place => {
    const offset = side === 'start' ? node.start : Math.max(node.start, node.end - 1);
    const line = countWhile(starts, (start) => start <= offset);
    return { line, column: offset - (starts[line - 1] ?? 0) + 1 };
  };
}
