// https://developers.openai.com/codex/hooks
import { matchesOf } from '../../support/collections';
import { isRecord } from '../../support/errors';
import { claude } from './claude';
import type { Protocol } from './protocol';

// *** Update File: src/a.ts
const PATCHED_FILE = /^\*\*\* (?:(?:Add|Update|Delete) File|Move to): (.*\S)/gm;

/** Its events and answers have Claude Code's shape, but an edit arrives as a patch. */
export const codex: Protocol = {
  ...claude,
  read(input) {
    const event = claude.read(input);
    if (!event || input.tool_name !== 'apply_patch' || !isRecord(input.tool_input)) return event;
    const patch = [input.tool_input.command].flat().filter((part) => typeof part === 'string');
    return { ...event, files: matchesOf(patch.join('\n'), PATCHED_FILE).map(([, file = '']) => file) };
  },
};
