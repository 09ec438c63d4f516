/** From the least to the most grave. */
export const LEVELS = ['low', 'medium', 'high', 'critical'] as const;
export type Level = (typeof LEVELS)[number];

export const REVIEW_CATEGORIES = ['correctness', 'api', 'architecture', 'tests', 'performance', 'security'] as const;
export type ReviewCategory = (typeof REVIEW_CATEGORIES)[number];

export interface ReviewPolicy {
  /** US dollars that one question to the agent may cost. */
  budgetUsd?: number;
  /** The time that one question may take. */
  timeoutSeconds?: number;
  model?: string;
  /** Globs of further files that no review reads. */
  exclude?: string[];
  /** The highest level of a judged finding in each category. */
  caps?: Partial<Record<ReviewCategory, Level>>;
}
