import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { codeOf, Refusal } from './errors';

/** Runs `work` while no other plumbhook process holds the lock on `file`. A dead owner's lock expires in 5 s. */
export async function withLock<T>(file: string, work: () => T | Promise<T>): Promise<T> {
  const { lock } = await import('proper-lockfile');
  mkdirSync(dirname(file), { recursive: true });
  const release = await lock(file, {
    realpath: false,
    stale: 5000,
    update: 1000,
    // The default throws from a timer, which would end the process in the middle of a write.
    onCompromised: () => undefined,
    retries: { retries: 300, minTimeout: 10, maxTimeout: 100, randomize: true },
  }).catch((error: unknown) => {
    if (codeOf(error) !== 'ELOCKED') throw error;
    throw new Refusal(`another plumbhook process holds ${file}.lock; try again when it has finished`);
  });
  try {
    return await work();
  } finally {
    await release().catch(() => undefined);
  }
}
