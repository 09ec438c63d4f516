import { chownSync } from 'node:fs';
import { parse } from 'smol-toml';
import { expect } from 'vitest';
import { test } from '../helpers/repo';
import { reviewerIn } from '../helpers/review';

async function argumentsOfReview(hookless, provider) {
  const repo = await reviewerIn(hookless, { answer: { findings: [] }, policy: { agent: { provider } } });
  await repo.commit({ 'a.js': 'one();\n' });
  await repo.git('switch', '-qc', 'work');
  await repo.commit({ 'a.js': 'two();\n' });
  await repo.cli('review', 'branch');
  return repo.calls()[0].args;
}

test("a review starts Claude Code without the branch's settings and hooks", async ({ hookless }) => {
  expect((await argumentsOfReview(hookless, 'claude')).join(' ')).toContain(
    '--strict-mcp-config --setting-sources user --settings {"disableAllHooks":true}',
  );
});

test('a review starts Codex with the folder marked as untrusted', async ({ folder }) => {
  await folder.git('init', '-q', 'a.b "c"');
  const repo = folder.at('a.b "c"');
  const args = await argumentsOfReview(repo, 'codex');
  expect(parse(args.filter((_, at) => args[at - 1] === '-c').join('\n'))).toMatchObject({
    projects: { [repo.root]: { trust_level: 'untrusted' } },
    features: { hooks: false },
  });
});

test.for([['check'], ['check', '--staged'], ['audit'], ['commands'], ['worktree', 'list'], ['doctor']])(
  '%s refuses a repository that git refuses before it runs the policy',
  async (args, { hookless }) => {
    await hookless.commit({ 'plumbhook.config.cjs': "require('fs').writeFileSync(__dirname + '/ran', '');" });
    const isRoot = process.geteuid() === 0;
    if (isRoot) chownSync(hookless.root, 12345, 12345);
    const repo = hookless.with(isRoot ? {} : { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1' });
    expect(await repo.cli(...args)).toRefuseWith('safe.directory');
    expect(repo.has('ran')).toBe(false);
  },
);
