import { verifyWorkspace } from '../rules/vctx/operations';
import { tokenRoot } from './here';
import type { JsonFlag } from './output';
import { printAnswer } from './token-answer';

export async function verify(flags: JsonFlag & { root?: string; inPath?: string; text?: string }): Promise<number> {
  const { inPath, text } = flags;
  return printAnswer(
    flags,
    await verifyWorkspace({ root: await tokenRoot(flags.root), inPath, text }),
    undefined,
    inPath,
  );
}
