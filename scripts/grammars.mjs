// Puts tree-sitter's runtime and the grammars beside the bundle. Compressed, they take a tenth of the space.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';

const { resolve } = createRequire(import.meta.url);

// Each with the repository that it is built from. All are under the MIT licence, but Elixir's, which is under Apache 2.0.
const GRAMMARS = {
  bash: 'tree-sitter/tree-sitter-bash',
  c: 'tree-sitter/tree-sitter-c',
  c_sharp: 'tree-sitter/tree-sitter-c-sharp',
  cpp: 'tree-sitter/tree-sitter-cpp',
  dart: 'UserNobody14/tree-sitter-dart',
  elixir: 'elixir-lang/tree-sitter-elixir',
  go: 'tree-sitter/tree-sitter-go',
  java: 'tree-sitter/tree-sitter-java',
  javascript: 'tree-sitter/tree-sitter-javascript',
  kotlin: 'fwcd/tree-sitter-kotlin',
  lua: 'tree-sitter-grammars/tree-sitter-lua',
  php: 'tree-sitter/tree-sitter-php',
  python: 'tree-sitter/tree-sitter-python',
  ruby: 'tree-sitter/tree-sitter-ruby',
  rust: 'tree-sitter/tree-sitter-rust',
  scala: 'tree-sitter/tree-sitter-scala',
  swift: 'alex-pinkus/tree-sitter-swift',
  tsx: 'tree-sitter/tree-sitter-typescript',
  typescript: 'tree-sitter/tree-sitter-typescript',
};

export async function copyGrammars(folder) {
  mkdirSync(folder, { recursive: true });
  const files = [
    ['runtime', 'web-tree-sitter/web-tree-sitter.wasm'],
    ...Object.keys(GRAMMARS).map((name) => [name, `tree-sitter-wasm/${name}/tree-sitter-${name}.wasm`]),
  ];
  await Promise.all(
    files.map(async ([name, file]) =>
      writeFileSync(`${folder}/${name}.wasm.gz`, await promisify(gzip)(readFileSync(resolve(file)))),
    ),
  );
  const credits = Object.entries(GRAMMARS).map(([name, home]) => `${name}: https://github.com/${home}\n`);
  writeFileSync(
    `${folder}/CREDITS.txt`,
    `These grammars were compiled by the npm package tree-sitter-wasm. Each is the work of its project, and is under that\nproject's licence: Apache 2.0 for Elixir, and MIT for the others.\n\n${credits.join('')}`,
  );
}
