// https://code.claude.com/docs/en/hooks
import { type Moment, type Protocol, textAt } from './protocol';

export const CLAUDE_EVENTS: Record<Moment, string> = {
  start: 'SessionStart',
  'before-edit': 'PreToolUse',
  'after-edit': 'PostToolUse',
  stop: 'Stop',
};

export const CLAUDE_EDIT_TOOLS = ['Edit', 'Write', 'MultiEdit', 'NotebookEdit'];

export const claude: Protocol = {
  read(input) {
    const moment = (Object.keys(CLAUDE_EVENTS) as Moment[]).find((key) => CLAUDE_EVENTS[key] === input.hook_event_name);
    const isEdit = CLAUDE_EDIT_TOOLS.includes(textAt(input, 'tool_name') ?? '');
    const file = isEdit ? textAt(input.tool_input, 'file_path', 'notebook_path') : undefined;
    const [session = '', cwd = '.'] = [textAt(input, 'session_id'), textAt(input, 'cwd')];
    const isUninterrupted = input.source === 'compact';
    return moment && { moment, session, cwd, files: file === undefined ? [] : [file], isUninterrupted };
  },
  write(moment, reply) {
    const hookEventName = CLAUDE_EVENTS[moment];
    if ('context' in reply) return { hookSpecificOutput: { hookEventName, additionalContext: reply.context } };
    if (moment === 'stop') return { decision: 'block', reason: reply.refusal };
    // "allow" would skip the user's own prompt, so the only decision that is ever given is "deny".
    return {
      hookSpecificOutput: { hookEventName, permissionDecision: 'deny', permissionDecisionReason: reply.refusal },
    };
  },
};
