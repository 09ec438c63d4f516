import type { PathReader } from '../../snapshot/snapshot';
import { citedLines, find } from './cited-files';
import type { Reason } from './reasons';
import type { Citation, DefinitionCitation, StructureClaim } from './tokens';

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
export async function faultIn(
  tree: PathReader,
  token: Citation | DefinitionCitation | StructureClaim,
): Promise<Reason | undefined> {
  if (token.kind === 'definition') {
    const cited = await (await import('./definitions')).citedDefinition(tree, token.path, token.name);
    return !cited.ok
      ? cited.reason
      : cited.hash.startsWith(token.hash)
        ? undefined
        : cited.hasErrors
          ? 'not_parsed'
          : 'hash_mismatch';
  }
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
