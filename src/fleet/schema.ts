import * as v from 'valibot';
import { ROLES } from '../agents/adapter';

const text = v.pipe(v.string(), v.nonEmpty());
// These become arguments of an agent CLI, where a leading dash would be an option.
const word = v.nullish(v.pipe(v.string(), v.regex(/^(?:\w[\w.:/@[\]-]*)?$/, 'must be a plain name')));
const count = v.nullish(v.pipe(v.number(), v.integer('must be a whole number'), v.minValue(1)));
const dollars = v.nullish(v.pipe(v.number(), v.gtValue(0)));
const flag = v.nullish(v.boolean());
const provider = v.nullish(v.picklist(['claude', 'codex', 'command', 'custom']));
const command = v.nullish(v.pipe(v.array(text), v.nonEmpty()));

export const workerSchema = v.looseObject({
  id: v.pipe(
    v.string(),
    v.regex(
      /^[A-Za-z0-9](?:[\w.-]{0,62}[\w-])?$/,
      'must be safe as a file name: up to 64 letters, digits, ".", "_" and "-"',
    ),
  ),
  task: v.nullish(v.string()),
  type: v.nullish(v.picklist(ROLES)),
  provider,
  command,
  model: word,
  reasoning_effort: word,
  max_turns: count,
  max_budget_usd: dollars,
  max_budget_per_iter: dollars,
  depends_on: v.nullish(v.array(text)),
  target_files: v.nullish(v.array(text)),
  branch: v.nullish(text),
});

export const configSchema = v.looseObject({
  max_concurrent: count,
  provider,
  command,
  model: word,
  fallback_model: word,
  reasoning_effort: word,
  launch_delay_seconds: v.nullish(v.pipe(v.number(), v.minValue(0))),
  max_budget_fleet: dollars,
  max_iterations: count,
  cost_cap_usd: dollars,
  bypass_permissions: flag,
  keep_panes_open: flag,
  record: flag,
});

export const stopSchema = v.looseObject({ max_iterations: count, reviewer_lgtm_count: count, cost_cap_usd: dollars });

export const fleetSchema = v.looseObject({
  $schema: v.optional(v.string()),
  fleet_name: v.nullish(text),
  fleet_id: v.nullish(v.string()),
  type: v.nullish(v.picklist(['worktree', 'dag', 'iterative'])),
  config: v.nullish(configSchema),
  workers: v.pipe(v.array(workerSchema), v.nonEmpty(), v.maxLength(1000, 'has more than the limit of 1000 workers')),
  stop_when: v.nullish(stopSchema),
  // Older launchers wrote these back.
  status: v.optional(v.unknown()),
  launched_at: v.optional(v.unknown()),
});

export type FleetFile = v.InferOutput<typeof fleetSchema>;
export type WorkerEntry = v.InferOutput<typeof workerSchema>;
