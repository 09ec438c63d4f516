import { setFlagsFromString } from 'node:v8';
import { ownsProcess } from './build';

export function tuneForLongWork(): void {
  if (!ownsProcess()) return;
  // dist/cli.js reads this. Code that it cached now would be refused by every later run, which has the usual flags.
  Object.assign(globalThis, { [Symbol.for('plumbhook.hasOtherFlags')]: true });
  // Left alone, V8 lets the heap grow to four times what is in use before it collects.
  setFlagsFromString('--heap-growing-percent=25');
  // Optimising all that is only warm takes a core from the parsers. Later versions of V8 do not know this flag.
  if (process.versions.v8.startsWith('11.')) setFlagsFromString('--interrupt-budget=1000000');
}
