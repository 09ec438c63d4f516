import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { BREAKING, CITED, manifest, projectRoot, Repo, test } from '../helpers/repo';

const SLOW = { timeout: 300_000 };
const NPM_QUIET = ['--no-audit', '--no-fund', '--prefer-offline', '--loglevel=error'];

/** This project as a fresh clone has it, uncommitted work included. */
async function copyOfProject(repo) {
  const source = repo.at('../source');
  const files = await new Repo(projectRoot).git('ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of files.split('\0').filter((name) => name && new Repo(projectRoot).has(name)))
    cpSync(join(projectRoot, file), source.path(file));
  return source;
}

async function expectBlocking(repo, spec) {
  await repo.commit({ ...CITED, 'package.json': manifest({}), '.gitignore': 'node_modules\n' });
  await repo.must('npm', ['install', '--save-dev', ...NPM_QUIET, spec]);
  await repo.must(repo.path('node_modules/.bin/plumbhook'), ['init']);
  await repo.commit();
  for (const tree of [repo, await repo.addWorktree('fresh')]) {
    await tree.stage(BREAKING);
    expect(await tree.tryCommit()).toBlockWith('README.md:3');
  }
}

test(
  'installed from npm pack, it blocks a bad commit and serves as a typed library',
  SLOW,
  async ({ hookless: repo }) => {
    const source = await copyOfProject(repo);
    source.write({ node_modules: { symlink: join(projectRoot, 'node_modules') } });
    await expectBlocking(repo, source.path((await source.must('npm', ['pack', '--silent'])).split('\n').at(-1)));

    repo.write({
      'use.mjs': "import { check } from 'plumbhook';\nconsole.log((await check({ staged: true })).findings[0].file);",
      'use.cjs': "require('plumbhook').check({ policy: { rule: {} } }).catch((error) => console.log(error.name));",
      'use.mts': [
        "import { check, defineConfig, type Finding } from 'plumbhook';",
        'const findings: Finding[] = (await check({ policy: defineConfig({ base: "main" }) })).findings;',
        '// @ts-expect-error',
        'defineConfig({ rules: { vctx: "loud" } });',
      ].join('\n'),
    });
    expect(await repo.must('node', ['use.mjs'])).toBe('README.md');
    expect(await repo.must('node', ['use.cjs'])).toBe('Refusal');
    const tsc = join(projectRoot, 'node_modules/typescript/bin/tsc');
    expect(await repo.run('node', [tsc, '--noEmit', '--strict', '--module', 'nodenext', 'use.mts'])).toPassSilently();
  },
);

test('installed from a git URL, it blocks a bad commit', SLOW, async ({ hookless: repo }) => {
  const source = await copyOfProject(repo);
  await source.git('init', '-q');
  await source.commit();
  await expectBlocking(repo, `git+file://${source.root}`);
});

test('the demo shows all four jobs', async ({ folder }) => {
  const { status, stdout } = await folder.run('node', [join(projectRoot, 'scripts/demo.mjs')]);
  expect({ status, steps: stdout.match(/\d\. A /g).length }).toEqual({ status: 0, steps: 4 });
});
