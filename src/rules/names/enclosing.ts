// Which definition a line of source belongs to.
import { indentOf, isBlank } from '../../documents/plain-markup';
import { remember } from '../../support/collections';
import { languageOf, namesMatching, SYMBOL_PATTERNS } from './languages';

/** The name of the innermost section of a line, counted from 0, and the line that opens it. */
export type SectionAt = (line: number, inserted?: string[]) => { name: string; start: number } | undefined;

const CONTAINER = /\b(?:class|interface|namespace|impl|trait|module|object)\b/;

/** A line belongs to the nearest definition above it that is indented less, and that it has not left. */
export function enclosingDefinitions(path: string, lines: string[]): SectionAt {
  const language = languageOf(path, lines[0]);
  const names = new Map<number, string | undefined>();
  const nameAt = (at: number): string | undefined =>
    remember(names, at, () =>
      language
        ? namesMatching((lines[at] ?? '').slice(0, 500), SYMBOL_PATTERNS[language]).find(
            (name) => !/^(?:if|for|while|switch|catch)$/.test(name),
          )
        : undefined,
    );
  return (line, inserted) => {
    const text = inserted?.[0] ?? lines[line] ?? '';
    const own = inserted ? undefined : nameAt(line);
    let found = own === undefined || CONTAINER.test(text) ? undefined : { name: own, start: line };
    let indent = indentOf(text);
    for (let at = line - 1; at >= 0 && indent > 0 && language; at--) {
      const above = lines[at] ?? '';
      // The `) {` that ends a long signature stands where its start does.
      if (isBlank(above) || indentOf(above) >= indent || /^\s*[)\]{]/.test(above)) continue;
      indent = indentOf(above);
      // C may give a function's type on the line above its name.
      const name = nameAt(at) ?? (/\.(?:c|cc|cpp)$/.test(path) ? /^(\w+)\(/.exec(above)?.[1] : undefined);
      if (name === undefined) continue;
      if (found) found = { ...found, name: `${name}.${found.name}` };
      else if (!CONTAINER.test(above)) found = { name, start: at };
    }
    return found;
  };
}
