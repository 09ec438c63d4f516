import { chmodSync, chownSync, linkSync, statSync } from 'node:fs';
import { expect } from 'vitest';
import { test } from '../helpers/repo';

async function fixed(repo, text) {
  await repo.commit({ 'README.md': text, 'docs/a.md': '# A\n' });
  await repo.git('mv', 'docs/a.md', 'docs/b.md');
  await repo.cli('check', '--staged', '--fix');
  return repo.read('README.md');
}

test('--fix leaves a mention alone when the new name stands beside it', async ({ hookless }) => {
  const text = [
    'Turn `docs/a.md` into `docs/b.md`.',
    'The page `docs/a.md`\nbecomes b.md.',
    '| now | later |\n|---|---|\n| `docs/a.md` | `docs/b.md` |',
    '- Here: `docs/a.md`\n- There: `docs/b.md`',
    'Turn `docs/a.md` into:\n\n```\ndocs/b.md\n```',
    '[This](docs/a.md) becomes [that](docs/b.md).',
  ].join('\n\n');
  expect(await fixed(hookless, text)).toBe(text);
});

test('--fix still repairs a mention near, but not beside, the new name', async ({ hookless }) => {
  const text = (name) =>
    `- Turn \`docs/a.md\` into \`docs/b.md\`.\n- Read \`docs/${name}.md\`.\n\n[docs/b.md](docs/${name}.md)\n\n\`docs/${name}.md\` and web.md\n`;
  expect(await fixed(hookless, text('a'))).toBe(text('b'));
});

test.for([false, true])("--fix keeps a doc's mode and owner (hard link: %s)", async (isLinked, { hookless: repo }) => {
  await repo.commit({ 'README.md': '[a](longer.md)', 'longer.md': '# A' });
  await repo.git('mv', 'longer.md', 'b.md');
  if (process.geteuid() === 0) chownSync(repo.path('README.md'), 12345, 54321);
  chmodSync(repo.path('README.md'), 0o750);
  if (isLinked) linkSync(repo.path('README.md'), repo.path('../twin'));
  const { mode, uid, gid } = statSync(repo.path('README.md'));
  await repo.cli('check', '--fix');
  expect(repo.read(isLinked ? '../twin' : 'README.md')).toBe('[a](b.md)');
  expect(statSync(repo.path('README.md'))).toMatchObject({ mode, uid, gid });
});

test.for([
  ['.githooks', '.githooks'],
  ['.husky', '.husky/_'],
])('init does not write over a hook in %s that a sparse checkout hides', async ([folder, path], { hookless: repo }) => {
  await repo.commit({ [`${folder}/pre-commit`]: '#!/bin/sh\necho team\n', 'src/a': '' });
  await repo.git('config', 'core.hooksPath', path);
  await repo.git('sparse-checkout', 'set', '--cone', 'src');
  expect(await repo.cli('init')).toRefuseWith(`git sparse-checkout add ${folder}\n`);
  expect(repo.has(folder)).toBe(false);
  await repo.git('sparse-checkout', 'add', folder);
  await repo.init();
  expect(repo.read(`${folder}/pre-commit`)).toMatch(/^(?=[^]*echo team)[^]*plumbhook/);
});
