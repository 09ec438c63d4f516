import type { IgnoredClaim, RuleName } from '../policy/policy';
import type { Severity } from '../report/finding';
import type { Broken, Claim, Past, Rule, Scene } from '../rules/rule';
import type { DocSelector } from './doc-selection';
import type { DocStore } from './doc-store';

/** What one run of the engine works with. */
export interface Inspection {
  store: DocStore;
  select: DocSelector;
  isOn(rule: RuleName): boolean;
  /** Set when the user named paths. */
  focus?: Focus;
  /** Told of each claim that holds, in a check of a whole tree. */
  onHeld?: (statement: Statement, target?: string) => void;
  /** Told what a check of a whole tree came to. */
  onSurveyed?: (claims: Statement[], breaches: Breach[]) => void;
  /** Told how far a long check has got. */
  onProgress?: (text: string) => void;
  /** Told of each entry of the policy that keeps a finding out of the report. */
  onIgnored?: (entry: IgnoredClaim) => void;
}

export interface Focus {
  hasDoc(path: string): boolean;
  /** Touched by the named files that are no docs: the claims about those count too. */
  keys: ReadonlySet<string>;
}

/** A claim, with its rule and the scene in which it is made. */
export interface Statement {
  rule: Rule;
  claim: Claim;
  scene: Scene;
}

/** A broken claim that is to be reported. */
export interface Breach extends Statement {
  verdict: Broken;
  severity: Severity;
  past?: Past;
}

export interface Outcome {
  breaches: Breach[];
  docs: number;
  claims: number;
  preexisting: number;
}
