import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv/dist/2020';
import addFormats from 'ajv-formats';
import markdownIt from 'markdown-it';
import { expect } from 'vitest';
import { projectRoot, test } from '../helpers/repo';

const DOC = 'a,b: 100% <i>é|*x*\n::error::@me.md';
const FILES = { [DOC]: '[a](<gone [1] %3Cb%3E%0A%7B0%7D.md>) [b](LOGO.png)\n', 'logo.png': '' };

async function report(repo, format) {
  repo.write(FILES);
  const { status, stdout } = await repo.cli('check', '--format', format);
  expect(status).toBe(1);
  return stdout;
}

test('sarif is valid against the 2.1.0 schema', async ({ folder }) => {
  const schema = join(projectRoot, 'node_modules/@microsoft/sarif-multitool-ts/assets/sarif-2.1.0.schema.json');
  const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(
    JSON.parse(readFileSync(schema, 'utf8')),
  );
  const log = JSON.parse(await report(folder, 'sarif'));
  validate(log);
  expect(validate.errors).toBeNull();
  const [gone, recased] = log.runs[0].results;
  expect(decodeURIComponent(gone.locations[0].physicalLocation.artifactLocation.uri)).toBe(DOC);
  expect(gone.message.text).toBe('gone \\[1\\] <b>\n{{0}}.md does not exist');
  expect(recased.fixes[0].artifactChanges[0].replacements[0].insertedContent.text).toBe('logo.png');
});

test('github gives one annotation a finding, and their total', async ({ folder }) => {
  const lines = (await report(folder, 'github')).trimEnd().split('\n');
  const file = 'a%2Cb%3A 100%25 <i>é|*x*%0A%3A%3Aerror%3A%3A@me.md';
  expect(lines.slice(2)).toEqual(['plumbhook found 2 errors.']);
  expect(lines[1]).toBe(
    `::error file=${file},line=1,col=42,title=plumbhook link::LOGO.png does not exist%0AThe letter case differs.%0ADid you mean logo.png?`,
  );
});

test('markdown renders what docs say as text', async ({ folder }) => {
  const html = markdownIt({ html: true, linkify: true }).render(await report(folder, 'markdown'));
  expect(html.match(/<td>/g)).toHaveLength(8);
  expect(html).toContain('100% &lt;i&gt;é|*x*');
  expect(html).not.toMatch(/<[ib]>|<em>|@me/);
});
