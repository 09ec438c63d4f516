import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { RULES } from '../../src/rules';
import { projectRoot } from '../helpers/repo';

test.each(RULES)('the reference describes $name as the rule does', ({ name, summary }) => {
  const reference = readFileSync(join(projectRoot, 'docs/rules.md'), 'utf8').replace(/\s+/g, ' ');
  expect(reference).toContain(`## ${name} ${summary}`);
});
