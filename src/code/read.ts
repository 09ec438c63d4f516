// From a file's text to its facts. Only this loads the parser.
import { writeCacheFile } from '../support/cache-file';
import { countWhile, memoized } from '../support/collections';
import { decodeWithUnixEnds } from '../support/encoding';
import { extensionOf, nameOf } from '../support/paths';
import { commandsIn, hasUnknownParser } from './command-line/libraries';
import { definitionsIn } from './definitions';
import { type CallNode, callOf, isName, lastName, recordOf } from './expressions';
import type { Call, Place, Setting, SourceFacts } from './facts';
import { type Language, languageOf } from './language';
import { go } from './languages/go';
import { java } from './languages/java';
import { OUTLINED } from './languages/outlined';
import { python } from './languages/python';
import type { LanguageReader, ParsedFile } from './languages/reader';
import { isTestModule, rust } from './languages/rust';
import { script } from './languages/script';
import { shell } from './languages/shell';
import { parse } from './parser';
import { shellVariablesIn, variablesIn } from './settings/env';
import { flagsIn } from './settings/flags';
import { keysIn, statesIn } from './settings/keys';
import { routesIn } from './settings/routes';
import type { SyntaxNode } from './syntax';
import { isSettingsPath } from './roles';
import { withoutProse, wordsIn } from './tokens';
import { wordsOf } from './words';

const READERS: Record<Language, LanguageReader> = { script, python, go, rust, java, shell, ...OUTLINED };
const GRAMMARS: Record<string, string | undefined> = {
  '.ts': 'typescript',
  '.mts': 'typescript',
  '.cts': 'typescript',
  '.tsx': 'tsx',
  '.c': 'c',
};
const mayBeCall = memoized((type) => /call|invocation|new_|creation|annotation$/.test(type));
const isStructLiteral = ({ type }: SyntaxNode): boolean => type === 'composite_literal' || type === 'struct_expression';
const SCRIPT_ELEMENT = /(<script\b[^>]{0,500}>)([^]*?)<\/script>/g;

/** Also writes them to the cache. Text is what passes between threads most cheaply. */
export async function factsAsJson(
  path: string,
  bytes: Buffer,
  cacheFile: string | undefined,
): Promise<string | undefined> {
  const language = languageOf(path, bytes.toString('latin1', 0, 80));
  const facts = language && (await readSource(path, language, decodeWithUnixEnds(bytes)));
  const json = facts && JSON.stringify(facts);
  if (json !== undefined && cacheFile !== undefined) writeCacheFile(cacheFile, json);
  return json;
}

/** `undefined` if nothing can be made of it. Only the name and the extension of `path` count. */
export async function readSource(path: string, language: Language, text: string): Promise<SourceFacts | undefined> {
  const extension = extensionOf(path);
  const { source, markup } =
    extension === '.vue' || extension === '.svelte' ? splitComponent(text) : { source: text, markup: undefined };
  const own = language === 'script' ? 'javascript' : language === 'shell' ? 'bash' : language;
  const parsed = await parse(
    markup === undefined ? (GRAMMARS[extension] ?? own) : /lang=["'][jt]sx/.test(text) ? 'tsx' : 'typescript',
    withLastLineEnd(source),
  );
  if (!parsed) return undefined;
  try {
    const facts = factsOf(parsed.root, source, language, isSettingsPath(nameOf(path)));
    const words =
      markup === undefined
        ? facts.words
        : [...new Set([...facts.words, ...wordsIn(markup.replace(/<!--[^]*?-->/g, ''))])];
    // A component is its file's default export.
    if (markup !== undefined) facts.exports.names.push('default');
    // What could not be parsed may use any word that it has.
    const unread = parsed.hasErrors ? wordsIn(withoutProse(text, language)) : [];
    return { ...facts, words: [...new Set([...words, ...unread])], hasErrors: parsed.hasErrors };
  } catch (error) {
    // It nests too deeply.
    if (error instanceof RangeError) return undefined;
    throw error;
  }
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

function factsOf(
  root: SyntaxNode,
  source: string,
  language: Language,
  isSettingsFile: boolean,
): Omit<SourceFacts, 'hasErrors'> {
  const reader = READERS[language];
  // Rust keeps its tests in the file that they test.
  const tests = language === 'rust' ? root.parts.filter(isTestModule) : [];
  const nodes = root
    .all()
    .filter((node) => node.isNamed && !tests.some(({ start, end }) => start <= node.start && node.end <= end));
  const calls = nodes
    .filter(({ type }) => mayBeCall(type))
    .flatMap((node) => [callOf(node)].filter((call) => call?.node === node)) as CallNode[];
  const file: ParsedFile = { root, nodes, calls, placeOf: placesIn(source) };
  const definitions = definitionsIn(file, reader, (node) => tests.includes(node));
  const imports = reader.imports?.(file) ?? [];
  const exported = definitions.filter(({ isExported, kind }) => isExported && kind !== 'field').map(({ name }) => name);
  const commands = commandsIn(language, { ...file, imports });
  const declared = commands.flatMap(({ flags = [] }) =>
    flags.flatMap(({ names, line, value }) =>
      names.filter((name) => name.startsWith('--')).map((name): Setting => ({ name, kind: 'flag', line, value })),
    ),
  );
  const others =
    language === 'shell'
      ? shellVariablesIn(file)
      : [...variablesIn(file), ...keysIn(file, definitions, isSettingsFile), ...statesIn(file)];
  return {
    language,
    module: reader.module?.(file),
    definitions,
    imports,
    exports: reader.exports?.(file, definitions, imports) ?? { names: exported, stars: [], isOpen: false },
    calls: [
      ...calls.map((call) => plainCall(call, file)),
      ...nodes.filter(isStructLiteral).flatMap((node) => structLiteral(node, file) ?? []),
    ],
    commands,
    hasUnknownParser: hasUnknownParser(imports, source),
    settings: [
      ...new Map(
        [...flagsIn(file), ...declared, ...others]
          .reverse()
          .map((each) => [`${each.kind} ${each.name} ${each.value ?? ''}`, each]),
      ).values(),
    ].sort((a, b) => a.line - b.line),
    routes: routesIn(file),
    ...wordsOf(nodes),
  };
}

function plainCall(
  { name, nameNode, receiver, arguments: given, keywords, isSpread }: CallNode,
  { placeOf }: ParsedFile,
): Call {
  const positional = given.map((argument) => {
    const record = recordOf(argument);
    return {
      name: isName(argument) ? argument.text : undefined,
      keys: record && !record.type ? [...record.entries.keys()] : undefined,
    };
  });
  return {
    name,
    receiver: receiver && (isName(receiver) ? receiver.text : '?'),
    arguments: [...positional, ...[...keywords.keys()].map((keyword) => ({ keyword }))],
    isSpread,
    ...placeOf(nameNode),
  };
}

function structLiteral(node: SyntaxNode, { placeOf }: ParsedFile): Call | undefined {
  const record = recordOf(node);
  const name = lastName(record?.type);
  return record && name !== undefined
    ? {
        name,
        arguments: [...record.entries.keys()].map((keyword) => ({ keyword })),
        isLiteral: true,
        isSpread: true,
        ...placeOf(node),
      }
    : undefined;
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
