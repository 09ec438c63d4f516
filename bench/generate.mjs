import { writeFiles } from '../scripts/scratch.mjs';
import { run } from './measure.mjs';

/** As many files, docs and bytes of Markdown as eslint/eslint has. */
export const ESLINT_SIZE = { files: 2358, docs: 423, docBytes: 3_100_000, functions: 60 };

export function generateRepository(root, size) {
  generate(root, size);
  for (const args of [
    ['init', '-q'],
    ['add', '-A'],
    ['-c', 'gc.auto=0', 'commit', '-qm', 'Generate'],
    ['gc', '-q'],
    ['status'],
  ])
    run(root, ['git', ...args]);
}

/** Writes sources that define names, and docs that link to them, name them and run commands. */
function generate(root, { files, docs, docBytes, functions }) {
  const sources = files - docs - 1;
  const sourcePath = (n) => `lib/area-${n % 40}/module-${n}.js`;
  const docPath = (n) => `docs/topic-${n % 12}/page-${n}.md`;
  const scripts = Object.fromEntries(Array.from({ length: 20 }, (_, n) => [`task-${n}`, 'true']));
  writeFiles(root, { 'package.json': JSON.stringify({ name: 'generated', scripts }, null, 2) });

  for (let n = 0; n < sources; n++) {
    const part = (k) => `export function handleCase${n}x${k}(input) {\n  return input.map((item) => item + ${k});\n}\n`;
    writeFiles(root, { [sourcePath(n)]: Array.from({ length: functions }, (_, k) => part(k)).join('\n') });
  }
  for (let n = 0; n < docs; n++) {
    let text = `# Page ${n}\n`;
    for (let k = 0; text.length < docBytes / docs; k++) {
      const source = (n * 31 + k * 7) % sources;
      text += [
        `\n## Section ${k}\n`,
        `\`handleCase${source}x${k % functions}\` in \`${sourcePath(source)}\` is [explained here](../../${docPath((n + k) % docs)}#section-0).`,
        'It takes a list and gives back another, in which each item has been looked at once. '.repeat(5),
        k % 4 === 0
          ? `\n\`\`\`sh\nnpm run task-${k % 20}\n\`\`\`\n`
          : `\n\`\`\`js\nconst result = run([${k}]);\n\`\`\`\n`,
      ].join('\n');
    }
    writeFiles(root, { [docPath(n)]: text });
  }
}
