// Preloaded into the CLI. FAULT="kill 3" writes half of the third write and dies; "ENOSPC 3" fails that one and all later.
// With APPEND, another tool appends that line to the queue just before each time that it is replaced.
const fs = require('node:fs');

const [kind, nth] = (process.env.FAULT ?? '').split(' ');
const real = { ...fs };
let count = 0;
let isInside = false;

for (const name of ['writeFileSync', 'appendFileSync', 'renameSync', 'linkSync']) {
  fs[name] = (target, data, ...rest) => {
    if (isInside) return real[name](target, data, ...rest);
    isInside = true;
    try {
      if (process.env.APPEND && name === 'renameSync' && data.endsWith('queue.jsonl'))
        real.appendFileSync(data, `${process.env.APPEND}\n`);
      if (!(++count >= Number(nth))) return real[name](target, data, ...rest);
      if (name.includes('File') && kind !== 'EROFS') real[name](target, data.slice(0, data.length >> 1));
      if (kind === 'kill') process.kill(process.pid, 'SIGKILL');
      throw Object.assign(new Error(`${kind}: failed, ${name}`), { code: kind, path: String(target) });
    } finally {
      isInside = false;
    }
  };
}
