// Import statements in examples.
import type { CodeBlock, Position } from '../../documents/doc';
import { passageAt } from '../../documents/positions';
import { matchesOf } from '../../support/collections';
import { escapeRegExp } from '../../support/words';
import { firstOfEach } from '../names/mentions';
import type { Claim } from '../rule';

export type ImportLanguage = 'script' | 'python' | 'go' | 'rust';

/** With a `name`, that the module exports it; without, that the module exists. */
export interface Import extends Claim {
  language: ImportLanguage;
  module: string;
  name?: string;
}

const LANGUAGES: [RegExp, ImportLanguage][] = [
  [/^(?:[cm]?[jt]sx?|javascript|typescript|vue|svelte|)$/, 'script'],
  [/^py(?:thon3?|con)?$/, 'python'],
  [/^go(?:lang)?$/, 'go'],
  [/^(?:rust|rs)$/, 'rust'],
];

// Each has the groups `module` and perhaps `names`.
const STATEMENTS: Record<ImportLanguage, RegExp[]> = {
  script: [
    /^[ \t]*import (?:type )?(?:[\w$]+,? ?)?(?:\* as (?<alias>[\w$]+) ?|\{(?<names>[^{}]{0,2000})\} ?)?(?:from ?)?["'](?<module>[^"'\n]+)["']/dgm,
    /^[ \t]*(?:const|let|var) (?:\{(?<names>[^{}]{0,2000})\}|[\w$]+) ?= ?(?:require|await import)\(["'](?<module>[^"'\n]+)["']\)(?![.(])/dgm,
  ],
  python: [
    /^(?:>>> |[ \t]*)from (?<module>\w[\w.]*) import (?<names>\([^()]{0,2000}\)|.*)/dgm,
    /^(?:>>> |[ \t]*)import (?<module>(?<alias>\w+$)|\w[\w.]*)/dgm,
  ],
  go: [/^(?:import |[ \t]+)(?:[\w.]+ )?"(?<module>[\w-]+\.[\w./-]+)"$/dgm],
  rust: [/^[ \t]*use (?<module>\w+(?:::\w+)*?)::(?<names>\w+(?: as \w+)?|\{[^{}]{0,2000}\});/dgm],
};

// The uses of each take a pass over the block.
const MOST_ALIASES = 50;

export function importsIn(block: CodeBlock, docLines: string[]): Import[] {
  const language = LANGUAGES.find(([label]) => label.test(block.language))?.[1];
  const [first] = block.lines;
  if (language === undefined || !first) return [];
  const source = block.lines.map(({ text }) => text).join('\n');
  if (!/import|require|use /.test(source)) return [];
  const passage = passageAt(docLines, source, first.line);
  const aliases = new Set<string>();
  const at = (offset: number): Position => passage.positionAt(offset);
  return STATEMENTS[language].flatMap((pattern) =>
    matchesOf(source, pattern).flatMap(({ groups: { module = '', names = '', alias } = {}, indices }): Import[] => {
      const [[moduleAt = 0] = [], [namesAt = 0] = []] = [indices?.groups?.module, indices?.groups?.names];
      const named = (name: string, offset: number): Import & { key: string } => ({
        text: name,
        key: `${module} ${name}`,
        kin: name,
        language,
        module,
        name,
        ...at(offset),
      });
      const list = names.replace(/(?:\/\/|#).*|\.\.\.|\/\*[^*]{0,500}\*\//g, (comment) => ' '.repeat(comment.length));
      const imported = [...list.matchAll(/(?<=(?:^|[,({])\s{0,80}(?:type )?)(?!type )[A-Za-z_$][\w$]*/g)]
        .filter(([name]) => !/^(?:default|self)$/.test(name))
        .map(({ 0: name, index }) => named(name, namesAt + index));
      const members =
        alias === undefined || aliases.has(alias) || aliases.add(alias).size > MOST_ALIASES
          ? []
          : [...source.matchAll(new RegExp(`(?<=(?<![\\w$.'"/])${escapeRegExp(alias)}\\.)[A-Za-z]\\w*(?=\\()`, 'g'))];
      const used = members.map(({ 0: name, index }) => named(name, index));
      return [{ text: module, language, module, ...at(moduleAt) }, ...imported, ...firstOfEach(used)];
    }),
  );
}
