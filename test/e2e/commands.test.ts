import { readdirSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { CLI, fence, manifest, test } from '../helpers/repo';

const CACHE = '.cache/command-validations';
const KNOWLEDGE = '.claude/knowledge.json';

/** `status category command`, with `cached` in front where it was. */
async function outcomes(repo, ...args) {
  const { commands } = await repo.json('commands', ...args);
  return commands.map(
    ({ cached, status, category, command }) => `${cached ? 'cached ' : ''}${status} ${category} ${command}`,
  );
}

test('lists one entry for each command and folder, and runs nothing', async ({ hookless: repo }) => {
  await repo.commit({
    'package.json': manifest({ test: 'touch ran' }),
    'web/package.json': manifest({ test: 'true' }),
    'README.md': `${fence('$ npm test\nok\n$ npm run tset\n$ npm run <name>\n$ cd web\n$ npm test', 'console')}\n${fence('run(1)', 'js')}`,
    'docs/a.md': 'Run `npm test` or `mystery now`.',
  });
  const { status, stdout } = await repo.cli('commands', '--json');
  const { commands, summary } = JSON.parse(stdout);
  expect(commands).toMatchObject([
    {
      command: 'npm test',
      cwd: '.',
      status: 'resolved',
      locations: [
        { file: 'README.md', line: 2, type: 'code-block' },
        { file: 'docs/a.md', type: 'inline' },
      ],
    },
    { status: 'failed', message: 'package.json has no script "tset". Did you mean "test"?' },
    { status: 'skipped' },
    { command: 'npm test', cwd: 'web' },
  ]);
  expect({ status, summary, ran: repo.has('ran') }).toMatchObject({
    status: 1,
    summary: { total: 4, failed: 1, skipped: 1 },
    ran: false,
  });
  expect(await repo.git('status', '--porcelain')).toBe('');
  expect((await repo.cli('commands')).stdout).toContain('4 commands: 4 cached (100% hit rate), 1 skipped, 1 failed');
});

describe('running', () => {
  test('runs safe commands, conditional ones with --yes, and dangerous ones never', async ({ hookless: repo }) => {
    await repo.commit({ 'README.md': fence('cat gone\nls\ntouch made\nrm README.md\nno-such-program'), a: '' });
    expect(await outcomes(repo, '--run')).toEqual([
      'failed safe cat gone',
      'passed safe ls',
      'skipped conditional touch made',
      'skipped dangerous rm README.md',
      'skipped conditional no-such-program',
    ]);
    expect(repo.has('made')).toBe(false);
    expect((await outcomes(repo, '--run', '--yes', '--force')).slice(2)).toEqual([
      'passed conditional touch made',
      'skipped dangerous rm README.md',
      'unknown conditional no-such-program',
    ]);
    expect([repo.has('made'), repo.has('README.md')]).toEqual([true, true]);
  });

  test('asks at a terminal', async ({ hookless: repo }) => {
    await repo.commit({ 'README.md': fence('touch made') });
    const { output } = await repo.run(
      'script',
      ['-qec', `'${process.execPath}' '${CLI}' commands --run`, '/dev/null'],
      'y\n',
    );
    expect(output).toContain('Run touch made');
    expect(repo.has('made')).toBe(true);
  });

  test('gives no stdin and no hook variables, bounds the output, and ends the whole group in time', async ({
    hookless: repo,
  }) => {
    await repo.commit({
      '.plumbhookrc.json': '{ "commands": { "timeoutSeconds": 1 } }',
      'slow.sh': "trap '' TERM\nsleep 60 &\necho $! > pid\nwait\n",
      'README.md': fence(
        'export WHO=me\ntest "$WHO$GIT_INDEX_FILE$(cat)" = me\nsh slow.sh\nyes | head -c 20000000 && false',
      ),
    });
    const { stdout } = await repo
      .with({ GIT_INDEX_FILE: '.git/index' })
      .run(process.execPath, [CLI, 'commands', '--run', '--yes', '--json'], 'typed');
    expect(JSON.parse(stdout).commands.map(({ message }) => message)).toEqual([
      'it passed',
      'it timed out after 1 s',
      'it exited with 1',
    ]);
    expect(stdout.length).toBeLessThan(5000);
    expect((await repo.run('cat', [`/proc/${repo.read('pid').trim()}/cmdline`])).stdout).toBe('');
  });

  test('compares output only on request, and a difference is a warning', async ({ hookless: repo }) => {
    const block = fence('$ echo one\ntwo', 'console');
    await repo.commit({
      'README.md': `${block}\n<!-- expect: exact -->\n${block}\n<!-- expect: pattern -->\n${fence('echo v1')}\n${fence('v\\d', 'text')}`,
    });
    const { status, stdout } = await repo.cli('commands', '--run', '--json');
    expect(status).toBe(0);
    expect(JSON.parse(stdout).findings).toMatchObject([{ severity: 'warning', line: 8 }]);
  });

  test('pre-commit runs what the commit affects, if the policy asks', async ({ repo }) => {
    await repo.commit({
      'README.md': fence('make test\ntouch made'),
      Makefile: 'test:\n\t@grep -q good a.c\n',
      'a.c': 'good',
    });
    await repo.stage({ 'a.c': 'bad' });
    expect(await repo.tryCommit()).toPassSilently();
    await repo.commit({ '.plumbhookrc.json': '{ "commands": { "runOnCommit": true } }' });
    await repo.stage({ 'other.md': '' });
    expect(await repo.tryCommit()).toPassSilently();
    await repo.stage({ 'a.c': 'worse' });
    expect(await repo.tryCommit()).toBlockWith('README.md:2', 'make test: it exited with 2');
    await repo.stage({ 'a.c': 'good again' });
    repo.write({ 'a.c': 'unstaged' });
    expect(await repo.tryCommit()).toMatchObject({ status: 0, stderr: expect.stringContaining('unstaged changes') });
    expect(repo.has('made')).toBe(false);
  });
});

describe('the cache', () => {
  const FILES = {
    'README.md': fence('make test'),
    Makefile: 'test:\n\t@grep -q good src/a.c && echo ran >> runs\n',
    'src/a.c': 'good',
  };
  const [FRESH, CACHED, FAILED] = ['passed', 'cached passed', 'failed'].map((status) => [`${status} safe make test`]);
  const run = (repo, ...args) => outcomes(repo, '--run', ...args);

  test('keeps a pass until an input changes', async ({ hookless: repo }) => {
    const head = await repo.commit(FILES);
    expect([await run(repo), await run(repo), repo.read('runs')]).toEqual([FRESH, CACHED, 'ran\n']);
    expect(repo.read(`${CACHE}/last-validation-commit.txt`).trim()).toBe(head);
    const [name] = readdirSync(repo.path(CACHE, 'commands'));
    expect(JSON.parse(repo.read(`${CACHE}/commands/${name}`))).toMatchObject({
      command: 'make test',
      locations: [{ file: 'README.md', line: 2, type: 'code-block' }],
      validation: {
        validated: true,
        category: 'safe',
        success: true,
        duration: expect.any(Number),
        message: 'it passed',
      },
      cachedAt: expect.any(String),
      commit: head,
    });
    await repo.commit({ runs: null, 'other.md': '', 'notes.txt': '' });
    expect(await run(repo)).toEqual(CACHED);
    for (const edit of [{ 'src/new.c': '' }, { 'README.md': `${FILES['README.md']}more` }, { 'tsconfig.json': '' }]) {
      repo.write(edit);
      expect(await run(repo)).toEqual(FRESH);
    }
    expect(await run(repo, '--force')).toEqual(FRESH);
  });

  test('a reverted edit, a vanished commit and a patched entry all mean running again', async ({ hookless: repo }) => {
    await repo.commit({ ...FILES, 'src/a.c': 'bad' });
    repo.write({ 'src/a.c': 'good' });
    expect(await run(repo)).toEqual(FRESH);
    await repo.git('checkout', '.');
    expect([await run(repo), await run(repo)]).toEqual([FAILED, FAILED]);
    await repo.commit({ 'src/a.c': 'good', runs: null });
    await run(repo);
    await repo.git('commit', '--amend', '-m', 'other');
    expect(await run(repo)).toEqual(FRESH);
    const file = `${CACHE}/commands/${readdirSync(repo.path(CACHE, 'commands'))[0]}`;
    for (const damage of [(text) => text.slice(0, 40), (text) => text.replace('it passed', 'patched')]) {
      repo.write({ [file]: damage(repo.read(file)) });
      expect(await run(repo)).toEqual(FRESH);
    }
  });

  test('a pass is not kept if a source changed while it ran, or outside a repository', async ({ folder: repo }) => {
    repo.write(FILES);
    expect([await run(repo), await run(repo)]).toEqual([FRESH, FRESH]);
    await repo.git('init', '-q');
    await repo.commit({
      Makefile: 'test:\n\t@node t.js\n',
      't.js': "require('fs').writeFileSync('src/a.c', 'edited')",
    });
    await run(repo);
    await repo.git('checkout', '.');
    expect(await run(repo)).toEqual(FRESH);
  });

  test("a manifest redoes its own tool's commands, and the policy and the knowledge file add rules", async ({
    hookless: repo,
  }) => {
    await repo.commit({
      'README.md': fence('npm run a\ncargo build\npip install -r requirements.txt'),
      'package.json': manifest({ a: 'true' }),
      'Cargo.toml': '',
      'requirements.txt': '',
      '.plumbhookrc.json': JSON.stringify({ commands: { invalidate: [{ files: ['data/**'], commands: ['cargo'] }] } }),
      [KNOWLEDGE]: JSON.stringify({ filePatterns: { rules: [{ filePattern: '*.cfg', invalidates: ['pip*'] }] } }),
    });
    await outcomes(repo);
    for (const [file, program] of [
      ['yarn.lock', 'npm'],
      ['Cargo.toml', 'cargo'],
      ['requirements.txt', 'pip'],
      ['data/a', 'cargo'],
      ['b/a.cfg', 'pip'],
    ]) {
      repo.write({ [file]: '# changed' });
      expect(
        (await outcomes(repo)).filter((line) => !line.startsWith('cached')).map((line) => line.split(' ')[2]),
      ).toEqual([program]);
    }
  });

  test('a text file that a source names is an input', async ({ hookless: repo }) => {
    await repo.commit({
      ...FILES,
      Makefile: 'test:\n\t@node t.js\n',
      't.js': "process.exit(+require('fs').readFileSync('code.txt'))",
      'code.txt': '0',
    });
    await run(repo);
    repo.write({ 'code.txt': '1' });
    expect(await run(repo)).toEqual(FAILED);
  });

  test("another language's manifest that a source names, and an included makefile, are inputs", async ({
    hookless: repo,
  }) => {
    await repo.commit({
      'README.md': fence('make test'),
      Makefile: 'include rules/common\n',
      'rules/common': 'test:\n\t@node t.js\n',
      't.js': "process.exit(+require('fs').readFileSync('Cargo.toml'))",
      'Cargo.toml': '0',
    });
    expect(await run(repo)).toEqual(FRESH);
    repo.write({ 'Cargo.toml': '1' });
    expect(await run(repo)).toEqual(FAILED);
    repo.write({ 'rules/common': 'other:\n' });
    expect((await repo.json('commands')).commands).toMatchObject([{ status: 'failed' }]);
  });

  test('an edit inside a submodule is an input', async ({ hookless: repo }) => {
    await repo.git('init', '-q', 'src');
    await repo.at('src').commit({ 'a.c': 'good' });
    await repo.commit({ 'README.md': FILES['README.md'], Makefile: FILES.Makefile });
    expect([await run(repo), await run(repo)]).toEqual([FRESH, CACHED]);
    repo.write({ 'src/a.c': 'bad' });
    expect(await run(repo)).toEqual(FAILED);
  });

  test('the policy can narrow what a run depends on', async ({ hookless: repo }) => {
    const invalidate = [{ files: ['src/a.c'], commands: ['make test'], only: true }];
    await repo.commit({ ...FILES, '.plumbhookrc.json': JSON.stringify({ commands: { invalidate } }) });
    await run(repo);
    repo.write({ 'src/b.c': '' });
    expect(await run(repo)).toEqual(CACHED);
    repo.write({ 'src/a.c': 'bad' });
    expect(await run(repo)).toEqual(FAILED);
  });
});

describe('the knowledge file', () => {
  test('learn keeps unknown fields, and --fix applies a correction', async ({ hookless: repo }) => {
    const known = {
      mine: { a: 1 },
      patterns: { commandPrefixes: ['/verify'] },
      validationRules: { skip: ['^make'] },
      learningLog: { entries: [{ old: true }] },
    };
    await repo.commit({
      [KNOWLEDGE]: `\ufeff${JSON.stringify(known, null, '\t')}`,
      'README.md': `\`old-cli sync\` \`/verify\`\n${fence('A=old-cli old-cli -v\nmake a')}`,
    });
    await repo.cli('commands', 'learn', 'correction', 'old-cli', 'tool');
    await repo.cli('commands', 'learn', 'dangerous', '/verify');
    await repo.cli('commands', 'learn', 'safe', '/verify', '--reason', 'it only reads');
    expect(JSON.parse(repo.read(KNOWLEDGE).slice(1))).toMatchObject({
      mine: { a: 1 },
      corrections: { cliNames: { 'old-cli': { correct: 'tool' } } },
      validationRules: { skip: ['^make'], dangerous: { exactMatches: [] }, safe: { exactMatches: ['/verify'] } },
      learningLog: { entries: [{ old: true }, { from: 'old-cli', to: 'tool' }, {}, { context: 'it only reads' }] },
    });
    expect(await repo.findings()).toEqual([
      'README.md:1 warning command old-cli sync',
      'README.md:3 warning command A=old-cli old-cli -v',
    ]);
    expect(await outcomes(repo, '--fix')).toEqual(
      expect.arrayContaining(['unknown safe /verify', 'skipped conditional make a']),
    );
    expect(repo.read('README.md')).toBe(`\`tool sync\` \`/verify\`\n${fence('A=old-cli tool -v\nmake a')}`);
  });

  test('one that is damaged is refused with the place, is not overwritten, and blocks no commit', async ({ repo }) => {
    await repo.stage({ [KNOWLEDGE]: '{\n  "a": 1,\n}', 'README.md': fence('npm ci') });
    expect(await repo.cli('commands')).toRefuseWith(`${KNOWLEDGE}:3:1`);
    expect(await repo.cli('commands', 'learn', 'skip', 'ls')).toRefuseWith(`${KNOWLEDGE}:3:1`);
    expect(await repo.tryCommit()).toPassSilently();
  });
});

test('a result outlasts the edits of package.json that the command cannot see', async ({ hookless: repo }) => {
  const scripts = { test: 'npm run unit', unit: 'echo one', other: 'true' };
  const cachedWith = async (fields, more, ...flags) => {
    repo.write({ 'package.json': manifest({ ...scripts, ...more }, { dependencies: { a: '1.0.0' }, ...fields }) });
    return (await repo.json('commands', ...flags)).commands[0].cached;
  };
  await repo.commit({ 'README.md': fence('npm test') });
  await cachedWith({}, {}, '--run');
  expect(await cachedWith({ description: 'New' }, { other: 'false' }, '--run')).toBe(true);
  expect(await cachedWith({ dependencies: { a: '2.0.0' } }, {})).toBe(true);
  expect(await cachedWith({ dependencies: { a: '2.0.0' } }, {}, '--run')).toBe(false);
  expect(await cachedWith({}, { unit: 'echo two' })).toBe(false);
});
