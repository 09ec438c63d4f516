import type { Doc, Span } from '../documents/doc';
import type { RuleName } from '../policy/policy';
import type { Change } from '../snapshot/change';
import type { Snapshot } from '../snapshot/snapshot';

/** Something that a doc says about the repository. It is cached as JSON, and may not depend on the doc's path. */
export interface Claim extends Span {
  /** Tells it from the doc's other claims, in place of `text`. */
  key?: string;
}

/** What has to change before a claim that holds can break. */
export interface Watch {
  /** Files or folders: their coming and going. */
  paths?: string[];
  /** Files: also their content. */
  contents?: string[];
  /** Files in any folder, by their name without its extension: also their content. */
  stems?: string[];
}

/**
 * How much a broken verdict counts, unless a change broke a claim that held: that is always an error.
 * - `certain`: an error.
 * - `guess`: a warning when newly written; otherwise reported only if history shows that it once held.
 * - `hunch`: reported only if it once held.
 * - `notice`: always reported, and never more than a warning.
 */
export type Weight = 'certain' | 'guess' | 'hunch' | 'notice';

export interface Broken {
  state: 'broken';
  message: string;
  /** In place of the rule's own. */
  weight?: Weight;
  /** The path whose change would explain it. */
  about?: string;
  /** A less likely reading of the claim holds. Losing that one too is a further break. */
  holdsLoosely?: boolean;
  /** A name in the claim that was not found, and the names that were there instead. */
  choice?: { wanted: string; offered: readonly string[] };
}

export type Verdict = { state: 'holds' } | { state: 'unknown' } | Broken;

export const holds = (): Verdict => ({ state: 'holds' });
export const unknown = (): Verdict => ({ state: 'unknown' });
export const broken = (message: string, more: Omit<Broken, 'state' | 'message'> = {}): Broken => ({
  state: 'broken',
  message,
  ...more,
});

/** Where a claim is verified. */
export interface Scene {
  tree: Snapshot;
  /** The path of the doc that makes the claim. */
  doc: string;
}

/** The change that broke a claim, and the scene in which it last held. */
export interface Past extends Scene {
  change: Change;
}

export interface Advice {
  /** In place of the verdict's. */
  message?: string;
  cause?: string;
  details?: string[];
  /** What the claim's text should probably be. */
  suggestion?: string;
  /** The suggestion is beyond doubt, so `--fix` may write it. */
  isCertain?: boolean;
}

export interface Rule<C extends Claim = Claim> {
  name: RuleName;
  summary: string;
  weight: Weight;
  /** The author opted in: it counts in changelogs too, and a change to its doc or target answers for it. */
  isPromise?: boolean;
  extract(doc: Doc): C[] | Promise<C[]>;
  watches(claim: C, doc: string): Watch;
  verify(claim: C, scene: Scene): Promise<Verdict>;
  /** Runs only for claims that are reported, so it may take its time. */
  advise?(claim: C, scene: Scene, verdict: Broken, past?: Past): Promise<Advice>;
}

export function defineRule<C extends Claim>(rule: Rule<C>): Rule<C> {
  return rule;
}
