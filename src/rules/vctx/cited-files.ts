import { isUtf8 } from 'node:buffer';
import { perTree } from '../../snapshot/derived';
import { locate, type Location } from '../../snapshot/locate';
import type { PathReader } from '../../snapshot/snapshot';
import { looksBinary, withUnixLineEnds } from '../../support/encoding';
import { joinInside } from '../../support/paths';
import { type Failure, failure } from './reasons';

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

export async function find(
  tree: PathReader,
  written: string,
): Promise<{ ok: true; path: string; location: Location } | Failure> {
  const normal = normalizePath(written);
  if (!normal.ok) return normal;
  const location = await locate(tree, normal.path, false);
  if (location.state === 'outside') return failure('path_escape');
  return location.state === 'opaque' ? failure('in_submodule') : { ...normal, location };
}
