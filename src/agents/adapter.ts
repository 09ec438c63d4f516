export const ROLES = ['read-only', 'write', 'code-run', 'research', 'reviewer', 'orchestrator'] as const;

/** Decides which tools an agent gets. */
export type Role = (typeof ROLES)[number];

export type Provider = 'claude' | 'codex' | 'command';

export interface AgentRequest {
  provider: Provider;
  /** For the provider `command`. */
  command?: string[];
  role: Role;
  cwd: string;
  /** Further folders that it may write to. */
  writable?: string[];
  model?: string;
  fallbackModel?: string;
  effort?: string;
  maxTurns?: number;
  budgetUsd?: number;
  bypassesPermissions?: boolean;
  /** The agent's settings in `cwd` came with the files under review, so none of their hooks or servers may start. */
  ignoresProjectSettings?: boolean;
}

export interface Tokens {
  input: number;
  cachedInput: number;
  output: number;
}

/** What an agent's events have told so far. */
export interface Outcome {
  /** Absent until it has said how it ended. */
  isSuccess?: boolean;
  error?: string;
  answer?: string;
  costUsd?: number;
  tokens?: Tokens;
  /** The calls that the agent's permissions refused. */
  denials?: { tool: string; isWrite: boolean }[];
  /** How many calls of its tools for writing it made, refused ones included. */
  writes?: number;
}

export interface Adapter {
  /** The prompt goes on stdin. */
  argvFor(request: AgentRequest): string[];
  /** Absent if it prints no events, and its exit status is all there is. */
  events?: {
    /** Every event that matters has one of these in its line. */
    clues: string[];
    take(outcome: Outcome, event: Record<string, unknown>): Outcome;
  };
}

export function option(name: string, value: string | number | undefined): string[] {
  return value === undefined || value === '' ? [] : [name, String(value)];
}

export function amountOf(value: unknown): number | undefined {
  return typeof value === 'number' && value >= 0 ? value : undefined;
}
