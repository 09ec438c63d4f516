// The names that a module's text exports. `*` stands for a statement that may export any.
import { languageOf, namesMatching } from '../names/languages';

export const ANY_NAME = '*';

const DECLARED = [
  /^[ \t]*export (?:(?:declare|abstract|async|const(?= enum)) ){0,3}(?:function[ *]{1,3}|(?:class|interface|enum|namespace|type|const|let|var) |\* as )([\w$]+)/gm,
  /\bexports(?:\.([\w$]+)|\[["']([\w$]+)["']\]) ?=(?!=)/g,
];
const LISTS = /\bexport (?:type |const |let )?\{([^{}]{0,20000})\}/g;
const OBJECT = /^module\.exports = (?:Object\.freeze\()?\{(?:(.*)\}|([^]{0,50000}?)^\})/m;
const PYTHON_BINDINGS = [/^(?: {4})?(?:(?:async )?def|class) (\w+)|^(?: {4})?(\w+) ?(?::[^=\n]+)?=(?!=)/gm];
const PYTHON_IMPORTS = /^[ \t]*(?:from \S+ )?import (?:\(([^()]{0,20000})\)|(.*))/gm;

export function exportLinesIn(path: string, text: string): string[] {
  const language = languageOf(path);
  if (language === 'python')
    return [...namesMatching(text, PYTHON_BINDINGS), ...listed(namesMatching(text, [PYTHON_IMPORTS]))];
  if (language !== 'script' || !text.includes('export')) return [];
  const [, inline, block] = OBJECT.exec(text) ?? [];
  const keys = namesMatching(inline ?? block ?? '', [/(?:^|[,{])[ \t]*(?:async |get )?\*?["']?([\w$]+)/gm]);
  const stars = namesMatching(text, [/^export (?:type )?\* from ["'](.*)["']/gm]).map((source) => ANY_NAME + source);
  return [...namesMatching(text, DECLARED), ...listed(namesMatching(text, [LISTS])), ...keys, ...stars];
}

/** The last word of each item: of `a as b`, `b`. */
function listed(lists: string[]): string[] {
  const items = lists.flatMap((list) => list.replace(/(?:\/\/|#).*|\/\*[^*]{0,500}\*\//g, '').split(','));
  return items.flatMap(
    (item) =>
      item
        .trim()
        .split(/[\s:]+/)
        .at(-1) || [],
  );
}
