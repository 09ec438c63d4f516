import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { expect } from 'vitest';
import { BREAKING, citation, CITED, CLI, SOURCE, test } from '../helpers/repo';

test("serves its tools to the SDK's client", async ({ hookless: repo, onTestFinished }) => {
  await repo.commit(CITED);
  const client = new Client({ name: 'test', version: '1' });
  await client.connect(
    new StdioClientTransport({ command: process.execPath, args: [CLI, 'mcp'], env: process.env, cwd: repo.root }),
  );
  expect(client.getInstructions()).toContain('impact');
  onTestFinished(() => client.close());
  const callTool = (name, input) => client.callTool({ name, arguments: { root: repo.root, ...input } });
  const call = async (name, input) => JSON.parse((await callTool(name, input)).content[0].text);

  const { tools } = await client.listTools();
  expect(tools.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['vctx_cite', 'vctx_claim', 'vctx_verify_workspace', 'check']),
  );
  expect(await call('vctx_cite', { path: 'src/a.ts', start_line: 2, end_line: 3 })).toMatchObject({
    citation: citation('src/a.ts', SOURCE, 2, 3),
  });
  expect(await call('vctx_claim', { kind: 'missing', path: 'tmp/' })).toMatchObject({ claim: '[[vctx-missing:tmp]]' });
  expect(await call('vctx_verify_workspace', { text: '[[vctx-exists:src]]' })).toMatchObject({ ok: true, total: 1 });
  expect(await call('vctx_verify_workspace', {})).toEqual({ ok: false, reason: 'invalid_input' });
  expect((await call('check', {})).findings).toEqual([]);

  await repo.stage(BREAKING);
  expect((await call('impact', { root: undefined })).sections).toMatchObject([{ file: 'README.md', heading: 'Title' }]);
  expect(await call('vctx_verify_workspace', { in_path: 'README.md' })).toMatchObject({ ok: false, fail_count: 1 });
  expect((await call('check', { staged: true })).findings).toMatchObject([{ file: 'README.md', line: 3 }]);
  const other = await repo.addWorktree('other');
  await other.commit({ 'new.ts': '' });
  await repo.cli('queue', 'add', 'other');
  expect((await call('worktree_overlap', { paths: ['*.ts'] })).holders).toMatchObject([
    { name: 'other', changed: ['new.ts'] },
  ]);
  expect((await call('review_branch', { branch: 'other' })).prompts).toMatchObject([
    { prompt: expect.stringContaining('new.ts') },
  ]);
  expect((await call('review_docs', {})).findings).toMatchObject([{ rule: 'vctx' }]);
  repo.write({ 'issue.md': 'Modify `src/a.ts`.' });
  expect((await call('review_issue', { issue: 'issue.md' })).files).toMatchObject([{ status: 'present' }]);
  expect((await call('queue_review', {})).order).toEqual(['other']);
  expect((await repo.json('queue', 'list')).entries).toMatchObject([{ status: 'pending-merge-review' }]);
  expect(await callTool('check', { ref: 'nope' })).toMatchObject({
    isError: true,
    content: [{ text: expect.stringContaining('names no commit') }],
  });
});
