import { expect } from 'vitest';
import answers from '../data/vericontext-answers.json';
import { test } from '../helpers/repo';

const files = Object.fromEntries(
  Object.entries(answers.files).map(([path, content]) => [
    path,
    content.base64 ? Buffer.from(content.base64, 'base64') : content,
  ]),
);

test.for(answers.cases)('answers as vericontext does: $args', async ({ args, exit, stdout }, { folder }) => {
  folder.write(files);
  const result = await folder.cli(...args, '--root', '.', '--json');
  expect({ exit: result.status, stdout: JSON.parse(result.stdout) }).toEqual({ exit, stdout });
});
