import { expect } from 'vitest';
import { isolatedEnv } from '../../scripts/scratch.mjs';

// Code under test that runs in this process starts git too.
const env = isolatedEnv();
for (const name of Object.keys(process.env)) if (!(name in env)) delete process.env[name];
Object.assign(process.env, env);

expect.extend({
  toBlockWith({ status, output }, ...parts) {
    const pass = status !== 0 && parts.every((part) => output.includes(part));
    return { pass, message: () => `expected a block with ${parts.join(', ')}; got status ${status}:\n${output}` };
  },
  toPassSilently({ status, output }) {
    return { pass: status === 0 && output === '', message: () => `expected silence; got status ${status}:\n${output}` };
  },
  toRefuseWith({ status, stdout, stderr }, ...parts) {
    const pass =
      status === 2 && stdout === '' && parts.every((part) => stderr.includes(part)) && !/^\s+at /m.test(stderr);
    return {
      pass,
      message: () => `expected a refusal with ${parts.join(', ')}; got status ${status}:\n${stdout}${stderr}`,
    };
  },
});
