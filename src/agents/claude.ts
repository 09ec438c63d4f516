// https://code.claude.com/docs/en/cli-reference
import { isRecord } from '../support/errors';
import { recordsIn } from '../support/json';
import { type Adapter, amountOf, option, type Role } from './adapter';

const TOOLS = ['Read', 'Glob', 'Grep', 'Bash', 'Edit', 'Write', 'Agent', 'WebFetch', 'WebSearch'];

const WRITING_TOOLS = ['Edit', 'Write', 'MultiEdit', 'NotebookEdit'];
const isWriting = (tool: unknown): boolean => WRITING_TOOLS.includes(tool as string);

const DENIED: Record<Role, string[]> = {
  'read-only': ['Bash', 'Edit', 'Write', 'Agent', 'WebFetch', 'WebSearch'],
  write: ['Bash', 'Agent', 'WebFetch', 'WebSearch'],
  'code-run': ['Agent', 'WebFetch', 'WebSearch'],
  research: ['Bash', 'Edit', 'Agent'],
  reviewer: [],
  orchestrator: ['Agent', 'WebFetch', 'WebSearch', 'Edit'],
};

// `claude -p` asks nobody before it runs a project's hooks, `env` and `apiKeyHelper`. `--bare` would lose the user's login.
const WITHOUT_PROJECT_SETTINGS = ['--setting-sources', 'user', '--settings', '{"disableAllHooks":true}'];

export const claude: Adapter = {
  argvFor: ({
    role,
    writable = [],
    model,
    fallbackModel,
    maxTurns,
    budgetUsd,
    bypassesPermissions,
    ignoresProjectSettings,
  }) => [
    ...['claude', '-p', '--output-format', 'stream-json', '--verbose'],
    ...option('--model', model),
    ...option('--fallback-model', fallbackModel === model ? undefined : fallbackModel),
    ...option('--max-turns', maxTurns),
    ...option('--max-budget-usd', budgetUsd),
    // Nobody is there to answer a prompt, so a tool that is not allowed beforehand cannot be used.
    ...option('--allowedTools', TOOLS.filter((tool) => !DENIED[role].includes(tool)).join(',')),
    ...option('--disallowedTools', DENIED[role].join(',')),
    // A denial does not cover tools that are added later, or that the user's settings allow.
    ...(role === 'read-only' ? ['--tools', 'Read,Glob,Grep', '--strict-mcp-config'] : []),
    ...(ignoresProjectSettings ? WITHOUT_PROJECT_SETTINGS : []),
    ...option('--permission-mode', bypassesPermissions ? 'bypassPermissions' : undefined),
    ...writable.flatMap((folder) => ['--add-dir', folder]),
  ],
  events: {
    clues: ['"result"', ...WRITING_TOOLS.map((tool) => `"${tool}"`)],
    take(
      outcome,
      { type, subtype, is_error: isError, result, errors, total_cost_usd: cost, message, permission_denials: refused },
    ) {
      if (type === 'assistant' && isRecord(message)) {
        const calls = recordsIn(message.content).filter((part) => part.type === 'tool_use' && isWriting(part.name));
        return { ...outcome, writes: (outcome.writes ?? 0) + calls.length };
      }
      if (type !== 'result') return outcome;
      const denials = recordsIn(refused).map(({ tool_name: tool }) => ({
        tool: String(tool),
        isWrite: isWriting(tool),
      }));
      const answer = typeof result === 'string' ? result : undefined;
      const isSuccess = subtype === 'success' && isError !== true;
      const reason =
        subtype === 'success'
          ? answer
          : [subtype, errors]
              .flat()
              .filter((part) => typeof part === 'string')
              .join(': ');
      return {
        ...outcome,
        denials,
        isSuccess,
        answer,
        error: isSuccess ? undefined : reason,
        costUsd: amountOf(cost) ?? outcome.costUsd,
      };
    },
  },
};
