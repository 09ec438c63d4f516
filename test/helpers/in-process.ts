// Starting node for each command would take most of the suite's time, so the built command line runs in the test's process.
import { createRequire } from 'node:module';
import { projectRoot } from '../../scripts/build-constants.mjs';

let isBusy = false;

/** Commands that run side by side, serve, leave a process behind or need flags for node get a process of their own. */
export function canRunHere([command], env) {
  return !isBusy && !['fleet', 'hook', 'mcp'].includes(command) && !('NODE_OPTIONS' in env);
}

function replaceEnv(env) {
  for (const name of Object.keys(process.env)) if (env[name] === undefined) delete process.env[name];
  for (const [name, value] of Object.entries(env)) if (value !== undefined) process.env[name] = value;
}

export async function runHere(args, cwd, env) {
  const { runCommandLine } = createRequire(projectRoot)('./dist/command-line.js');
  const [oldEnv, result] = [{ ...process.env }, { stdout: '', stderr: '' }];
  process.chdir(cwd);
  isBusy = true;
  replaceEnv(env);
  for (const name of ['stdout', 'stderr']) process[name].write = (text) => Boolean((result[name] += text));
  try {
    const status = await runCommandLine(args);
    return { ...result, status, output: result.stdout + result.stderr };
  } finally {
    for (const name of ['stdout', 'stderr']) delete process[name].write;
    replaceEnv(oldEnv);
    process.chdir(projectRoot);
    isBusy = false;
  }
}
