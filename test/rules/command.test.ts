import { describe } from 'vitest';
import { fence, manifest } from '../helpers/repo';
import { testRule } from '../helpers/rule-tester';

const files = {
  'package.json': manifest({ build: 'tsc', 'test:unit': 'vitest' }),
  'web/package.json': manifest({ dev: 'vite' }),
  Makefile: 'VERSION := 1\nall docs: build\n\techo a:b\nbuild-%:\n\ttrue\n.PHONY: ghost\ndefine X\nhidden:\nendef\n',
  'gen/Makefile': '$(TARGETS):\n\ttrue\n',
  'scripts/go.sh': '#!/bin/sh\n',
  'scripts/plain.sh': 'true\n',
  '.gitignore': 'target/\n',
};

describe('discovery', () => {
  testRule('command', { files }, [
    [fence('npm run build && npm run nope | tee log'), ['holds npm run build', 'certain npm run nope']],
    [fence('$ npm run build\nnpm run output\n> npm run more', 'console'), ['holds npm run build']],
    [fence('# npm run comment\necho "npm run quoted"'), []],
    [fence('CI=1 npm run \\\n  nope'), 'certain'],
    [fence('cat <<EOF\nnpm run nope\nEOF'), []],
    [fence('$ cat <<EOF\n> npm run nope\n> EOF\n$ npm run build', 'console'), ['holds npm run build']],
    [fence('npm run nope', 'js'), []],
    [fence('npm run nope', ''), 'certain'],
    [fence('./src/a.ts\n./src/b.ts', ''), []],
    [fence('npm run <script>\nnpm run $X\nnpm run SCRIPT\nnpm run [name]\nmake ...'), []],
    [fence("it's output\nnpm run nope"), 'certain'],
    [`1. Step\n\n   > ${fence('   > npm run nope').replace(/\n```/, '\n   > ```')}`, 'certain'],
    ['| a | `npm run build` | `npm run nope` |\n|-|-|-|', ['holds npm run build', 'certain npm run nope']],
    ['`make sure` that you make sure', []],
    [`<!-- no-verify -->\n${fence('npm run nope')}\n\`npm run build\``, ['holds npm run build']],
  ]);
});

describe('folders', () => {
  testRule('command', { files }, [
    [fence('cd web\nnpm run dev\ncd ..\nnpm run build'), ['holds npm run dev', 'holds npm run build']],
    [fence('(cd web && npm run dev)\nnpm run build'), ['holds npm run dev', 'holds npm run build']],
    [fence('cd web && npm run nope'), 'certain'],
    [fence('npm run dev'), 'guess'],
    [fence('npm --prefix web run dev'), 'holds'],
    [fence('git clone https://example.com/me/sample.git\ncd sample\nnpm run build'), 'holds'],
    [fence('npm create vite my-app\ncd my-app\nnpm run start'), []],
    [
      `${fence('npx create-thing app')}\n${fence('npm run start')}\n## Working on it\n\n${fence('npm run nope')}`,
      ['certain npm run nope'],
    ],
    [fence('cd elsewhere\nnpm run start'), 'hunch'],
    [`${fence('{ "scripts": { "mine": "x" } }', 'json')}\n${fence('npm run mine')}`, []],
  ]);
});

describe('make', () => {
  testRule('command', { files }, [
    [fence('make -j 4 docs all V=1'), 'holds'],
    [fence('make build-arm'), 'holds'],
    [fence('make ghost'), 'certain'],
    [fence('make hidden'), 'certain'],
    ['`make nope`', 'guess'],
    [fence('make -C gen anything'), 'unknown'],
  ]);
});

describe('script files', () => {
  testRule('command', { files }, [
    [fence('./scripts/go.sh --fast'), 'holds'],
    [fence('./scripts/gone.sh'), 'certain'],
    [fence('./scripts/plain.sh'), 'guess'],
    ['See `./scripts/plain.sh`.', 'holds'],
    [fence('./target/release/tool'), 'unknown'],
    [fence('./configure'), 'hunch'],
    [fence('curl -o install.sh https://example.com\n./install.sh'), []],
  ]);
});
