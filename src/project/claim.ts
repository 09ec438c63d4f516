// A claim, what it depends on, and the answers that checking it can give.
import type { Span } from '../documents/doc';
import type { Outline } from '../documents/outline';
import type { Snapshot } from '../snapshot/snapshot';

/** Something that a doc says about the repository. It is cached as JSON, and may not depend on the doc's path. */
export interface Claim extends Span {
  /** Tells it from the doc's other claims, in place of `text`. */
  key?: string;
  /** What stays the same when it is reworded. A fault that the old wording had is not the rewording's doing. */
  looseKey?: string;
}

/** What has to change before a claim that holds can break. */
export interface Watch {
  /** Files or folders: their coming and going. */
  paths?: string[];
  /** Files: also their content. */
  contents?: string[];
  /** Folders: also the content of all that is in them. */
  folders?: string[];
  /** Files or folders anywhere, by their name with any extension, or as `*.ext`: their coming and going. */
  names?: string[];
  /** Files, named in the same way: also their content. */
  stems?: string[];
  /** Docs and package.json, named in the same way: also what they offer, which is a doc's anchors and all of a package but its version numbers. */
  offers?: string[];
  /** Words of the code and packages of the manifests, by the keys that a change gives them. */
  words?: string[];
}

/**
 * How much a broken verdict counts, unless a change broke a claim that held: that is always an error.
 * - `certain`: an error.
 * - `probable`: a warning when newly written and in a whole tree, and an error there if history shows that it once held.
 * - `guess`: a warning when newly written; otherwise reported only if history shows that it once held.
 * - `weak-guess`: reported only if it once held.
 * - `notice`: always reported, and never more than a warning.
 */
export type Weight = 'certain' | 'probable' | 'guess' | 'weak-guess' | 'notice';

export interface Broken {
  state: 'broken';
  message: string;
  /** In place of the rule's own. */
  weight?: Weight;
  /** The path whose change would explain it. */
  about?: string;
  /** A less likely reading of the claim holds. Losing that one too is a further break. */
  holdsLoosely?: boolean;
  /** It may not be meant as a claim, so the change that breaks it gets a warning, and no repair. */
  isDoubtful?: boolean;
  /** Many claims may fail for this one reason, which is reported once. */
  isShared?: boolean;
  /** That it held long ago proves nothing, so only the change at hand can break it. */
  needsChange?: boolean;
  /** Where to look in history for its cause, if that is narrower than what the claim watches. */
  trail?: Watch;
  /** A name in the claim that was not found, and the names that were there instead. */
  choice?: { wanted: string; offered: readonly string[] };
}

/** `target` is the file or folder that makes it true. */
export type Verdict = { state: 'holds'; target?: string } | { state: 'unknown' } | Broken;

export const holds = (target?: string): Verdict => ({ state: 'holds', target });
export const unknown = (): Verdict => ({ state: 'unknown' });
export const broken = (message: string, more: Omit<Broken, 'state' | 'message'> = {}): Broken => ({
  state: 'broken',
  message,
  ...more,
});

/** Where a claim is verified. */
export interface RuleContext {
  tree: Snapshot;
  /** The path of the doc that makes the claim. */
  doc: string;
  /** A rule may skip slow work that could only clear the claim. What would be reported is verified again in full. */
  isFirstLook?: boolean;
  /** `undefined` if there is no such file. */
  outlineOf: (path: string) => Promise<Outline | undefined>;
}
