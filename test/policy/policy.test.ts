import { toJsonSchema } from '@valibot/to-json-schema';
import { getDefaultSearchPlaces } from 'cosmiconfig';
import { expect, test } from 'vitest';
import defaults from '../../config/default-policy.json';
import shipped from '../../config/policy.schema.json';
import { POLICY_PLACES } from '../../src/policy/places';
import { RULE_NAMES } from '../../src/policy/policy';
import { policySchema } from '../../src/policy/schema';
import { validatePolicy } from '../../src/policy/validate';

test("the places are cosmiconfig's", () => {
  expect(POLICY_PLACES).toEqual(getDefaultSearchPlaces('plumbhook'));
});

test('the shipped JSON Schema is that of the validator (npm run schema)', () => {
  expect(shipped).toEqual({ title: 'plumbhook policy', ...toJsonSchema(policySchema) });
});

test('the defaults are valid and name every rule', async () => {
  expect(Object.keys((await validatePolicy(defaults, 'defaults')).rules)).toEqual(RULE_NAMES);
});
