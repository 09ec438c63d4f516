// Writes config/policy.schema.json from the validator, so that the two cannot differ.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { toJsonSchema } from '@valibot/to-json-schema';
import { rolldown } from 'rolldown';
import { projectRoot } from './build-constants.mjs';

const bundle = await rolldown({ input: join(projectRoot, 'src/policy/schema.ts') });
const { output } = await bundle.generate({ format: 'esm' });
const { policySchema } = await import(`data:text/javascript,${encodeURIComponent(output[0].code)}`);
const schema = { title: 'plumbhook policy', ...toJsonSchema(policySchema) };
writeFileSync(join(projectRoot, 'config/policy.schema.json'), `${JSON.stringify(schema, null, 2)}\n`);
