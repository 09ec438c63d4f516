// `cite`, `claim` and `verify workspace`, with the answers of vericontext 0.1.4. They read the disk, not git.
import { diskReader } from '../../snapshot/disk';
import { decodeText, withUnixLineEnds } from '../../support/encoding';
import { locate } from '../../snapshot/locate';
import type { PathReader } from '../../snapshot/snapshot';
import { type Failure, failure, type Reason } from './reasons';
import {
  citationText,
  definitionText,
  findTokens,
  STRUCTURE_KINDS,
  type StructureKind,
  structureText,
  survivesReading,
} from './tokens';
import { citedLines, normalizePath } from './cited-files';
import { faultIn, hashRange, lineCount } from './verify';

export interface CiteOptions {
  root: string;
  path: string;
  /** Without both lines, the whole file is cited. */
  startLine?: number;
  endLine?: number;
  /** In place of lines: a function, class or constant that the file defines, or a member as `Class.name`. */
  name?: string;
}

export type CiteResult = { ok: true; citation: string; sha256_full: string } | Failure;

export async function cite({ root, path, startLine, endLine, name }: CiteOptions): Promise<CiteResult> {
  if (name !== undefined)
    return (startLine ?? endLine) === undefined
      ? citeDefinition(root, path, name.replaceAll('::', '.'))
      : failure('invalid_input');
  const file = await citedLines(diskReader(root), path);
  if (!file.ok) return file;
  const [start, end] = [startLine ?? 1, endLine ?? lineCount(file.lines)];
  const hash = await hashRange(file.lines, start, end);
  if (hash === undefined) return failure('range_invalid');
  const citation = citationText({ path: file.path, start, end, hash });
  return survivesReading(citation, file.path) ? { ok: true, citation, sha256_full: hash } : failure('invalid_path');
}

async function citeDefinition(root: string, path: string, name: string): Promise<CiteResult> {
  const cited = await (await import('./definitions')).citedDefinition(diskReader(root), path, name);
  if (!cited.ok) return cited;
  const citation = definitionText({ ...cited, name });
  return survivesReading(citation, cited.path)
    ? { ok: true, citation, sha256_full: cited.hash }
    : failure('invalid_path');
}

export interface ClaimOptions {
  kind: StructureKind;
  path: string;
}

export type ClaimResult = { ok: true; claim: string; kind: StructureKind; normalized_path: string } | Failure;

/** Writes the token, true or not. */
export function claim({ kind, path: written }: ClaimOptions): ClaimResult {
  if (!STRUCTURE_KINDS.includes(kind)) return failure('invalid_input');
  const normal = normalizePath(written);
  if (!normal.ok) return normal;
  const path = normal.path + (kind === 'exists-dir' && written.endsWith('/') ? '/' : '');
  const text = structureText(kind, path);
  return survivesReading(text, path) ? { ok: true, claim: text, kind, normalized_path: path } : failure('invalid_path');
}

/** Takes exactly one of `inPath` and `text`. */
export interface VerifyOptions {
  root: string;
  inPath?: string;
  text?: string;
}

export interface Verification {
  ok: boolean;
  total: number;
  ok_count: number;
  fail_count: number;
  results: { claim: string; kind: 'citation' | 'structure'; ok: boolean; reason?: Reason }[];
  /** Nearly right tokens. Present only if there are any. */
  warnings?: { claim: string; line: number; message: string }[];
}

export async function verifyWorkspace({ root, inPath, text }: VerifyOptions): Promise<Verification | Failure> {
  if ((inPath === undefined) === (text === undefined)) return failure('invalid_input');
  const tree = diskReader(root);
  const doc = text === undefined ? await readDoc(tree, inPath ?? '') : withUnixLineEnds(text).split('\n');
  if (!Array.isArray(doc)) return doc;

  const tokens = findTokens(doc);
  const results: Verification['results'] = [];
  const warnings: Verification['warnings'] = [];
  for (const token of tokens.toSorted((a, b) => Number(b.kind === 'citation') - Number(a.kind === 'citation'))) {
    if (token.kind === 'near-miss') {
      warnings.push({ claim: token.text, line: token.line, message: `not checked: ${token.fault}` });
      continue;
    }
    const reason = await faultIn(tree, token);
    const kind = 'hash' in token ? 'citation' : 'structure';
    results.push({ claim: token.text, kind, ...(reason ? failure(reason) : { ok: true }) });
  }
  const failed = results.filter((result) => !result.ok).length;
  const counts = { total: results.length, ok_count: results.length - failed, fail_count: failed };
  return { ok: failed === 0, ...counts, results, ...(warnings.length > 0 && { warnings }) };
}

/** A doc, unlike a cited file, may be in any encoding that `check` reads. */
async function readDoc(tree: PathReader, path: string): Promise<string[] | Failure> {
  const file = await citedLines(tree, path);
  if (file.ok) return file.lines;
  const normal = normalizePath(path);
  if (!normal.ok || (file.reason !== 'binary_file' && file.reason !== 'invalid_utf8')) return file;
  const found = await locate(tree, normal.path);
  const text = decodeText((found.state === 'found' ? await tree.read(found.path) : undefined) ?? Buffer.of(0));
  return text.includes('\0') ? file : withUnixLineEnds(text).split('\n');
}
