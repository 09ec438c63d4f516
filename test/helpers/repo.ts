import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { test as base } from 'vitest';
import { CLI, scratchFolder, writeFiles } from '../../scripts/scratch.mjs';
import { canRunHere, runHere } from './in-process';

export { CLI };
export { projectRoot } from '../../scripts/build-constants.mjs';

// A command that runs in this process changes `process.env` while it does.
const BASE_ENV = { ...process.env };

/** A folder, usually a worktree, driven through real git and the built CLI. */
export class Repo {
  constructor(
    public root,
    public env = {},
  ) {}

  path = (...parts) => join(this.root, ...parts);
  read = (path) => fs.readFileSync(this.path(path), 'utf8');
  bytes = (path) => fs.readFileSync(this.path(path));
  has = (path) => fs.lstatSync(this.path(path), { throwIfNoEntry: false }) !== undefined;
  at = (...parts) => new Repo(this.path(...parts), this.env);
  with = (env) => new Repo(this.root, { ...this.env, ...env });

  /** `null` deletes, `{ symlink }` links, and text that starts with `#!` is executable. */
  write(files) {
    for (const [path, content] of Object.entries(files)) {
      if (content === null || content.symlink) fs.rmSync(this.path(path), { recursive: true, force: true });
      if (content?.symlink) {
        fs.mkdirSync(dirname(this.path(path)), { recursive: true });
        fs.symlinkSync(content.symlink, this.path(path));
      } else if (content !== null) writeFiles(this.root, { [path]: content });
    }
  }

  run(program, args, input = '') {
    return new Promise((resolve, reject) => {
      const child = spawn(program, args, { cwd: this.root, env: { ...BASE_ENV, ...this.env } });
      const result = { stdout: '', stderr: '' };
      child.stdout.setEncoding('utf8').on('data', (text) => (result.stdout += text));
      child.stderr.setEncoding('utf8').on('data', (text) => (result.stderr += text));
      child.stdin.on('error', () => {}).end(input);
      child.on('error', reject);
      child.on('close', (status) => resolve({ ...result, status, output: result.stdout + result.stderr }));
    });
  }

  async must(program, args) {
    const { status, stdout, output } = await this.run(program, args);
    if (status !== 0) throw new Error(`${program} ${args.join(' ')} exited with ${status}:\n${output}`);
    return stdout.trimEnd();
  }

  tryGit = (...args) => this.run('git', args);
  git = (...args) => this.must('git', args);
  cli = (...args) =>
    canRunHere(args, this.env)
      ? runHere(args, this.root, { ...BASE_ENV, ...this.env })
      : this.run(process.execPath, [CLI, ...args]);

  async init() {
    const { status, output } = await this.cli('init');
    if (status !== 0) throw new Error(`init exited with ${status}:\n${output}`);
  }

  async json(...args) {
    const { stdout, stderr } = await this.cli(...args, '--json');
    if (stdout === '') throw new Error(stderr);
    return JSON.parse(stdout);
  }

  /** `file:line severity rule claim` for each finding. */
  async findings(...args) {
    const { findings } = await this.json('check', ...args);
    return findings.map(({ file, line, severity, rule, claim }) => `${file}:${line} ${severity} ${rule} ${claim}`);
  }

  async stage(files = {}) {
    this.write(files);
    await this.git('add', '-A');
  }

  /** Commits without hooks, to set the scene. */
  async commit(files = {}) {
    await this.stage(files);
    const settings = ['-c', 'core.hooksPath=/dev/null', '-c', 'core.abbrev=no'];
    const summary = await this.git(...settings, 'commit', '--allow-empty', '-m', `change ${Object.keys(files)[0]}`);
    return / ([\da-f]{40,})\] /.exec(summary)[1];
  }

  /** Commits through the hooks. */
  tryCommit = (...args) => this.tryGit('commit', '-q', '-m', 'change', ...args);

  async addWorktree(branch, ...args) {
    const folder = `../${branch.replace(/\W/g, '-')}`;
    const result = await this.tryGit('worktree', 'add', '-q', '-b', branch, folder, ...args);
    if (result.status !== 0) throw new Error(result.output);
    return Object.assign(this.at(folder), { hookOutput: result.output });
  }

  async clone(...args) {
    await this.git('clone', '-q', ...args, `file://${this.root}`, '../clone');
    return this.at('../clone');
  }
}

export async function inScratchFolder(work) {
  const parent = scratchFolder('test');
  fs.mkdirSync(join(parent, 'repo'));
  try {
    return await work(new Repo(join(parent, 'repo')));
  } finally {
    fs.rmSync(parent, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** test/helpers/build.ts has made them. */
function copyInto(folder, template) {
  fs.cpSync(join(tmpdir(), template), folder.root, { recursive: true });
  return folder;
}

export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- vitest reads a fixture's needs from this pattern
  folder: ({}, use) => inScratchFolder(use),
  /** A repository with no commit and no hooks. */
  hookless: ({ folder }, use) => use(copyInto(folder, 'hookless')),
  /** A repository with no commit, and the hooks installed. */
  repo: ({ folder }, use) => use(copyInto(folder, 'hooked')),
});

/** Worked out here, not by the code under test. */
export function citation(path, text, start, end) {
  const lines = text.split('\n').slice(start - 1, end);
  return `[[vctx:${path}#L${start}-L${end}@${createHash('sha256').update(lines.join('\n')).digest('hex').slice(0, 8)}]]`;
}

export const SOURCE = 'one\ntwo\nthree\nfour\n';
export const CITED = { 'src/a.ts': SOURCE, 'README.md': `# Title\n\n${citation('src/a.ts', SOURCE, 2, 3)}\n` };
export const BREAKING = { 'src/a.ts': SOURCE.replace('two', 'TWO') };

export const manifest = (scripts, more = {}) => `${JSON.stringify({ name: 'sample', scripts, ...more }, null, 2)}\n`;
export const fence = (text, language = 'sh') => `\`\`\`${language}\n${text}\n\`\`\`\n`;
