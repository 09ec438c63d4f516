import { applyEdits, modify, type ParseError, parse } from 'jsonc-parser';

/** `undefined` if the text does not parse. */
export function valueAt(text: string, path: string[]): unknown {
  const errors: ParseError[] = [];
  const root: unknown = parse(text, errors);
  if (errors.length > 0) return undefined;
  return path.reduce((value, key) => (value as Record<string, unknown> | undefined)?.[key], root);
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
