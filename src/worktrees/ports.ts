// Each worktree that plumbhook adds gets a block of ports. It is noted in the worktree's git folder, so it moves and ends with it.
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { listRegistrations, registrationOf } from '../git/registration';
import { type Repository, storeOf } from '../git/repository';
import type { Policy } from '../policy/policy';
import { readText, writeAtomically } from '../support/files';
import { withLock } from '../support/lock';

export interface Ports {
  first: number;
  last: number;
}

const FILE = 'plumbhook-ports';

export function portsOf(gitDir: string | undefined): Ports | undefined {
  const [, first, last] = /^(\d+)-(\d+)$/m.exec((gitDir && readText(join(gitDir, FILE))) ?? '') ?? [];
  return first === undefined ? undefined : { first: Number(first), last: Number(last) };
}

/** Keeps the block that the worktree has, unless another has taken it. `undefined` if no block is free. */
export function assignPorts(repository: Repository, policy: Policy, path: string): Promise<Ports | undefined> {
  return withLock(join(storeOf(repository), 'ports'), () => {
    const gitDir = registrationOf(repository, path);
    const taken = listRegistrations(repository).flatMap((other) => (other === gitDir ? [] : (portsOf(other) ?? [])));
    const isFree = (ports: Ports | undefined): boolean =>
      ports !== undefined && taken.every(({ first, last }) => last < ports.first || first > ports.last);
    const { from, to, each } = policy.worktrees.ports;
    const count = Math.max(0, Math.floor((to - from + 1) / each));
    // Starting at a block that depends on the path keeps the worktrees of different repositories apart too, as a rule.
    const start = createHash('sha256').update(path).digest().readUInt32BE();
    const blocks = Array.from({ length: count }, (_, at) => from + ((start + at) % count) * each);
    const ports = [portsOf(gitDir), ...blocks.map((first) => ({ first, last: first + each - 1 }))].find(isFree);
    if (gitDir !== undefined) writeAtomically(join(gitDir, FILE), ports ? `${ports.first}-${ports.last}\n` : '');
    return ports;
  });
}

/** For the programs that run in the worktree. */
export function portVariables(ports: Ports | undefined): NodeJS.ProcessEnv {
  return { PLUMBHOOK_PORT: ports?.first.toString(), PLUMBHOOK_LAST_PORT: ports?.last.toString() };
}
