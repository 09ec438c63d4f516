import { join } from 'node:path';
import { readText } from '../support/files';
import type { Repository } from './repository';

/** HEAD's commit, if a plain file has it. For a packed ref, reftable and whatever else is unusual, git has to be asked. */
export function looseHeadOf({ gitDir, commonDir }: Repository): string | undefined {
  try {
    const head = readText(join(gitDir, 'HEAD')) ?? '';
    const branch = /^ref: (refs\/heads\/\w[\w/-]*)\n$/.exec(head)?.[1];
    const text = branch === undefined ? head : readText(join(commonDir, branch));
    return /^(?:[\da-f]{40}|[\da-f]{64})(?=\n$)/.exec(text ?? '')?.[0];
  } catch {
    return undefined;
  }
}
