import { open } from 'node:fs/promises';
import { parseJsonObject } from '../support/json';
import type { Outcome, Provider } from './adapter';
import { ADAPTERS } from './agent';

// An event that ends a run is far smaller. A longer line is passed over, so memory stays the same for any log.
const LONGEST_LINE = 4_000_000;

let previous: Promise<unknown> = Promise.resolve();

/** Reads an agent's events from a byte of its log on. Torn lines and other text are passed over. One log is read at a time. */
export function outcomeInLog(provider: Provider, file: string, start: number): Promise<Outcome> {
  const reading = previous.then(() => read(provider, file, start));
  previous = reading.catch(() => undefined);
  return reading;
}

async function read(provider: Provider, file: string, start: number): Promise<Outcome> {
  const { events } = ADAPTERS[provider];
  const log = events && (await open(file).catch(() => undefined));
  if (!events || !log) return {};
  let outcome: Outcome = {};
  const take = (lines: Buffer): void => {
    const starts = new Set<number>();
    for (const clue of events.clues) {
      for (let at = lines.indexOf(clue); at !== -1; at = lines.indexOf(clue, lines.indexOf(10, at) + 1 || lines.length))
        starts.add(lines.lastIndexOf(10, at) + 1);
    }
    for (const from of [...starts].sort((a, b) => a - b)) {
      const line = lines.toString('utf8', from, lines.indexOf(10, from) + 1 || lines.length);
      outcome = events.take(outcome, parseJsonObject(line) ?? {});
    }
  };
  try {
    const buffer = Buffer.allocUnsafe(LONGEST_LINE);
    for (let position = start; ;) {
      const { bytesRead } = await log.read(buffer, 0, buffer.length, position);
      const length = bytesRead < buffer.length ? bytesRead : buffer.lastIndexOf(10) + 1;
      take(buffer.subarray(0, length));
      if (bytesRead < buffer.length) return outcome;
      position += length || bytesRead;
    }
  } finally {
    await log.close();
  }
}
