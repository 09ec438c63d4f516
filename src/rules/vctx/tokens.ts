// The token syntax of vericontext 0.1.4: https://github.com/amsminn/vericontext
import type { Span } from '../../documents/doc';

export const STRUCTURE_KINDS = ['exists', 'exists-file', 'exists-dir', 'missing'] as const;

export type StructureKind = (typeof STRUCTURE_KINDS)[number];

export interface Citation extends Span {
  kind: 'citation';
  path: string;
  start: number;
  end: number;
  hash: string;
}

export interface StructureClaim extends Span {
  kind: StructureKind;
  path: string;
}

/** Plainly meant as a token, but so written that nothing would check it. */
export interface NearMiss extends Span {
  kind: 'near-miss';
  fault: string;
}

/** plumbhook's own. It lacks the word `vctx`, so vericontext passes it over. */
export interface DefinitionCitation extends Span {
  kind: 'definition';
  path: string;
  name: string;
  hash: string;
}

export type Token = Citation | StructureClaim | NearMiss | DefinitionCitation;

// Brackets in a path must pair, as in `app/[id]` and `app/[[...slug]]`, or the token's end would be in doubt.
const PLAIN = String.raw`[^[\]]`;
const PATH = String.raw`(?:${PLAIN}|\[${PLAIN}*\]|\[\[(?!vctx)${PLAIN}*\]\])+`;
const CITATION = new RegExp(String.raw`^\[\[vctx:(${PATH}|[^#\]]+)#L(\d+)-L(\d+)@([0-9a-f]{8})\]\]`);
const STRUCTURE = new RegExp(String.raw`^\[\[vctx-(${STRUCTURE_KINDS.join('|')}):(${PATH}|[^\]]+)\]\]`);
const LOOSE_CITATION = new RegExp(
  String.raw`^\[\[\s*vctx\s*:${PATH}[#:](L?\d+(?:\s*[-–]\s*L?\d+)?)\s*@\s*([0-9a-f]{4,64})\s*\]\]?`,
  'i',
);
const LOOSE_STRUCTURE = /^\[\[vctx[-_]((?:exist|miss)[\w-]*):([^<>[\]]+)\]\]/i;
const DEFINITION = new RegExp(String.raw`^\[\[cite:(${PATH})#([\p{L}\d_$.?!-]{1,200})@([0-9a-f]{8})\]\]`, 'u');
const LONGEST_TOKEN = 4200;

export function findTokens(lines: readonly string[]): Token[] {
  const tokens: Token[] = [];
  for (const [index, line] of lines.entries()) {
    if (!line.includes('[[')) continue;
    const starts = [...line.matchAll(/\[\[(?:\s?vctx|cite:)/gi)].map((match) => match.index);
    for (const [nth, start] of starts.entries()) {
      const text = line.slice(start, Math.min(starts[nth + 1] ?? Infinity, start + LONGEST_TOKEN));
      const token = readToken(text, index + 1, start + 1);
      if (token) tokens.push(token);
    }
  }
  return tokens;
}

export function citationText({ path, start, end, hash }: Pick<Citation, 'path' | 'start' | 'end' | 'hash'>): string {
  return `[[vctx:${path}#L${start}-L${end}@${hash.slice(0, 8)}]]`;
}

export function definitionText({ path, name, hash }: Pick<DefinitionCitation, 'path' | 'name' | 'hash'>): string {
  return `[[cite:${path}#${name}@${hash.slice(0, 8)}]]`;
}

export function structureText(kind: StructureKind, path: string): string {
  return `[[vctx-${kind}:${path}]]`;
}

/** Whether a token's text reads back as the path it was written for. */
export function survivesReading(text: string, path: string): boolean {
  const [token] = findTokens(text.split(/[\r\n]/));
  return token?.text === text && token.kind !== 'near-miss' && token.path === path;
}

function readToken(rest: string, line: number, column: number): Token | undefined {
  const definition = DEFINITION.exec(rest);
  if (definition) {
    const [text, path = '', name = '', hash = ''] = definition;
    return { kind: 'definition', text, line, column, path, name, hash };
  }
  const citation = CITATION.exec(rest);
  if (citation) {
    const [text, path = '', start, end, hash = ''] = citation;
    return { kind: 'citation', text, line, column, path, start: Number(start), end: Number(end), hash };
  }
  const structure = STRUCTURE.exec(rest);
  if (structure)
    return { kind: structure[1] as StructureKind, text: structure[0], line, column, path: structure[2] ?? '' };

  const loose = LOOSE_CITATION.exec(rest);
  if (loose) return { kind: 'near-miss', text: loose[0], line, column, fault: faultOf(loose[1] ?? '', loose[2] ?? '') };
  const [text, kind] = LOOSE_STRUCTURE.exec(rest) ?? [];
  if (text === undefined) return undefined;
  return { kind: 'near-miss', text, line, column, fault: `"${kind ?? ''}" is none of ${STRUCTURE_KINDS.join(', ')}` };
}

function faultOf(range: string, hash: string): string {
  if (hash.length !== 8) return `its hash has ${hash.length} digits, not 8`;
  if (hash !== hash.toLowerCase()) return 'its hash is not in lower case';
  if (!/^L\d+-L\d+$/.test(range)) return 'its lines are not written as #L1-L2';
  return 'it is not written as vctx:path#L1-L2@hash in double brackets, without spaces';
}
