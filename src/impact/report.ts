// What `plumbhook impact --json` prints.

export interface Reason {
  /** The file that has the name. */
  path: string;
  name: string;
  /** In words, such as "its body changed". */
  reason: string;
  /** Where the section mentions it. */
  lines: number[];
}

export interface ImpactSection {
  file: string;
  line: number;
  endLine: number;
  /** Empty for the text above a doc's first heading. */
  heading: string;
  because: Reason[];
}

export interface BusyWorktree {
  /** `null` if it is detached. */
  branch: string | null;
  name: string;
  path: string;
  /** Those of the paths that it has in its scope or changes. */
  paths: string[];
  inScope: string[];
  changed: string[];
}

export interface Impact {
  sections: ImpactSection[];
  /** How many weak matches were left out. */
  weaker: number;
  worktrees: BusyWorktree[];
}
