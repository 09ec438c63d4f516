// The engine's promise: what a change is told equals the difference of two checks of the whole tree.
import { rmSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../../src';
import { inScratchFolder, manifest } from '../helpers/repo';

const DOCS = ['README.md', 'docs/one.md', 'docs/deep/two.md'];
const SOURCES = ['src/alpha.ts', 'src/util/beta.ts', 'src/util/gamma.ts'];
const WORDS = ['red', 'green', 'blue'];

const [doc, source, word] = [DOCS, SOURCES, WORDS].map((values) => fc.constantFrom(...values));
const words = fc.subarray(WORDS);
const text = (template, ...parts) => fc.tuple(...parts).map((values) => template(...values));

const claim = fc.oneof(
  text((path) => `[a](/${path})`, fc.oneof(doc, source)),
  text((path) => `[a](${path})`, fc.constantFrom('one.md', '../README.md', 'docs/', '../src/util')),
  text((path, name) => `[a](/${path}#${name})`, doc, word),
  text((name) => `[a](#${name})`, word),
  text((path) => `\`${path}\``, fc.oneof(source, fc.constantFrom('src/util/', 'src/util/*.ts', 'util/beta.ts'))),
  text((path, line) => `\`${path}:${line}\``, source, fc.integer({ min: 3, max: 9 })),
  text((name) => `\`${name}Thing()\` \`--${name}\` \`APP_${name.toUpperCase()}\` \`${name}_key\``, word),
  text((name) => `\`npm run ${name}\`. It uses \`${name}-lib\`.`, word),
  text((path, name) => `\`\`\`js\nimport { ${name}Thing } from './${path}';\n\`\`\``, source, word),
  text((major) => `It needs Node ${major}.`, fc.constantFrom(18, 20)),
);

// A first line of its own lets git tell each file's rename.
const mark = (path) => `${path} `.repeat(40);
const docText = (path, headings, claims) =>
  [mark(path), ...headings.map((name) => `## ${name}`), ...claims].join('\n\n');
const definition = (name) =>
  `export function ${name}Thing() {}\nargs.has('--${name}', process.env.APP_${name.toUpperCase()}, config.${name}_key);`;
const sourceText = (path, names) =>
  [`// ${mark(path)}`, 'export const always = 1;', ...names.map(definition)].join('\n');
const packageText = fc.tuple(words, words, fc.constantFrom('>=18', '>=20')).map(([scripts, libraries, node]) =>
  manifest(Object.fromEntries(scripts.map((name) => [name, 'true'])), {
    engines: { node },
    dependencies: Object.fromEntries(libraries.map((name) => [`${name}-lib`, '1'])),
  }),
);

const fate = fc.constantFrom('keep', 'keep', 'edit', 'edit', 'delete', 'move');
const scenario = fc.record({
  docs: fc.tuple(
    ...DOCS.map(() =>
      fc.record({ fate, before: words, after: words, claims: fc.uniqueArray(claim, { minLength: 6, maxLength: 14 }) }),
    ),
  ),
  sources: fc.tuple(...SOURCES.map(() => fc.record({ fate, before: words, after: words }))),
  packages: fc.tuple(packageText, fc.option(packageText)),
});

function filesOf({ docs, sources, packages }) {
  const [before, edits] = [{ 'package.json': packages[0] }, packages[1] ? { 'package.json': packages[1] } : {}];
  const add = (path, file, write) => {
    before[path] = write(file.before);
    if (file.fate === 'edit') edits[path] = write(file.after);
    else if (file.fate !== 'keep') edits[path] = null;
    if (file.fate === 'move') edits[`moved/${path}`] = before[path];
  };
  DOCS.forEach((path, at) => add(path, docs[at], (headings) => docText(path, headings, docs[at].claims)));
  SOURCES.forEach((path, at) => add(path, sources[at], (names) => sourceText(path, names)));
  return { before, edits };
}

const errorsOf = ({ findings }) =>
  findings
    .filter(({ severity }) => severity === 'error')
    .map(({ file, rule, claim }) => `${file.replace('moved/', '')} ${rule} ${claim}`)
    .sort();

test('the incremental result is the difference of two full checks, with a cold or a warm cache', async () => {
  const rules = new Set();
  const holdsFor = (sample) =>
    inScratchFolder(async (repo) => {
      const { before, edits } = filesOf(sample);
      const run = (options) => check({ cwd: repo.root, ...options });
      await repo.git('init', '-q');
      await repo.commit(before);
      await repo.stage(edits);
      const cold = await run({ staged: true });
      await repo.commit();
      const warm = await run({ range: 'HEAD^..HEAD' });
      rmSync(repo.path('.git/plumbhook'), { recursive: true, force: true });
      const [old, now] = [errorsOf(await run({ ref: 'HEAD^' })), errorsOf(await run({ ref: 'HEAD' }))];

      expect(errorsOf(cold)).toEqual(now.filter((error) => !old.includes(error)));
      expect(JSON.parse(JSON.stringify(warm).replaceAll('This change', 'This commit'))).toEqual(cold);
      for (const { rule } of cold.findings) rules.add(rule);
    });
  await fc.assert(fc.asyncProperty(scenario, holdsFor), {
    seed: 3,
    numRuns: Number(process.env.RUNS ?? 20),
    endOnFailure: true,
  });
  expect(rules.size).toBeGreaterThanOrEqual(12);
}, 600_000);
