import type { Scene, Weight } from '../rule';

/** What an import's specifier stands for. */
export type Module =
  | { state: 'foreign' }
  | { state: 'missing'; message: string; about?: string; weight: Weight }
  | { state: 'found'; path: string; weight: Weight; exports(): Promise<Exports> };

export interface Exports {
  names: Set<string>;
  /** Those that a declaration file gives as types. */
  types?: Set<string>;
  /** There may be more, which cannot be read from the text. */
  isOpen: boolean;
}

export type ModuleFinder = (specifier: string, scene: Scene) => Promise<Module>;

export const FOREIGN: Module = { state: 'foreign' };
