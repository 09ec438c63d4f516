// What plumbhook needs to know of a coding agent: how its hook events read, and how it takes an answer.
import type { Repository } from '../../git/repository';
import type { Policy } from '../../policy/policy';
import { isRecord } from '../../support/errors';

export type Moment = 'start' | 'before-edit' | 'after-edit' | 'stop';

export interface AgentEvent {
  moment: Moment;
  session: string;
  cwd: string;
  /** Those that the edit writes or deletes, absolute or relative to `cwd`. */
  files: string[];
  /** The session starts again only because its context was compacted. */
  isUninterrupted?: boolean;
}

/** One event, in the worktree that the agent works in. */
export interface Session extends Pick<AgentEvent, 'isUninterrupted'> {
  repository: Repository;
  policy: Policy;
  /** False if the defaults stand in for a code policy that has not run yet. */
  knowsPolicy: boolean;
  /** Where the session's baseline is kept, and what it has been told. */
  folder: string;
  /** Those of the edit, as real absolute paths. */
  files: string[];
  /** False if remarks have to wait until the edit is made. */
  hearsBeforeEdit: boolean;
}

/** `refusal` denies an edit, or sends the agent back from stopping. `context` only informs it. */
export type Reply = { refusal: string } | { context: string };

export interface Protocol {
  /** `undefined` for an event that plumbhook has nothing to do with. */
  read(input: Record<string, unknown>): AgentEvent | undefined;
  /** `undefined` if the agent has no way to hear it. */
  write(moment: Moment, reply: Reply): object | undefined;
}

export function textAt(record: unknown, ...keys: string[]): string | undefined {
  return keys
    .map((key) => (isRecord(record) ? record[key] : undefined))
    .find((value): value is string => typeof value === 'string' && value !== '');
}
