import { expect, test } from 'vitest';
import { factsOfBytes } from '../../src/code/store';

const read = (path, text) => factsOfBytes(path, Buffer.from(text));
const namesIn = async (path, text) =>
  (await read(path, text)).definitions
    .filter(({ kind }) => kind !== 'extension')
    .map(({ owner, name }) => [owner, name].filter(Boolean).join('.'))
    .join(' ');

test.each([
  [
    'a.ts',
    'class A { size = 1; constructor(private b: B) {}\n go(\n x: 1\n) { const c = 1; } }\nenum E { P }',
    'A A.size A.constructor A.b A.go E E.P',
  ],
  [
    'a.tsx',
    'export const App = () => <p>function no() {}</p>;\ninterface I { go(): void; in: { no: 1 } }',
    'App I I.go I.in',
  ],
  [
    'a.js',
    'function A() { this.size = 1; }\nA.prototype.go = function () {};\nexports.run = () => {};',
    'A A.size A.go run',
  ],
  ['a.vue', '<template>function no() {}</template>\n<script setup lang="ts">\nfunction go(a: 1) {}\n</script>', 'go'],
  ['a.svelte', '<script>\nexport let size;\n</script>\n<p>{size}</p>', 'size'],
  [
    'a.py',
    'class A(B):\n    size: int = 1\n    def go(self):\n        self.c = 1\n        d = 2\nMAX = 1',
    'A A.size A.go A.c MAX',
  ],
  [
    'a.go',
    'package a\ntype A struct { B; Size int }\nfunc (a *A) Go() {}\nconst (\n\tP = iota\n\tQ\n)',
    'A A.B A.Size A.Go P Q',
  ],
  [
    'a.rs',
    'struct A { size: u8 }\nimpl<T> A<T> { fn go(&self) {} }\n#[cfg(test)]\nmod tests { fn no() {} }',
    'A A.size A.go',
  ],
  [
    'A.java',
    'class A { static final int MAX = 1; <T> List<T> go(int a) {} }\nrecord R(int size) {}',
    'A A.MAX A.go R R.size',
  ],
  ['a.sh', 'readonly MAX=1\ngo() { :; }\n# no() { :; }', 'MAX go'],
  ['A.cs', 'class A { const int Max = 1; public int Size { get; } void Go() { var no = 1; } }', 'A A.Max A.Size A.Go'],
  ['a.rb', 'class A\n  MAX = 1\n  attr_reader :size\n  def self.go; end\nend', 'A A.MAX A.size A.go'],
  ['a.php', '<?php class A { const MAX = 1; public $size; function go() {} }', 'A A.MAX A.size A.go'],
  ['a.c', '#define MAX 1\ntypedef struct { int size; } A;\nstatic int *\ngo(void) { int no; }', 'MAX A A.size go'],
  ['a.cpp', 'class A { void go(); };\nvoid A::run() {}', 'A A.go A.run'],
  ['a.kt', 'class A(val size: Int) {\n  fun go() {}\n}\nconst val MAX = 1', 'A A.size A.go MAX'],
  ['a.scala', 'object A { def go(a: Int) = 1 }', 'A A.go'],
  ['a.swift', 'struct A { func go() {} }', 'A A.go'],
  ['a.dart', 'class A { void go() { var no = 1; } }\nvoid run() {}', 'A A.go run'],
  ['a.lua', 'function A.go() end\nlocal function run() end', 'A.go run'],
  ['a.ex', 'defmodule A do\n  def go(a), do: a\nend', 'A A.go'],
])('%s defines what it defines, each with its owner', async (path, text, expected) => {
  expect(await namesIn(path, text)).toBe(expected);
});

test('comments, docstrings and test titles are no words of the code', async () => {
  const script = await read('a.js', "// oneA\nit('twoB', () => threeC('four_d', 'see fiveE here'));");
  expect(script).toMatchObject({ words: ['it', 'threeC', 'four_d'], wordsInText: ['fiveE'] });
  expect((await read('a.py', 'def go():\n    "oneA"\n    # twoB\n')).words).toEqual(['go']);
});

test.each([
  [
    'a.ts',
    'function f(a: number) { return g(a, "x"); }',
    "// Why.\nfunction f(\n  a: number,\n) {\n  return (g(a, 'x'))\n}",
    true,
  ],
  ['a.ts', 'const f = a => a + 1', 'const f = (a) => a + 1;', true],
  ['a.py', 'def f(a):\n    return a + 1', 'def f(\n  a,\n):\n  """Why."""\n  return (a +\n    1)', true],
  ['a.ts', 'const f = (a + b) * c', 'const f = a + b * c', false],
  ['a.py', 'def f(a):\n    if a:\n        g()\n        h()', 'def f(a):\n    if a:\n        g()\n    h()', false],
  ['a.go', 'package a\nfunc f() { g("a b") }', 'package a\nfunc f() { g("a  b") }', false],
])('the hash in %s of %j and of %j is the same: %s', async (path, one, other, isSame) => {
  const [a, b] = await Promise.all([one, other].map(async (text) => (await read(path, text)).definitions[0].hash));
  expect(a === b).toBe(isSame);
});

test('what does not parse is marked, and nesting without end is no crash', async () => {
  expect(await read('a.ts', 'export function go( {')).toMatchObject({ hasErrors: true });
  expect((await read('a.js', `a = ${'('.repeat(20_000)}1${')'.repeat(20_000)}`))?.definitions ?? []).toEqual([]);
});

test('a long chain of operators is read, and keeps its hash', async () => {
  const { definitions } = await read('a.js', `export function f(){ return ${Array(8000).fill('a').join(' + ')} }\n`);
  expect(definitions).toMatchObject([{ name: 'f', hash: '3717562c' }]);
});
