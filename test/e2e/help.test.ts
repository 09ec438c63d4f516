import { expect } from 'vitest';
import { projectRoot, test } from '../helpers/repo';

test('the help of every command has an example of it', async ({ folder }) => {
  const commands = [[]];
  for (const words of commands) {
    const { stdout } = await folder.cli(...words, '--help');
    expect(stdout.split(/^Examples?:$/m)[1]).toContain(`  ${['plumbhook', ...words].join(' ')}`);
    const inner = /^Commands:\n((?:.+\n)+)/m.exec(stdout)?.[1].match(/(?<=^ {2})(?!help)\w+/gm) ?? [];
    commands.push(...inner.map((name) => [...words, name]));
  }
  expect(commands).toContainEqual(['review', 'issue']);
});

test('help takes a subcommand too', async ({ folder }) => {
  expect((await folder.cli('help', 'worktree', 'clean')).stdout).toMatch(/^Usage: plumbhook worktree clean/);
});

test.for([
  [['chek'], 'check'],
  [['queue', 'lst'], 'list'],
  [['check', '--stagd'], '--staged'],
  [['commands', 'lern', 'safe'], 'learn'],
])('%j gets a suggestion', async ([args, meant], { folder }) => {
  expect(await folder.cli(...args)).toRefuseWith(`Did you mean ${meant}?`);
});

test('the demo shows all four jobs', async ({ folder }) => {
  const { status, stdout } = await folder.run('node', [`${projectRoot}scripts/demo.mjs`]);
  expect({ status, steps: stdout.match(/\d\. A /g).length }).toEqual({ status: 0, steps: 4 });
});
