import { isBuiltin } from 'node:module';
import { folderOf, nameOf, relativeFrom, withoutExtension } from '../../support/paths';
import { readingsOf } from '../paths/find';
import { type Advice, broken, defineRule, holds, type Past, type Scene, unknown, type Watch } from '../rule';
import { isReadersBlock, stanceOnBlock } from '../stance';
import { findCrate, findGoPackage } from './compiled';
import { ANY_NAME } from './export-lines';
import type { ModuleFinder } from './module';
import { findPythonModule } from './python';
import { findScriptModule } from './script';
import { type Import, type ImportLanguage, importsIn } from './statements';

const FINDERS: Record<ImportLanguage, ModuleFinder> = {
  script: findScriptModule,
  python: findPythonModule,
  go: findGoPackage,
  rust: findCrate,
};

export const imports = defineRule<Import>({
  name: 'import',
  summary: 'An example that imports from this repository names a module and exports that exist.',
  weight: 'guess',
  extract: (doc) =>
    doc.codeBlocks.flatMap((block) => {
      const found = importsIn(block, doc.lines).filter(
        ({ language, module }) => language !== 'script' || !isBuiltin(module),
      );
      if (found.length === 0 || stanceOnBlock(doc, block) === 'disowns') return [];
      return isReadersBlock(doc, block) ? found.filter(({ module }) => !module.startsWith('.')) : found;
    }),
  watches,
  async verify({ language, module: specifier, name }, scene) {
    const module = await FINDERS[language](specifier, scene);
    if (module.state === 'foreign') return unknown();
    // A missing module is reported once, not for each name.
    if (module.state === 'missing') {
      return name === undefined ? broken(module.message, { about: module.about, weight: module.weight }) : unknown();
    }
    if (name === undefined) return holds(specifier.startsWith('.') ? module.path : undefined);
    const { names, isOpen } = await module.exports();
    if (names.has(name)) return holds();
    if (isOpen) return unknown();
    const choice = { wanted: name, offered: [...names] };
    return broken(`${specifier} does not export ${name}`, { about: module.path, weight: module.weight, choice });
  },
  advise: async (claim, scene, _, past) => (past && claim.name === undefined ? followModule(claim, scene, past) : {}),
});

function watches({ language, module, name }: Import): Watch {
  const last = module.split(language === 'python' ? '.' : /\/|::/).at(-1) ?? '';
  if (language === 'rust') return { stems: ['*.rs', 'cargo'] };
  if (language === 'go') return { names: ['*.go'], stems: ['go'] };
  const words = name === undefined ? [] : [name, ANY_NAME];
  if (language === 'python') return { names: [last, ...words], words };
  // Which file stands behind a package's name is not known here, so any may be the one.
  const entries = ['*.ts', '*.tsx', '*.mts', '*.cts', '*.js', '*.jsx', '*.mjs', '*.cjs'];
  return module.startsWith('.') ? { names: [last], words } : { names: [last, ...entries], stems: ['package'], words };
}

async function followModule({ language, module }: Import, scene: Scene, past: Past): Promise<Advice> {
  const then = await FINDERS[language](module, past);
  if (then.state !== 'found') return {};
  const now = await past.whereNow(then.path);
  const cause = past.change.describe(then.path);
  const base = readingsOf(module, past.doc).find(({ path }) => then.path.startsWith(withoutExtension(path)))?.base;
  if (now === undefined || base === undefined || !module.startsWith('.')) return { cause };
  const isFolder = nameOf(now).startsWith('index.') && !nameOf(module).startsWith('index');
  const target = isFolder ? folderOf(now) : withoutExtension(now) + (/\.[cm]?[jt]sx?$/.exec(module)?.[0] ?? '');
  const suggestion = relativeFrom(base === folderOf(past.doc) ? folderOf(scene.doc) : base, target).replace(
    /^(?!\.\.\/)/,
    './',
  );
  const meant = await FINDERS[language](suggestion, scene);
  return { cause, suggestion, isCertain: meant.state === 'found' && meant.path === now && !/["'\\]/.test(suggestion) };
}
