import type { Policy } from '../policy/policy';
import { childEnv, runChild } from '../support/child';
import { Refusal } from '../support/errors';
import { parseJsonObject } from '../support/json';
import { findProgram } from '../support/programs';
import type { Adapter, AgentRequest, Outcome, Provider, Tokens } from './adapter';
import { claude } from './claude';
import { codex } from './codex';
import { command } from './command';

export const ADAPTERS: Record<Provider, Adapter> = { claude, codex, command };

const LONGEST_OUTPUT = 32_000_000;

/** `undefined` if the policy names no agent. */
export function agentOf({ agent }: Policy): Pick<AgentRequest, 'provider' | 'command'> | undefined {
  if (agent.command) return { provider: 'command', command: agent.command };
  return agent.provider && { provider: agent.provider };
}

export function requireProgram(request: AgentRequest): void {
  const [program = ''] = ADAPTERS[request.provider].argvFor(request);
  if (findProgram(program, request.cwd) === undefined)
    throw new Refusal(`the agent CLI "${program}" was not found; install it, or put it on the PATH`);
}

/** Claude Code refuses to start inside another of its sessions, which it tells by this variable. */
export function agentEnv(more: NodeJS.ProcessEnv = {}): NodeJS.ProcessEnv {
  return childEnv({ ...more, CLAUDECODE: undefined });
}

/** How a run ended. `status` is absent if the exit was not seen, and `null` after a signal. */
export function conclude(
  provider: Provider,
  outcome: Outcome,
  status: number | null | undefined,
): Outcome & { isSuccess: boolean } {
  if (outcome.isSuccess === false) return { ...outcome, isSuccess: false };
  const failure = (error: string): Outcome & { isSuccess: boolean } => ({ ...outcome, isSuccess: false, error });
  if (status === null) return failure('a signal ended it');
  if (status !== undefined && status !== 0) return failure(`it exited with ${status}`);
  return (ADAPTERS[provider].events ? outcome.isSuccess : status === 0)
    ? { ...outcome, isSuccess: true }
    : failure('it ended without a result');
}

export function wereAllWritesRefused({ denials = [], writes = 0 }: Outcome): boolean {
  const refused = denials.filter(({ isWrite }) => isWrite).length;
  return refused > 0 && refused >= writes;
}

/** In US dollars. Cached tokens are part of the input. */
export function estimateCost(
  { input, cachedInput, output }: Tokens,
  prices: Policy['agent']['prices'],
  model = '*',
): number {
  const price = (Object.hasOwn(prices, model) ? prices[model] : prices['*']) ?? { input: 0, output: 0 };
  return (
    (Math.max(0, input - cachedInput) * price.input +
      cachedInput * (price.cachedInput ?? price.input) +
      output * price.output) /
    1e6
  );
}

/** One question and its answer. Nothing that the repository configures for the agent runs. */
export async function ask(
  request: AgentRequest,
  prompt: string,
  seconds: number,
): Promise<Outcome & { isSuccess: boolean }> {
  requireProgram(request);
  const { events, ...adapter } = ADAPTERS[request.provider];
  const argv = adapter.argvFor({ ...request, ignoresProjectSettings: true });
  const options = {
    cwd: request.cwd,
    env: agentEnv(),
    input: prompt,
    timeoutMs: seconds * 1000,
    mostBytes: LONGEST_OUTPUT,
  };
  const { status = null, stdout, stderr, hasTimedOut } = await runChild(argv, options);
  const outcome = events
    ? stdout.split('\n').reduce<Outcome>((known, line) => events.take(known, parseJsonObject(line) ?? {}), {})
    : { answer: stdout };
  if (hasTimedOut) return { ...outcome, isSuccess: false, error: `it timed out after ${seconds} s` };
  const result = conclude(request.provider, outcome, status);
  const complaint = stderr.trim().split('\n').at(-1)?.slice(0, 300);
  return result.isSuccess || !complaint ? result : { ...result, error: `${result.error ?? ''}: ${complaint}` };
}
