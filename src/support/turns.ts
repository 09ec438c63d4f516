const LONGEST_TURN_MS = 8;

let queue: Promise<unknown> = Promise.resolve();
let turnStart = 0;

/** Runs busy work one piece at a time, with breaks in which pipes are read. Without them, git would wait for us. */
export function inTurn<T>(work: () => T | Promise<T>): Promise<T> {
  const result = queue.then(async () => {
    if (performance.now() - turnStart > LONGEST_TURN_MS) {
      await new Promise(setImmediate);
      turnStart = performance.now();
    }
    return work();
  });
  queue = result.catch(() => undefined);
  return result;
}
