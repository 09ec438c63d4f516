// What the code offers to its users.
import { findPythonModule } from '../rules/imports/python';
import { findScriptModule } from '../rules/imports/script';
import { allPackages } from '../rules/manifests/package-json';
import { definitionsIn, mayDefineNames } from '../rules/names/definitions';
import { holdsWhole } from '../rules/names/holders';
import { languageOf } from '../rules/names/languages';
import { perTree, textOf } from '../snapshot/derived';
import { type Snapshot, unlessUnreadable } from '../snapshot/snapshot';
import { mapLimited } from '../support/collections';
import { keysOf } from '../support/json';
import type { Result, Subject } from './check';

export interface Offer {
  name: string;
  file: string;
  line: number;
}

const LARGEST_SOURCE = 1_000_000;
// These serve the project's own developers.
const TOOLING =
  /(?:^|\/)(?:\.[^/]+|scripts?|tools?|ci|hack|packaging|pkg\/brew|fuzz|mocks?|tests?|integration|complet(?:e|ions?)|hooks)\/|(?:^|\/)(?:Makefile\.js|build\.rs|setup\.py|\w+\.config\.\w+)$/;

export const sourcesIn = perTree(async (tree): Promise<{ path: string; text: string }[]> => {
  const paths = [...tree.files]
    .filter(([path, { kind }]) => kind === 'file' && mayDefineNames(path) && !TOOLING.test(path))
    .map(([path]) => path);
  const sources = await mapLimited(paths, 32, async (path) => ({
    path,
    text: (await unlessUnreadable(textOf(tree, path))) ?? '',
  }));
  return sources.filter(({ text }) => text.length < LARGEST_SOURCE);
});

export function offerOf(name: string, file: string, text: string): Offer {
  const lines = text.split('\n');
  return {
    name,
    file,
    line: lines.findIndex((line) => holdsWhole(line, name) || line.includes(`"${name.slice(2)}"`)) + 1 || 1,
  };
}

export const definedIn = perTree(async (tree) =>
  (await sourcesIn(tree)).map((source) => ({ ...source, names: definitionsIn(source.path, source.text) })),
);

export async function offersOfKind(tree: Snapshot, kind: 'flag' | 'env'): Promise<Offer[]> {
  return (await definedIn(tree)).flatMap(({ path, text, names }) =>
    [...names].flatMap(([name, own]) => (own === kind && !/^--.*[A-Z]/.test(name) ? [offerOf(name, path, text)] : [])),
  );
}

/** Of npm and Python packages. Go and Rust document theirs in the source. */
export async function publicExportsIn(tree: Snapshot): Promise<Offer[]> {
  const scene = { tree, doc: 'README.md', outlineOf: () => Promise.resolve(undefined) };
  const specifiers = (await allPackages(tree))
    .filter(({ fields, folder }) => fields.private !== true && !TOOLING.test(`${folder}/`))
    .flatMap(({ name, fields }) =>
      name === undefined
        ? []
        : [name, ...keysOf(fields.exports).flatMap((key) => (/^\.\/[\w/-]+$/.test(key) ? [name + key.slice(1)] : []))],
    );
  const tops = [...tree.files.keys()].flatMap((path) => /^(?:src\/)?(\w+)\/__init__\.py$/.exec(path)?.[1] ?? []);
  const modules = await Promise.all([
    ...specifiers.map((name) => findScriptModule(name, scene)),
    ...tops.map((name) => findPythonModule(name, scene)),
  ]);
  const offers: Offer[] = [];
  for (const module of modules) {
    if (module.state !== 'found') continue;
    const text = (await textOf(tree, module.path)) ?? '';
    const isPython = languageOf(module.path) === 'python';
    // A Python package also holds all that it imports.
    const listed = isPython ? /^__all__ = [[(]([^\])]*)/m.exec(text)?.[1] : undefined;
    const own = text
      .split('\n')
      .filter((line) => /^(?:from \.|def |class | {4}\w+,)/.test(line))
      .join('\n');
    const { names, types } = await module.exports();
    const exported =
      listed?.match(/\w+/g) ??
      [...names].filter((name) => !isPython || holdsWhole(own.replace(/^from \S+/gm, ''), name));
    // Declared types are read in the editor.
    for (const name of exported)
      if (!/^_|^default$/.test(name) && !types?.has(name)) offers.push(offerOf(name, module.path, text));
  }
  return offers;
}

/** The offers that no doc names, each once. */
export function unmentioned({ pages }: Subject, offers: Offer[], noun: string, isMentioned = holdsWhole): Result {
  const text = pages.map(({ doc }) => doc.text).join('\n');
  const distinct = [...new Map(offers.toReversed().map((offer) => [offer.name, offer])).values()].reverse();
  const missing = distinct.filter(({ name }) => !isMentioned(text, name));
  return {
    issues: missing.map(({ name, file, line }) => ({
      file,
      line,
      claim: name,
      message: `no current doc mentions the ${noun} ${name}`,
    })),
    ruinAt: Math.max(5, distinct.length),
  };
}
