#!/usr/bin/env node
// A package manager that runs no script of a git dependency, such as bun, leaves the package unbuilt.
const { existsSync } = require('node:fs');
const { join } = require('node:path');

const cli = join(__dirname, '../dist/cli.js');
const builder = join(__dirname, '../scripts/prepare.mjs');

if (existsSync(cli)) require(cli);
else if (existsSync(builder) && process.argv[2] !== 'hook') {
  console.error('plumbhook: this copy came from git and was not built. Building it now, with packages from npm.');
  require('node:child_process').spawnSync(process.execPath, [builder], { stdio: 'inherit' });
  if (existsSync(cli)) require(cli);
  else process.exitCode = 2;
} else {
  console.error('plumbhook: this copy came from git and was not built. Install it again, and allow its build script.');
  process.exitCode = process.argv[2] === 'hook' ? 0 : 2;
}
