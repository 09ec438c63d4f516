import { command } from './command/rule';
import type { Rule } from './rule';
import { vctx } from './vctx/rule';

export const RULES: readonly Rule[] = [vctx, command];
