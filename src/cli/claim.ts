import { claim as writeClaim, type ClaimOptions } from '../rules/vctx/operations';
import type { JsonFlag } from './output';
import { printAnswer } from './token-answer';

export function claim(flags: JsonFlag & ClaimOptions): number {
  const answer = writeClaim(flags);
  return printAnswer(flags, answer, answer.ok ? answer.claim : undefined, flags.path);
}
