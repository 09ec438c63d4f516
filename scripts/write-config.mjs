// Writes the JSON Schemas in config/ from the validators, so that the two cannot differ.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { toJsonSchema } from '@valibot/to-json-schema';
import { rolldown } from 'rolldown';
import { projectRoot } from './build-constants.mjs';

const SCHEMAS = { policy: 'src/policy/schema.ts', fleet: 'src/fleet/schema.ts' };

for (const [name, source] of Object.entries(SCHEMAS)) {
  const bundle = await rolldown({ input: join(projectRoot, source) });
  const { output } = await bundle.generate({ format: 'esm' });
  const exported = await import(`data:text/javascript,${encodeURIComponent(output[0].code)}`);
  const schema = { title: `plumbhook ${name}`, ...toJsonSchema(exported[`${name}Schema`]) };
  writeFileSync(join(projectRoot, `config/${name}.schema.json`), `${JSON.stringify(schema, null, 2)}\n`);
}
