import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import MarkdownIt from 'markdown-it';
import { expect } from 'vitest';
import { RULE_NAMES } from '../../src/policy/policy';
import { RULES } from '../../src/rules';
import { projectRoot, test } from '../helpers/repo';

const reference = readFileSync(join(projectRoot, 'docs/rules.md'), 'utf8');

/** The contents of a section's code blocks, by their language. */
function blocksOf(name) {
  const tokens = new MarkdownIt().parse(reference, {});
  const start = tokens.findIndex(({ content }, at) => content === name && tokens[at - 1].tag === 'h2');
  const end = tokens.findIndex(({ type }, at) => at > start && type === 'heading_open');
  return (language) =>
    tokens
      .slice(start, end)
      .filter(({ type, info }) => type === 'fence' && info === language)
      .map(({ content }) => content);
}

/** The files before and after a diff that shows each of them whole. */
function sidesOf(diff) {
  const [before, after] = [{}, {}];
  for (const [, oldPath, path, body] of diff.matchAll(/^--- (.*)\n\+\+\+ (.*)\n((?:(?!--- ).*\n)*)/gm)) {
    if (oldPath !== '/dev/null') [before[oldPath], after[oldPath]] = [body.replace(/^\+.*\n|^./gm, ''), null];
    if (path !== '/dev/null') after[path] = body.replace(/^-.*\n|^./gm, '');
  }
  return { before, after };
}

test.each(RULES)('the reference describes $name as the rule does', ({ name, summary }) => {
  expect(reference.replace(/\s+/g, ' ')).toContain(`## ${name} ${summary}`);
});

test.for(RULE_NAMES)('the examples of %s do what the reference says', async (name, { hookless: repo }) => {
  const blocks = blocksOf(name);
  const [reported, leftAlone] = blocks('diff').map(sidesOf);
  expect(reported.before).toMatchObject(leftAlone.before);
  await repo.commit({ 'README.md': blocks('md').join(''), ...reported.before });
  for (const command of blocks('sh')) await repo.cli(...command.trim().replaceAll("'", '').split(' ').slice(1));

  await repo.stage(reported.after);
  const { stdout } = await repo.cli('check', '--staged');
  expect(stdout.replaceAll(repo.path('..'), '/work').match(/^\S+:\d+:\d+ .*\n/gm)).toEqual(blocks('text'));

  await repo.git('reset', '-q', '--hard');
  await repo.stage(leftAlone.after);
  expect(await repo.findings('--staged')).toEqual([]);
});
