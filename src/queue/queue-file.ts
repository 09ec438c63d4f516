// The queue is a JSON Lines file that other tools read and append to, without our lock.
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { excludeLocally } from '../git/exclude';
import { type Repository, storeOf } from '../git/repository';
import { mainWorktreePath } from '../git/worktrees';
import { decode } from '../support/encoding';
import { Refusal } from '../support/errors';
import { readBytes, statOf, writeAtomically } from '../support/files';
import { parseJsonObject } from '../support/json';
import { withLock } from '../support/lock';

const QUEUE_PATH = '.planning/telemetry/merge-check-queue.jsonl';

export interface QueueRecord {
  branch: string;
  [field: string]: unknown;
}

export interface QueueLine {
  /** As read. A line that was not changed is written back byte for byte. */
  bytes: Buffer;
  /** Absent for a blank or bad line. */
  record?: QueueRecord;
}

export function lineOf(record: QueueRecord): QueueLine {
  return { bytes: Buffer.from(JSON.stringify(record)), record };
}

export async function queueFileOf(repository: Repository): Promise<string> {
  return join(await mainWorktreePath(repository), QUEUE_PATH);
}

export function readQueue(file: string): QueueLine[] {
  return splitLines(readBytes(file) ?? Buffer.of());
}

/** Lets `change` rewrite the queue's lines, under the lock. New lines at the end are appended, not rewritten. */
export async function updateQueue(repository: Repository, change: (lines: QueueLine[]) => QueueLine[]): Promise<void> {
  const file = await queueFileOf(repository);
  await withLock(join(storeOf(repository), 'queue'), (): void => {
    if (statOf(file)?.isSymbolicLink()) throw new Refusal(`${file} is a symlink; plumbhook does not write through it`);
    const bytes = readBytes(file) ?? Buffer.of();
    const before = splitLines(bytes);
    const after = change(before);
    const isAppend = before.every((line, at) => after[at] === line);
    if (isAppend && after.length === before.length) return;

    excludeLocally(repository, `/${QUEUE_PATH}*`);
    fs.mkdirSync(dirname(file), { recursive: true });
    if (!isAppend || isUtf16(bytes)) return rewrite(file, joinLines(after), bytes.length);
    // A torn last line stays a line of its own.
    const separator = Buffer.from(bytes.length > 0 && bytes.at(-1) !== 10 ? '\n' : '');
    fs.appendFileSync(file, Buffer.concat([separator, joinLines(after.slice(before.length))]), { flush: true });
  });
}

/** What another tool appended to the old file since it was read is carried over to the new one. */
function rewrite(file: string, content: Buffer, readLength: number): void {
  const old = fs.openSync(file, 'r');
  try {
    writeAtomically(file, content);
    const late = fs.readFileSync(old).subarray(readLength);
    if (late.length > 0) fs.appendFileSync(file, late, { flush: true });
  } finally {
    fs.closeSync(old);
  }
}

function isUtf16(bytes: Buffer): boolean {
  return decode(bytes).encoding.startsWith('utf-16');
}

function splitLines(saved: Buffer): QueueLine[] {
  const bytes = isUtf16(saved) ? Buffer.from(decode(saved).text) : saved;
  const lines = bytes.toString('latin1').split('\n');
  if (lines.at(-1) === '') lines.pop();
  return lines.map((text) => {
    const line = Buffer.from(text, 'latin1');
    const record = parseJsonObject(decode(line).text);
    return typeof record?.branch === 'string' && record.branch !== ''
      ? { bytes: line, record: record as QueueRecord }
      : { bytes: line };
  });
}

function joinLines(lines: QueueLine[]): Buffer {
  return Buffer.concat(lines.flatMap(({ bytes }) => [bytes, Buffer.of(10)]));
}
