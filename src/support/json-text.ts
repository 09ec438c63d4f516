import { applyEdits, modify, type ParseError, parse, parseTree } from 'jsonc-parser';
import { parseJson } from './json';

const MOST_STARTS = 500;

/** The objects and lists that stand among other text, outermost only. */
export function jsonValuesIn(text: string): unknown[] {
  const values: unknown[] = [];
  const opening = /\{\s*"|\[\s*["{]/g;
  for (let tries = 0, found; tries < MOST_STARTS && (found = opening.exec(text)); tries++) {
    const length = parseTree(text.slice(found.index))?.length ?? 0;
    const value = parseJson(text.slice(found.index, found.index + length));
    if (value !== undefined) values.push(value);
    // What lies inside a value that is cut off is no whole answer either.
    opening.lastIndex =
      found.index + Math.max(1, value === undefined && found.index + length < text.trimEnd().length ? 1 : length);
  }
  return values;
}

/** `undefined` if the text does not parse. */
export function valueAt(text: string, path: (string | number)[]): unknown {
  const errors: ParseError[] = [];
  const root: unknown = parse(text, errors);
  if (errors.length > 0) return undefined;
  return path.reduce<unknown>((value, key) => (value as Record<string, unknown> | undefined)?.[key], root);
}

/** Sets one value, or removes it if `value` is undefined, and leaves the rest of the text as it is. */
export function withValue(text: string, path: (string | number)[], value: unknown): string {
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const formattingOptions = {
    insertSpaces: !indent.includes('\t'),
    tabSize: indent.length,
    eol: text.includes('\r\n') ? '\r\n' : '\n',
  };
  return applyEdits(text, modify(text, path, value, { formattingOptions }));
}
