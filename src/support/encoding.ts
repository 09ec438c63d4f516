import { isUtf8 } from 'node:buffer';
import { type CodePage, codePageOf, decodeCodePage, encodeCodePage } from './code-pages';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | CodePage;

export interface DecodedText {
  /** Without the byte-order mark; line ends as they were. */
  text: string;
  encoding: Encoding;
  markLength: number;
}

/** Reads text as editors save it: UTF-8 or UTF-16 with or without a mark, else the likeliest code page. */
export function decode(bytes: Buffer): DecodedText {
  const { encoding, markLength } = detect(bytes);
  return { text: decodeAs(encoding, bytes.subarray(markLength)), encoding, markLength };
}

/** Accents among plain letters are hard to mistake. The other code pages are easily taken for each other. */
export function isGuessed(encoding: Encoding): boolean {
  return !encoding.startsWith('utf') && encoding !== 'windows-1252';
}

export function decodeText(bytes: Buffer): string {
  return decode(bytes).text;
}

/** `undefined` if the encoding has no room for a character. */
export function encode(text: string, encoding: Encoding): Buffer | undefined {
  if (encoding === 'utf-8') return Buffer.from(text);
  if (encoding === 'utf-16le') return Buffer.from(text, 'utf16le');
  if (encoding === 'utf-16be') return Buffer.from(text, 'utf16le').swap16();
  return encodeCodePage(encoding, text);
}

export function withUnixLineEnds(text: string): string {
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

export function decodeWithUnixEnds(bytes: Buffer): string {
  return withUnixLineEnds(decodeText(bytes));
}

/** The last line end starts no further line. */
export function splitLines(text: string): string[] {
  return text === '' ? [] : text.replace(/\n$/, '').split('\n');
}

export function looksBinary(bytes: Buffer): boolean {
  return bytes.subarray(0, 8192).includes(0);
}

function detect(bytes: Buffer): Omit<DecodedText, 'text'> {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return { encoding: 'utf-16le', markLength: 2 };
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return { encoding: 'utf-16be', markLength: 2 };
  const head = bytes.subarray(0, 512);
  if (head.includes(0)) {
    // Mostly Latin text in UTF-16 has a zero in every other byte.
    const zerosAt = (parity: number): number => head.filter((byte, at) => byte === 0 && at % 2 === parity).length;
    if (zerosAt(1) > head.length / 4) return { encoding: 'utf-16le', markLength: 0 };
    if (zerosAt(0) > head.length / 4) return { encoding: 'utf-16be', markLength: 0 };
  }
  const markLength = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
  return { encoding: isUtf8(bytes) || isMostlyUtf8(bytes) ? 'utf-8' : codePageOf(bytes), markLength };
}

/** One stray byte does not turn a UTF-8 document into another encoding. */
function isMostlyUtf8(bytes: Buffer): boolean {
  const text = bytes.toString();
  return (text.match(/[\x80-\ufffc]/g)?.length ?? 0) > (text.match(/\ufffd/g)?.length ?? 0);
}

function decodeAs(encoding: Encoding, bytes: Buffer): string {
  if (encoding === 'utf-8') return bytes.toString();
  if (encoding === 'utf-16le') return bytes.toString('utf16le');
  if (encoding === 'utf-16be') {
    return Buffer.from(bytes.subarray(0, bytes.length & ~1))
      .swap16()
      .toString('utf16le');
  }
  return decodeCodePage(encoding, bytes);
}
