// https://tree-sitter.github.io/tree-sitter/using-parsers/
import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { gunzipSync } from 'node:zlib';
import { Language, Parser, type TreeCursor } from 'web-tree-sitter';
import { ownsProcess, bundleFile } from '../support/build';
import { once, remember } from '../support/collections';
import { SyntaxNode } from './syntax';

const parsers = new Map<string, Promise<Parser>>();

function wasmOf(name: string): Buffer {
  return gunzipSync(readFileSync(bundleFile(`grammars/${name}.wasm.gz`)));
}

let compiling = 0;

/**
 * V8 would compile the grammars a second time, for speed, and delay the exit by a second. The flag is taken back
 * afterwards, because V8 rejects every code cache that was made under other flags.
 */
async function compiledOnce<T>(compile: () => Promise<T>): Promise<T> {
  if (!ownsProcess()) return compile();
  if (compiling++ === 0) setFlagsFromString('--no-wasm-dynamic-tiering --no-wasm-tier-up');
  try {
    return await compile();
  } finally {
    if (--compiling === 0) setFlagsFromString('--wasm-dynamic-tiering --wasm-tier-up');
  }
}

const start = once(() => Parser.init({ wasmBinary: wasmOf('runtime'), locateFile: (name: string) => name }));

function parserFor(grammar: string): Promise<Parser> {
  return remember(parsers, grammar, () =>
    compiledOnce(async () => {
      await start();
      return new Parser().setLanguage(await Language.load(wasmOf(grammar)));
    }),
  );
}

// Recovering from errors takes far more steps than parsing, without a bound. A step is 100 of the parser's own.
const MOST_STEPS_PER_CHARACTER = 0.2;

/** `undefined` if the parser gave up. */
export async function parse(
  grammar: string,
  source: string,
): Promise<{ root: SyntaxNode; hasErrors: boolean } | undefined> {
  const parser = await parserFor(grammar);
  let steps = 0;
  const tree = parser.parse(source, null, {
    progressCallback: () => ++steps > 100 + source.length * MOST_STEPS_PER_CHARACTER,
  });
  if (!tree) {
    parser.reset();
    return undefined;
  }
  const cursor = tree.walk();
  try {
    return { root: copy(cursor, tree.language, source), hasErrors: tree.rootNode.hasError };
  } finally {
    cursor.delete();
    tree.delete();
  }
}

function copy(cursor: TreeCursor, language: Language, source: string): SyntaxNode {
  const named = new Map<number, boolean>();
  const here = (parent?: SyntaxNode): SyntaxNode => {
    const id = cursor.nodeTypeId;
    const isNamed = remember(named, id, () => cursor.nodeIsNamed);
    const role = language.fields[cursor.currentFieldId] ?? undefined;
    const node = new SyntaxNode(
      source,
      language.types[id] ?? 'ERROR',
      isNamed,
      role,
      cursor.startIndex,
      cursor.endIndex,
      parent,
    );
    parent?.children.push(node);
    return node;
  };
  const root = here();
  for (let node = root; ;) {
    if (node.isNamed && cursor.gotoFirstChild()) {
      node = here(node);
      continue;
    }
    while (!cursor.gotoNextSibling()) {
      if (!node.parent || !cursor.gotoParent()) return root;
      node = node.parent;
    }
    node = here(node.parent);
  }
}
