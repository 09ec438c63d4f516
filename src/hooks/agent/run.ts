// `plumbhook hook claude`, `codex` and `cursor`: one event on stdin, and at most one JSON value on stdout.
import { resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { findRepository } from '../../git/repository';
import { noticeOfError } from '../../report/notice';
import { decodeText } from '../../support/encoding';
import { Refusal } from '../../support/errors';
import { realPath } from '../../support/files';
import { parseJsonObject } from '../../support/json';
import { policyWithoutRunning } from '../context';
import type { Agent } from '../names';
import { claude } from './claude';
import { codex } from './codex';
import { cursor } from './cursor';
import { sessionFolder } from './memory';
import type { Moment, Protocol, Reply, Session } from './protocol';

const PROTOCOLS: Record<Agent, Protocol> = { claude, codex, cursor };

const HANDLERS: Record<Moment, () => Promise<(session: Session) => Promise<Reply | undefined>>> = {
  start: async () => (await import('./start')).onStart,
  'before-edit': async () => (await import('./collisions')).onBeforeEdit,
  'after-edit': async () => (await import('./review-work')).onAfterEdit,
  stop: async () => (await import('./review-work')).onStop,
};

export async function runAgentHook(agent: Agent): Promise<number> {
  let isWorktreeEvent = false;
  try {
    const input = process.stdin.isTTY ? undefined : parseJsonObject(decodeText(await buffer(process.stdin)));
    if (!input) throw new Refusal("it takes the agent's hook event as JSON on stdin");
    isWorktreeEvent = input.hook_event_name === 'WorktreeCreate' || input.hook_event_name === 'WorktreeRemove';
    if (isWorktreeEvent) {
      const { createWorktree, removeWorktree } = await import('./worktree-pair');
      await (input.hook_event_name === 'WorktreeCreate' ? createWorktree : removeWorktree)(input);
    } else if (process.env.PLUMBHOOK !== '0') await answer(PROTOCOLS[agent], input);
    return 0;
  } catch (error) {
    noticeOfError(error, isWorktreeEvent ? '' : `hook ${agent} skipped: `);
    // To an agent, 2 means "blocked". A fault of plumbhook's own must let it go on.
    return isWorktreeEvent ? 1 : 0;
  }
}

async function answer(protocol: Protocol, input: Record<string, unknown>): Promise<void> {
  const event = protocol.read(input);
  if (!event || (event.moment.endsWith('edit') && event.files.length === 0)) return;
  const repository = await findRepository(event.cwd);
  if (!repository?.hasWorkTree) return;
  const [{ policy, skipped }, handle] = await Promise.all([policyWithoutRunning(repository), HANDLERS[event.moment]()]);
  const reply = await handle({
    repository,
    policy,
    knowsPolicy: skipped === undefined,
    isUninterrupted: event.isUninterrupted,
    folder: sessionFolder(repository, event.session),
    files: event.files.map((file) => realPath(resolve(event.cwd, file))),
    hearsBeforeEdit: protocol.write('before-edit', { context: '' }) !== undefined,
  });
  const output = reply && protocol.write(event.moment, reply);
  if (output) process.stdout.write(`${JSON.stringify(output)}\n`);
}
