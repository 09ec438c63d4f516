import { delimiter, join, resolve } from 'node:path';
import { isExecutable } from './files';

export function findProgram(program: string, cwd: string): string | undefined {
  const candidates = /[\\/]/.test(program)
    ? [resolve(cwd, program)]
    : (process.env.PATH ?? '')
        .split(delimiter)
        .filter(Boolean)
        .map((folder) => join(folder, program));
  return candidates
    .flatMap((file) => (process.platform === 'win32' ? [file, `${file}.exe`] : [file]))
    .find(isExecutable);
}

export function isOnPath(program: string): boolean {
  return findProgram(program, '.') !== undefined;
}
