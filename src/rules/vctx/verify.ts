import { isUtf8 } from 'node:buffer';
import { perTree } from '../../snapshot/derived';
import { locate, type Location } from '../../snapshot/locate';
import type { PathReader } from '../../snapshot/snapshot';
import { looksBinary, withUnixLineEnds } from '../../support/encoding';
import { joinInside } from '../../support/paths';
import { type Failure, failure, type Reason } from './reasons';
import type { Citation, StructureClaim } from './tokens';

export function normalizePath(written: string): { ok: true; path: string } | Failure {
  const slashed = written.replaceAll('\\', '/');
  if (/^\/|^[a-z]:\/|^(?:\.\/)?\.?$|\0/i.test(slashed)) return failure('invalid_path');
  const path = joinInside('', slashed);
  return path ? { ok: true, path } : failure('path_escape');
}

/** A file's lines as they are hashed. After a final newline comes one more, empty line. */
export const citedLines = perTree(
  async (tree: PathReader, written): Promise<{ ok: true; path: string; lines: string[] } | Failure> => {
    const target = await find(tree, written);
    if (!target.ok) return target;
    const { location, path } = target;
    if (location.state !== 'found') return failure('file_missing');
    if (location.entry.kind === 'symlink') return failure('symlink_skipped');
    const bytes = location.entry.kind === 'file' ? await tree.read(location.path) : undefined;
    if (!bytes) return failure('not_a_file');
    if (looksBinary(bytes)) return failure('binary_file');
    if (!isUtf8(bytes)) return failure('invalid_utf8');
    return { ok: true, path, lines: withUnixLineEnds(bytes.toString().replace(/^\ufeff/, '')).split('\n') };
  },
);

/** As an editor counts them. */
export function lineCount(lines: readonly string[]): number {
  return Math.max(1, lines.at(-1) === '' ? lines.length - 1 : lines.length);
}

export async function sha256(): Promise<(content: string | Buffer) => string> {
  const { createHash } = await import('node:crypto');
  return (content) => createHash('sha256').update(content).digest('hex');
}

/** `undefined` if the range is not inside the file. */
export async function hashRange(lines: readonly string[], start: number, end: number): Promise<string | undefined> {
  const isInside =
    Number.isInteger(start) && Number.isInteger(end) && start >= 1 && start <= end && end <= lines.length;
  return isInside ? (await sha256())(lines.slice(start - 1, end).join('\n')) : undefined;
}

/** Why the token does not hold; `undefined` if it does. */
export async function faultIn(tree: PathReader, token: Citation | StructureClaim): Promise<Reason | undefined> {
  if (token.kind === 'citation') {
    const file = await citedLines(tree, token.path);
    if (!file.ok) return file.reason;
    const hash = await hashRange(file.lines, token.start, token.end);
    if (hash === undefined) return 'range_invalid';
    return hash.startsWith(token.hash) ? undefined : 'hash_mismatch';
  }
  const target = await find(tree, token.path);
  if (!target.ok) return target.reason;
  const kind = target.location.state === 'found' ? target.location.entry.kind : undefined;
  if (token.kind === 'missing') return kind ? 'exists' : undefined;
  if (!kind) return 'missing';
  if (token.kind === 'exists-file' && kind !== 'file') return 'not_file';
  return token.kind === 'exists-dir' && kind !== 'folder' && kind !== 'submodule' ? 'not_dir' : undefined;
}

async function find(
  tree: PathReader,
  written: string,
): Promise<{ ok: true; path: string; location: Location } | Failure> {
  const normal = normalizePath(written);
  if (!normal.ok) return normal;
  const location = await locate(tree, normal.path, false);
  if (location.state === 'outside') return failure('path_escape');
  return location.state === 'opaque' ? failure('in_submodule') : { ...normal, location };
}
