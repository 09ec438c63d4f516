// What a source file exports, each name with its declaration. Read from lines, as the rules about names are.
import { indentOf, isBlank } from '../../documents/plain-markup';
import { ANY_NAME, exportLinesIn } from '../../rules/imports/export-lines';
import { holdsWhole } from '../../rules/names/holders';
import { type Language, languageOf, namesMatching } from '../../rules/names/languages';
import { unique } from '../../support/collections';
import { nameOf } from '../../support/paths';
import { definitionLine } from '../definitions';

export interface Export {
  line: number;
  /** Empty for a name that is only passed on. */
  signature: string;
}

const PUBLIC_NAMES: Partial<Record<Language, RegExp[]>> = {
  python: [/^(?:(?:async )?def|class) ([A-Za-z]\w*)|^([A-Z]\w*) ?(?::[^=\n]+)?=(?!=)/gm],
  go: [/^(?:func (?:\([^()\n]*\) )?|(?:type|const|var) )([A-Z]\w*)/gm],
  rust: [/^[ \t]*pub (?:(?:const|async|unsafe) ){0,3}(?:fn|struct|enum|trait|type|const|static|mod) (\w+)/gm],
  jvm: [/^[ \t]*public [^=(\n]{0,200}?\b(?:(?:class|interface|enum|record) (\w+)|(\w+) ?\()/gm],
};

// All that a package's __init__.py imports from its own modules is passed on.
const PYTHON_REEXPORT = /^from (\.\S*) import (?:\(([^()]{0,20000})\)|([^#\n]*))/gm;
const METHOD =
  /^\s+(?:(?:public|static|async|override|abstract|get|set|def) ){0,4}(?!private|protected)([A-Za-z][\w$]*|__init__)\??[<(]/;
const LONGEST_DECLARATION = 60;

/** A method of an exported class is listed as `Class.method`. */
export function exportsOfFile(path: string, lines: string[]): Map<string, Export> {
  const exports = new Map<string, Export>();
  for (const name of namesIn(path, lines)) {
    const at = definitionLine(name, path, lines);
    const line = at + 1 || lines.findIndex((text) => holdsWhole(text, name.replace(ANY_NAME, ''))) + 1 || 1;
    exports.set(name, { line, signature: at === -1 ? '' : signatureAt(lines, at) });
    if (!/^[\w ]*\bclass /.test(lines[at] ?? '') || languageOf(path) === 'jvm') continue;
    let indent = Infinity;
    for (let inner = at + 1; inner < lines.length && !/^[^\s)]/.test(lines[inner] ?? ''); inner++) {
      const text = lines[inner] ?? '';
      if (!isBlank(text)) indent = Math.min(indent, indentOf(text));
      const method = indentOf(text) === indent ? METHOD.exec(text)?.[1] : undefined;
      if (method !== undefined)
        exports.set(`${name}.${method}`, { line: inner + 1, signature: signatureAt(lines, inner) });
    }
  }
  return exports;
}

function namesIn(path: string, lines: string[]): string[] {
  const [text, language] = [lines.join('\n'), languageOf(path, lines[0])];
  if (language === 'script')
    return unique([...exportLinesIn(path, text), ...(/^export default /m.test(text) ? ['default'] : [])]);
  const passedOn = [...(nameOf(path) === '__init__.py' ? text.matchAll(PYTHON_REEXPORT) : [])].flatMap(
    ([, source = '', list, names = list ?? '']) =>
      names.trim() === ANY_NAME ? [ANY_NAME + source] : (names.match(/\b[A-Za-z]\w*(?=\s*(?:,|$))/g) ?? []),
  );
  return unique([...namesMatching(text, (language && PUBLIC_NAMES[language]) ?? []), ...passedOn]);
}

/** Of a function, all up to its body; of an interface, type or enum, the whole; of a value, its name and type. */
function signatureAt(lines: string[], at: number): string {
  const source = lines
    .slice(at, at + LONGEST_DECLARATION)
    .join('\n')
    .slice(0, 10_000)
    .replace(/\/\*[^]{0,2000}?\*\/|(?<!:)\/\/.*/g, '');
  const isShape = /^[\w ]*\b(?:interface|type|enum|struct) /.test(source);
  const isValue = /^[\w ]*\b(?:const|let|var|static) [^=(]*= ?(?! |async|function|[(<])|^\w+ ?[:=]/.test(source);
  let [depth, end] = [0, 0];
  for (; end < source.length; end++) {
    const character = source.charAt(end);
    const isBody =
      character === '{'
        ? !/[:<|&,] ?$/.test(source.slice(Math.max(0, end - 2), end))
        : character === '=' && (isValue || source[end + 1] === '>');
    const isOver = character === ';' || (character === '\n' && !/^\s*[|&]/.test(source.slice(end, end + 40)));
    if (depth === 0 && (isOver || (isBody && !isShape))) break;
    depth += '([{'.includes(character) ? 1 : ')]}'.includes(character) ? -1 : 0;
  }
  return source
    .slice(0, end)
    .replace(/\s+/g, ' ')
    .replace(/^ ?export /, '')
    .trim();
}
