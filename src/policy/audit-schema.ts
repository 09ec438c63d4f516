import * as v from 'valibot';
import { AUDIT_CHECKS, type AuditPolicy } from './audit-policy';

const text = v.pipe(v.string(), v.nonEmpty());
const texts = v.optional(v.array(text));
const level = v.optional(v.picklist(['error', 'warning', 'info', 'off']));

export const auditSchema = v.strictObject({
  checks: v.optional(v.strictObject(Object.fromEntries(AUDIT_CHECKS.map((name) => [name, level])))),
  deprecated: v.optional(
    v.strictObject({
      paths: texts,
      words: v.optional(v.array(v.union([text, v.strictObject({ word: text, use: text })]))),
    }),
  ),
  counts: v.optional(v.array(v.strictObject({ noun: text, glob: text, docs: texts }))),
  require: v.optional(
    v.array(
      v.strictObject({
        docs: v.array(text),
        preset: v.optional(v.picklist(['module', 'runbook'])),
        sections: texts,
        companions: texts,
      }),
    ),
  ),
  script: v.optional(
    v.strictObject({
      name: v.pipe(v.string(), v.regex(/^\w+$/, 'must name a Unicode script')),
      minShare: v.optional(v.pipe(v.number(), v.minValue(0), v.maxValue(1))),
      docs: texts,
    }),
  ),
  allowPrivateUrls: v.optional(v.boolean()),
}) satisfies v.GenericSchema<AuditPolicy>;
