import type { Snapshot } from '../../../snapshot/snapshot';
import type { Verdict, Watch } from '../../rule';
import type { Call } from '../call';

/** What plumbhook knows about one program, or family of programs. */
export interface Tool {
  /** Whether the call names something that a repository has to provide. */
  handles(call: Call): boolean;
  watches(call: Call, folder: string): Watch;
  /** `undefined` if the tool has nothing to go by in this folder, such as a Makefile. */
  resolve(call: Call, tree: Snapshot, folder: string): Promise<Verdict | undefined>;
}
