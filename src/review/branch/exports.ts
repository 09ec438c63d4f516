// What a source file exports, each name with its declaration.
import { qualifiedName } from '../../code/enclosing';
import { factsOfBytes } from '../../code/store';
import { nameOf } from '../../support/paths';

export interface Export {
  line: number;
  /** Empty for a name that is only passed on. */
  signature: string;
}

/** Starts the name of an export of all that another module has. */
export const ALL_OF = '*';

/** A method of an exported class is listed as `Class.method`. `undefined` if the file does not parse. */
export async function exportsOfFile(path: string, lines: string[]): Promise<Map<string, Export> | undefined> {
  const facts = await factsOfBytes(path, Buffer.from(lines.join('\n')));
  if (facts?.hasErrors) return undefined;
  const exports = new Map<string, Export>();
  const { definitions = [], imports = [], language } = facts ?? {};
  const [isScript, isPackage] = [language === 'script', nameOf(path) === '__init__.py'];
  // All that a package's __init__.py imports from its own modules is passed on.
  const passedOn = isScript
    ? (facts?.exports.names ?? [])
    : isPackage
      ? imports.flatMap(({ module, names }) =>
          module.startsWith('.') ? names.map(({ as }) => as).filter((as) => /^[A-Za-z]/.test(as)) : [],
        )
      : [];
  for (const name of passedOn)
    exports.set(name, {
      line: imports.find(({ names }) => names.some(({ as }) => as === name))?.line ?? 1,
      signature: '',
    });
  for (const module of isScript || isPackage ? (facts?.exports.stars ?? []) : [])
    exports.set(ALL_OF + module, { line: imports.find((each) => each.module === module)?.line ?? 1, signature: '' });
  for (const definition of definitions.filter(
    ({ isExported, isLocal, kind }) => isExported && !isLocal && kind !== 'field',
  )) {
    const { owner, name, line, signature } = definition;
    const isOffered =
      owner === undefined
        ? !isScript || exports.has(name)
        : exports.has(owner) || language === 'go' || language === 'rust';
    if (isOffered) exports.set(qualifiedName(definition), { line, signature });
  }
  return exports;
}
