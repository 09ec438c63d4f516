// Programs other than git. Each gets a process group of its own, so that nothing it started outlives it.
import { spawn } from 'node:child_process';

export interface ChildOptions {
  cwd: string;
  env?: NodeJS.ProcessEnv;
  timeoutMs: number;
  /** Without it, the program has no stdin. */
  input?: string;
  /** Of each stream, the start and the end are kept, up to this many bytes in all. */
  mostBytes?: number;
}

export interface ChildResult {
  /** `undefined` if a signal ended it. */
  status?: number;
  hasTimedOut: boolean;
  isCut: boolean;
  stdout: string;
  stderr: string;
  durationMs: number;
}

// git sets these for a hook. They would point a child's git at the hook's repository, index and commit.
const HOOK_VARIABLES =
  /^GIT_(?:DIR|WORK_TREE|IMPLICIT_WORK_TREE|INDEX_FILE|COMMON_DIR|PREFIX|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES|CONFIG|CONFIG_PARAMETERS|GRAFT_FILE|SHALLOW_FILE|NO_REPLACE_OBJECTS|REPLACE_REF_BASE|INTERNAL_SUPER_PREFIX|AUTHOR_DATE|REFLOG_ACTION|NO_LAZY_FETCH)$/;
const GRACE_MS = 1000;
export const INTERRUPTS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export function childEnv(more: NodeJS.ProcessEnv = {}): NodeJS.ProcessEnv {
  return { ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !HOOK_VARIABLES.test(name))), ...more };
}

/** False if there is no such group. */
export function signalGroup(leader: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(process.platform === 'win32' ? leader : -leader, signal);
  } catch {
    return false;
  }
}

/** Rejects only if the program cannot be started. */
export function runChild([program = '', ...args]: readonly string[], options: ChildOptions): Promise<ChildResult> {
  const { cwd, env = childEnv(), timeoutMs, input, mostBytes = 256_000 } = options;
  return new Promise((resolve, reject) => {
    const start = performance.now();
    const stdin = input === undefined ? 'ignore' : 'pipe';
    const child = spawn(program, args, {
      cwd,
      env,
      detached: process.platform !== 'win32',
      stdio: [stdin, 'pipe', 'pipe'],
      windowsHide: true,
    });
    const [stdout, stderr] = [new BoundedText(mostBytes), new BoundedText(mostBytes)];
    child.stdout?.on('data', (chunk: Buffer) => stdout.add(chunk));
    child.stderr?.on('data', (chunk: Buffer) => stderr.add(chunk));
    child.stdin?.on('error', () => undefined).end(input);

    let hasTimedOut = false;
    const end = (signal: NodeJS.Signals): boolean => child.pid !== undefined && signalGroup(child.pid, signal);
    const timers = [
      setTimeout(
        () => {
          hasTimedOut = true;
          end('SIGTERM');
          timers.push(setTimeout(() => end('SIGKILL'), GRACE_MS));
        },
        Math.min(timeoutMs, 2 ** 31 - 1),
      ),
    ];
    // The terminal's Ctrl-C does not reach another process group.
    const interrupt = (signal: NodeJS.Signals): void => {
      end('SIGKILL');
      release();
      process.kill(process.pid, signal);
    };
    const release = (): void => {
      timers.forEach(clearTimeout);
      for (const signal of INTERRUPTS) process.off(signal, interrupt);
    };
    for (const signal of INTERRUPTS) process.on(signal, interrupt);

    child.on('error', (error) => {
      release();
      reject(error);
    });
    child.on('exit', () => {
      end('SIGKILL');
      // A daemon that left the group may hold the pipes open for ever.
      timers.push(setTimeout(() => child.stdio.forEach((stream) => stream?.destroy()), GRACE_MS));
    });
    child.on('close', (status) => {
      release();
      const durationMs = Math.round(performance.now() - start);
      resolve({
        status: status ?? undefined,
        hasTimedOut,
        isCut: stdout.isCut || stderr.isCut,
        stdout: stdout.text(),
        stderr: stderr.text(),
        durationMs,
      });
    });
  });
}

class BoundedText {
  isCut = false;
  private head: Buffer[] = [];
  private headLength = 0;
  private tail = Buffer.of();

  constructor(private readonly most: number) {}

  add(chunk: Buffer): void {
    const room = Math.max(0, (this.most >> 1) - this.headLength);
    if (room > 0) this.head.push(chunk.subarray(0, room));
    this.headLength += Math.min(room, chunk.length);
    const tail = Buffer.concat([this.tail, chunk.subarray(room)]);
    this.isCut ||= tail.length > this.most >> 1;
    this.tail = tail.subarray(-(this.most >> 1));
  }

  text(): string {
    return Buffer.concat([...this.head, Buffer.from(this.isCut ? '\n[…]\n' : ''), this.tail]).toString();
  }
}
