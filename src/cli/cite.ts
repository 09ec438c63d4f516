import { relative, resolve } from 'node:path';
import { cite as citeLines } from '../rules/vctx/operations';
import { Refusal } from '../support/errors';
import { realPath, statOf } from '../support/files';
import { ownCommand } from '../support/own-command';
import { tokenRoot } from './here';
import type { JsonFlag } from './output';
import { printAnswer } from './token-answer';

interface CiteFlags extends JsonFlag {
  root?: string;
  path?: string;
  startLine?: string;
  endLine?: string;
}

const WITH_LINES = /^(.+?)(?::|#L)L?(\d+)(?:-L?(\d+))?$/;

const WITH_NAME = /^(.+)#([^#/]+)$/;

export async function cite(target: string | undefined, flags: CiteFlags): Promise<number> {
  if ((target === undefined) === (flags.path === undefined))
    throw new Refusal(`name one file, as in: ${ownCommand()} cite src/a.ts:10-20`);
  const root = await tokenRoot(flags.root);
  // Typed without --root, the file is relative to where the user stands.
  const base = flags.root === undefined ? realPath('.') : root;
  const withMore = target !== undefined && !statOf(resolve(base, target)) ? target : '';
  const [, home, name] = (WITH_LINES.test(withMore) ? undefined : WITH_NAME.exec(withMore)) ?? [];
  const [, file = home ?? target, first, last = first] = WITH_LINES.exec(withMore) ?? [];
  const path = flags.path ?? (relative(root, resolve(base, file ?? '')) || '.');
  const [startLine, endLine] = [flags.startLine ?? first, flags.endLine ?? last].map((line) =>
    line === undefined ? line : Number(line),
  );
  const answer = await citeLines({ root, path, startLine, endLine, name });
  return printAnswer(flags, answer, answer.ok ? answer.citation : undefined, path);
}
