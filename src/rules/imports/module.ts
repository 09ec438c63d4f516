import type { Weight } from '../../project/claim';

/** What an import's specifier stands for. */
export type Module =
  | { state: 'foreign' }
  | { state: 'missing'; message: string; about?: string; weight: Weight }
  | { state: 'found'; path: string; weight: Weight; exports(): Promise<Exports> };

export interface Exports {
  names: Set<string>;
  /** Those that a declaration file gives as types. */
  types?: Set<string>;
  /** There may be more, which are computed at run time. */
  isOpen: boolean;
  /** Another entry of the package computes its exports, and may have more. */
  isPartial?: boolean;
}

export const FOREIGN: Module = { state: 'foreign' };
