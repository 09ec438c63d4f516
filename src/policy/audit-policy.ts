export const AUDIT_CHECKS = [
  'staleness',
  'freshness',
  'heading-level',
  'single-title',
  'orphan',
  'stub',
  'duplicate',
  'image-alt',
  'image-size',
  'package-image',
  'llms-txt',
  'missing-file',
  'license',
  'deprecated',
  'undocumented-export',
  'undocumented-flag',
  'undocumented-env',
  'undocumented-route',
  'gone-route',
  'count',
  'setting',
  'required',
  'module-reach',
  'script-share',
  'untested-export',
  'size',
  'secret',
  'private-detail',
  'url',
  'issue-ref',
] as const;

export type AuditCheckName = (typeof AUDIT_CHECKS)[number];

export interface AuditPolicy {
  /** The most that each check may report. */
  checks?: Partial<Record<AuditCheckName, 'error' | 'warning' | 'info' | 'off'>>;
  /** What docs should no longer say. A word may be given with what to say instead. */
  deprecated?: { paths?: string[]; words?: (string | { word: string; use: string })[] };
  /** A number before `noun` must be that of the files that match `glob`. */
  counts?: { noun: string; glob: string; docs?: string[] }[];
  /** The sections that docs must have, and the files that must lie beside them. `a|b` takes either. */
  require?: { docs: string[]; preset?: 'module' | 'runbook'; sections?: string[]; companions?: string[] }[];
  /** The Unicode script that prose is expected in, such as `Hangul`. */
  script?: { name: string; minShare?: number; docs?: string[] };
  /** Let `--urls` ask private and link-local addresses. */
  allowPrivateUrls?: boolean;
}
