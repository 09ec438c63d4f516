import { join } from 'node:path';
import { readText } from '../support/files';
import { askReftable, usesReftable } from './reftable';

/** What a symbolic ref points to. It starts git only for reftable, so the commit path can ask. */
export function readSymbolicRef(gitDir: string, ref: string): string | undefined {
  if (usesReftable(gitDir)) return askReftable(gitDir, ['symbolic-ref', '--quiet', ref]);
  return /^ref: (\S+)/.exec(readText(join(gitDir, ref)) ?? '')?.[1];
}
