// Spreads parsing over the cores, once there is enough of it to pay for starting a thread.
import type { Worker } from 'node:worker_threads';
import { bundleFile } from './build';
import { inTurn } from './turns';

/** What engine/thread.ts is sent. It answers with the same id and a result, or without a result if the job failed. */
export interface Message {
  id: number;
  job: string;
  args: unknown[];
}

interface Job extends Message {
  here: () => Promise<string | undefined>;
  finish: (result: Promise<string | undefined> | string | undefined) => void;
}

const BYTES_WORTH_A_THREAD = 600_000;
const BYTES_OF_LONG_WORK = 1_500_000;
const MOST_THREADS = 3;
// The main thread hands out work only between its own jobs.
const JOBS_AHEAD = 6;
// A thread holds about 100 MB, which the work after the parsing needs.
const LONGEST_IDLE_MS = 1500;

const waiting: Job[] = [];
const threads: { worker: Worker; jobs: Map<number, Job> }[] = [];
let [lastId, bytesSeen, bytesInAll, isBusyHere] = [0, 0, 0, false];

/** Runs `here`, or has a thread run the job of that name, which does the same. */
export function onAnyThread(
  job: string,
  args: unknown[],
  bytes: number,
  here: Job['here'],
): Promise<string | undefined> {
  if (bytesSeen < BYTES_WORTH_A_THREAD && (bytesSeen += bytes) >= BYTES_WORTH_A_THREAD) void startThreads();
  if (bytesInAll < BYTES_OF_LONG_WORK && (bytesInAll += bytes) >= BYTES_OF_LONG_WORK)
    void import('./v8-flags').then(({ tuneForLongWork }) => tuneForLongWork());
  return new Promise((finish) => {
    waiting.push({ id: ++lastId, job, args, here, finish });
    handOut();
  });
}

export async function startThread(): Promise<Worker> {
  const { Worker } = await import('node:worker_threads');
  // Parsing makes much short-lived garbage, which a large young generation collects for less.
  return new Worker(bundleFile('thread.js'), { resourceLimits: { maxYoungGenerationSizeMb: 48 } });
}

async function startThreads(): Promise<void> {
  const { availableParallelism } = await import('node:os');
  for (let count = Math.min(MOST_THREADS, availableParallelism() - 1); count > 0; count--) {
    const thread = { worker: await startThread(), jobs: new Map<number, Job>() };
    const { worker, jobs } = thread;
    const idle = setTimeout(() => {
      if (jobs.size > 0 || !threads.includes(thread)) return;
      threads.splice(threads.indexOf(thread), 1);
      if (threads.length === 0) bytesSeen = 0;
      void worker.terminate();
    }, LONGEST_IDLE_MS).unref();
    worker.on('message', (answer: { id: number; result?: string; isDone?: boolean }) => {
      const job = jobs.get(answer.id);
      jobs.delete(answer.id);
      // The first message says that it is ready. A job that failed there fails here too, with its own error.
      if (!job) threads.push(thread);
      else job.finish(answer.isDone ? answer.result : inTurn(job.here));
      if (jobs.size === 0) worker.unref();
      idle.refresh();
      handOut();
    });
    worker.on('error', () => undefined);
    worker.on('exit', () => {
      if (threads.includes(thread)) threads.splice(threads.indexOf(thread), 1);
      waiting.push(...jobs.values());
      handOut();
    });
    worker.unref();
  }
}

function handOut(): void {
  const own = isBusyHere ? undefined : waiting.shift();
  for (const { worker, jobs } of threads) {
    for (const next of waiting.splice(0, JOBS_AHEAD - jobs.size)) {
      jobs.set(next.id, next);
      worker.ref();
      worker.postMessage({ id: next.id, job: next.job, args: next.args } satisfies Message);
    }
  }
  if (!own) return;
  isBusyHere = true;
  own.finish(
    inTurn(own.here).finally(() => {
      isBusyHere = false;
      handOut();
    }),
  );
}
