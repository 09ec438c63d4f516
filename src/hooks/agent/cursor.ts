// https://cursor.com/docs/hooks
import { parseJsonObject } from '../../support/json';
import { type Moment, type Protocol, textAt } from './protocol';

export const CURSOR_EVENTS: Record<Moment, string> = {
  start: 'sessionStart',
  'before-edit': 'preToolUse',
  'after-edit': 'postToolUse',
  stop: 'stop',
};

export const CURSOR_EDIT_TOOLS = ['Write', 'Edit', 'StrReplace', 'Delete'];

export const cursor: Protocol = {
  read(input) {
    const moment = (Object.keys(CURSOR_EVENTS) as Moment[]).find((key) => CURSOR_EVENTS[key] === input.hook_event_name);
    // An agent that the user has interrupted is not sent back to work.
    if (!moment || (moment === 'stop' && (input.status ?? 'completed') !== 'completed')) return undefined;
    const given = typeof input.tool_input === 'string' ? parseJsonObject(input.tool_input) : input.tool_input;
    const isEdit = CURSOR_EDIT_TOOLS.includes(textAt(input, 'tool_name') ?? '');
    const file = isEdit ? textAt(given, 'file_path', 'path', 'target_file') : undefined;
    const [root] = Array.isArray(input.workspace_roots) ? (input.workspace_roots as unknown[]) : [];
    return {
      moment,
      session: textAt(input, 'conversation_id', 'session_id') ?? '',
      cwd: textAt(input, 'cwd') ?? (typeof root === 'string' ? root : '.'),
      files: file === undefined ? [] : [file],
    };
  },
  write(moment, reply) {
    // Before an edit, Cursor takes a message only together with a decision.
    if ('context' in reply) return moment === 'before-edit' ? undefined : { additional_context: reply.context };
    if (moment === 'stop') return { followup_message: reply.refusal };
    return { permission: 'deny', agent_message: reply.refusal, user_message: reply.refusal };
  },
};
