import { expect, test } from 'vitest';
import { findingsOf } from '../helpers/rule-tester';

/** `§` in the source goes from `then` to `now`. */
const changing = (doc, path, text, then = '3', now = '9') =>
  findingsOf({ 'README.md': doc, [path]: text.replace('§', then) }, { [path]: text.replace('§', now) });

test.each([
  '`maxTries` defaults to `3`.',
  '`maxTries` (default: 3) limits the tries.',
  '- `maxTries`: how often it tries. Defaults to 3.',
  'The default `maxTries` is 3.',
  '`maxTries` is `3` by default.',
  '### `maxTries`\n\nHow often it tries.\n\n+ Default: `3`',
  '- `maxTries`\n  - **Default:** 3',
  '| Option | Type | Default |\n|---|---|---|\n| `maxTries` | number | `3` |',
  '| Option | Meaning |\n|---|---|\n| maxTries | How often (default 3) |',
])('%j states a default', async (doc) => {
  expect(await changing(doc, 'a.js', 'const DEFAULTS = {\n  maxTries: §,\n};')).toEqual(['error default maxTries']);
});

test.each([
  ['`MAX_TRIES` is 3.', 'A.java', 'class A {\n  static final int MAX_TRIES = §;\n}'],
  ['`MAX_TRIES = 3`', 'a.rs', 'const MAX_TRIES: u8 = §;'],
  ['`tries` defaults to 3.', 'a.py', 'def go(tries=§): pass'],
  ['`tries` defaults to 3.', 'a.py', 'DEFAULT_TRIES = §'],
  ['`tries` defaults to 3.', 'config/default.yml', 'tries: §'],
  ['`--tries` defaults to 3.', 'a.js', "program.option('--tries <n>', 'How often', §);"],
  ['`APP_TRIES` defaults to 3.', 'a.js', 'const n = process.env.APP_TRIES ?? §;'],
  ['`APP_TRIES` defaults to 3.', 'a.sh', 'n=${APP_TRIES:-§}'],
  ['`Timeout` defaults to 3 seconds.', 'a.go', 'package a\nconst Timeout = § * time.Second'],
  ['`limit` defaults to 3 MiB.', 'a.js', 'function go({ limit = § * 1024 * 1024 }) {}'],
  ['`tries` of `load()` defaults to 3.', 'a.py', 'def load(tries=§): pass\ndef save(tries=3): pass'],
])('%j is false once %s changes', async (doc, path, text) => {
  expect(await changing(doc, path, text)).toEqual([expect.stringMatching(/^error default /)]);
});

test.each([
  ['`tries` defaults to 4.', 'a.py', 'def go(tries=§): pass'],
  ['Set `tries` to 3.', 'a.py', 'def go(tries=§): pass'],
  ['`tries` previously defaulted to 3, and its default: 3 is gone.', 'a.py', 'def go(tries=§): pass'],
  ['`tries` defaults to 3.', 'a.py', 'def load(tries=§): pass\ndef save(tries=3): pass'],
  ['`tries` defaults to 3.', 'test_a.py', 'def go(tries=§): pass'],
  ['`tries` defaults to 3.', 'a.py', 'def go(tries=§): pass', '3', 'None'],
  ['`size` defaults to 1,024.', 'a.py', 'def go(size=§): pass', '1024', '2 ** 10'],
])('%j is left alone when %s changes %j', async (...row) => expect(await changing(...row)).toEqual([]));
