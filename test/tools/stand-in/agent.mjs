// Stands in for an agent CLI: `agent.mjs NAME ARGS...`. It plays the script in $STAND_IN/script.json, which gives each
// worker a step or a step for each of its runs, and notes every call in $STAND_IN/calls.jsonl.
import { execFileSync, spawn } from 'node:child_process';
import { appendFileSync, existsSync, mkdirSync, readFileSync, writeFileSync, writeSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { claudeEvents, codexEvents } from '../vendor-types/events.mjs';

const [name, ...args] = process.argv.slice(2);
const {
  STAND_IN: home,
  WORKER_ID: id = 'ask',
  FLEET_ROOT,
  FLEET_ITERATION = '1',
  WORKER_OUTPUT_DIR,
  WORKER_BRANCH,
  CLAUDECODE,
} = process.env;
const steps = [JSON.parse(readFileSync(join(home, 'script.json'), 'utf8'))[id] ?? {}].flat();
const step = steps[Number(FLEET_ITERATION) - 1] ?? steps.at(-1);

const child = step.leavesChild && spawn('sleep', ['60'], { detached: true, stdio: 'ignore' }).pid;
const call = { id, name, args, prompt: readFileSync(0, 'utf8'), cwd: process.cwd(), pid: process.pid, child };
appendFileSync(
  join(home, 'calls.jsonl'),
  `${JSON.stringify({ ...call, env: { FLEET_ROOT, WORKER_OUTPUT_DIR, WORKER_BRANCH, CLAUDECODE } })}\n`,
);

// It also ends when its test has, and has taken the folder away.
while (step.waitsFor && existsSync(home) && !existsSync(join(home, step.waitsFor))) await sleep(25);

const write = (files = {}) => {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
};
write(step.commits);
if (step.commits)
  for (const command of [
    ['add', '-A'],
    ['commit', '-qm', 'Work'],
  ])
    execFileSync('git', command, { stdio: 'ignore' });
write(step.leaves);
if (step.review) write({ [join(FLEET_ROOT, 'iterations', FLEET_ITERATION, 'review.md')]: step.review });

// Half as one line without end, half as ordinary events that mention a result.
const event = `${JSON.stringify({ type: 'user', message: { result: 'x'.repeat(1000) } })}\n`;
for (let written = 0; written < (step.megabytes ?? 0); written++) {
  writeSync(1, written < step.megabytes / 2 ? 'x'.repeat(1_000_000) : event.repeat(1_000_000 / event.length));
}
writeSync(1, name === 'custom' ? '' : '\nnot JSON\n{"type":"result","subt\n');
if (step.crashes) process.kill(process.pid, 'SIGKILL');
const lines =
  name === 'custom'
    ? [step.answer ?? '']
    : (name === 'claude' ? claudeEvents : codexEvents)(step).map((each) => JSON.stringify(each));
const output = step.isSilent ? '' : lines.join('\n');
writeSync(1, output.slice(0, output.length >> 1));
await sleep(5);
writeSync(1, output.slice(output.length >> 1));
process.exit(step.exit ?? 0);
