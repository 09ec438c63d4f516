// https://developers.openai.com/codex/noninteractive
import { isRecord } from '../support/errors';
import { realPath } from '../support/files';
import { type Adapter, amountOf, option } from './adapter';

/**
 * Codex starts the MCP servers and hooks of a trusted project's `.codex/`, outside its sandbox, and trust goes by folder
 * and not by branch. The path is inside a table because Codex splits the key of `-c` at every dot.
 */
function withoutProjectSettings(cwd: string): string[] {
  const settings = [
    `projects={${JSON.stringify(realPath(cwd))}={trust_level="untrusted"}}`,
    'features.hooks=false',
    'project_doc_max_bytes=0',
  ];
  return settings.flatMap((setting) => ['-c', setting]);
}

export const codex: Adapter = {
  argvFor: ({ role, cwd, writable = [], model, effort, bypassesPermissions, ignoresProjectSettings }) => [
    ...['codex', 'exec', '-', ...option('-m', model), '--json'],
    ...[
      '--sandbox',
      role === 'read-only' ? 'read-only' : bypassesPermissions ? 'danger-full-access' : 'workspace-write',
    ],
    ...['-C', cwd, '--skip-git-repo-check'],
    ...option('-c', effort && `model_reasoning_effort=${effort}`),
    ...option('-c', role === 'research' ? 'web_search="live"' : undefined),
    ...(ignoresProjectSettings ? withoutProjectSettings(cwd) : []),
    ...(role === 'read-only' ? [] : writable.flatMap((folder) => ['--add-dir', folder])),
  ],
  events: {
    clues: ['"turn.', '"agent_message"'],
    take(outcome, { type, item, usage, error }) {
      if (type === 'item.completed' && isRecord(item) && item.type === 'agent_message')
        return { ...outcome, answer: String(item.text) };
      if (type === 'turn.failed')
        return { ...outcome, isSuccess: false, error: isRecord(error) ? String(error.message) : 'the turn failed' };
      if (type !== 'turn.completed') return outcome;
      const total = (kind: 'input' | 'cachedInput' | 'output', field: string): number =>
        (outcome.tokens?.[kind] ?? 0) + (amountOf(isRecord(usage) ? usage[field] : 0) ?? 0);
      const tokens = {
        input: total('input', 'input_tokens'),
        cachedInput: total('cachedInput', 'cached_input_tokens'),
        output: total('output', 'output_tokens'),
      };
      return { ...outcome, isSuccess: true, error: undefined, tokens };
    },
  },
};
