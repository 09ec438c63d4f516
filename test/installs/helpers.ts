import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { BREAKING, CITED, manifest, projectRoot, Repo } from '../helpers/repo';

export const NPM_QUIET = ['--no-audit', '--no-fund', '--prefer-offline'];

export const installer = (path) => join(projectRoot, 'test/tools/installers/node_modules', path);

/** This project as a fresh clone has it, uncommitted work included. */
export async function copyOfProject(source) {
  const files = await new Repo(projectRoot).git('ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of files.split('\0').filter((name) => name && new Repo(projectRoot).has(name)))
    cpSync(join(projectRoot, file), source.path(file));
  return source;
}

export async function gitUrlOfProject(repo) {
  const source = await copyOfProject(repo.at('../source'));
  await source.git('init', '-q');
  await source.commit();
  return `git+file://${source.root}`;
}

export function startProject(repo) {
  return repo.commit({ ...CITED, 'package.json': manifest({}), '.gitignore': 'node_modules\n.yarn\n.pnp.*\n' });
}

/** In this worktree and in a new one. Gives what the first block printed. */
export async function expectBlocking(repo) {
  await repo.commit();
  const outputs = [];
  for (const tree of [repo, await repo.addWorktree('fresh')]) {
    await tree.stage(BREAKING);
    const result = await tree.tryCommit();
    expect(result).toBlockWith('README.md:3');
    outputs.push(result.output);
  }
  return outputs[0];
}
