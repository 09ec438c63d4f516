// Resolves each documented command, runs those that may run, and redoes only what a change can have affected.
import { join } from 'node:path';
import { contextAt } from '../git/process';
import { listRefs, resolveCommit } from '../git/refs';
import type { Repository } from '../git/repository';
import { uncommittedPaths } from '../git/worktrees';
import type { Policy } from '../policy/policy';
import { KNOWLEDGE_FILE, type Knowledge } from '../project/knowledge';
import { declaredPrograms } from '../project/manifests/programs';
import { languageOf } from '../code/language';
import { type Snapshot, unlessUnreadable } from '../snapshot/snapshot';
import { mapLimited, once, unique } from '../support/collections';
import { statOf } from '../support/files';
import { joinInside } from '../support/paths';
import type { CommandCache, Results } from './cache';
import { type CommandEntry, expectationsOf, locationOf } from './entries';
import type { Execution } from './execute';
import { type Dependence, Inputs, isSource, namesMentionedIn } from './inputs';
import { type Resolution, resolveEntry } from './resolution';

export interface Validation {
  root: string;
  tree: Snapshot;
  /** The tree as it is by now. */
  reread: () => Promise<Snapshot>;
  repository?: Repository;
  cache?: CommandCache;
  policy: Policy;
  knowledge: Knowledge;
  /** Ignore cached results. */
  force?: boolean;
  /** Absent if nothing is to run. Gives the reason if this one may not. */
  objection?: (
    entry: CommandEntry,
    resolution: Resolution,
    inputTest: () => Promise<(path: string) => boolean>,
  ) => Promise<string | undefined>;
  onRun?: (entry: CommandEntry, at: number) => void;
}

export interface Validated {
  entry: CommandEntry;
  resolution: Resolution;
  execution?: Execution;
  /** Why it did not run. */
  objection?: string;
  isCached: boolean;
}

const REACHES_OUT = /[&;|]|workspace|\s-(?:w|ws|r|F|C)\b|--(?:filter|recursive|prefix|dir|cwd|ws)/;

export async function validate(entries: CommandEntry[], validation: Validation): Promise<Validated[]> {
  const validator = new Validator(validation);
  const validated: Validated[] = [];
  for (const [at, entry] of entries.entries()) validated.push(await validator.validate(entry, at));
  return validated;
}

class Validator {
  private tree: Snapshot;
  private inputs: Inputs;
  private readonly outputs: Set<string>;

  constructor(private readonly validation: Validation) {
    this.tree = validation.tree;
    this.outputs = new Set(validation.cache?.readOutputs().filter((path) => this.tree.entry(path)?.id === undefined));
    this.inputs = this.inputsOf(this.tree);
  }

  async validate(entry: CommandEntry, at: number): Promise<Validated> {
    const { cache, force, objection: objectionTo, knowledge } = this.validation;
    const stored = cache?.read(entry);
    const known = force ? undefined : stored;
    const isResolved =
      known !== undefined && known.resolution.fingerprint === (await this.fingerprint(entry, known.resolution, false));
    const fresh = async (): Promise<Resolution> =>
      resolveEntry(
        {
          ...entry,
          mentions: entry.mentions.map((mention) => ({ ...mention, context: { ...mention.context, tree: this.tree } })),
        },
        knowledge,
      );
    // Whether something may run is never taken from the cache.
    const resolution = isResolved && !objectionTo ? known.resolution : await fresh();
    const save = async (latest: Resolution | Execution, execution: Results['execution']): Promise<void> => {
      const fingerprint = await this.fingerprint(entry, resolution, false);
      cache?.write(
        entry,
        entry.mentions.map(locationOf),
        { resolution: { ...resolution, fingerprint }, execution },
        latest,
      );
    };
    if (!isResolved) await save(resolution, stored?.execution);
    if (!objectionTo || resolution.folder === undefined) return { entry, resolution, isCached: isResolved };

    const reads = (): Promise<(path: string) => boolean> =>
      this.inputs.readerTest(dependenceOf(entry, resolution, true));
    const objection = await objectionTo(entry, resolution, reads);
    if (objection !== undefined) return { entry, resolution, objection, isCached: isResolved };
    const before = await this.fingerprint(entry, resolution, true);
    if (known?.execution?.fingerprint === before)
      return { entry, resolution, execution: known.execution, isCached: true };

    this.validation.onRun?.(entry, at);
    // If this process is killed now, the old pass must not be left standing.
    if (stored?.execution) await save(resolution, undefined);
    const execution = await this.run(entry, resolution.folder);
    const { old, fingerprint } = await this.afterRun(entry, resolution);
    // A failure may be the machine's, so it is tried again. A pass counts only for inputs that stood still.
    await save(
      execution,
      execution.status === 'passed' && old === fingerprint ? { ...execution, fingerprint } : undefined,
    );
    return { entry, resolution, execution, isCached: false };
  }

  private async run(entry: CommandEntry, folder: string): Promise<Execution> {
    const { root, policy } = this.validation;
    // The disk is read on demand, so it has to be read before the command can change it.
    await Promise.all(this.unrecorded(this.tree).map((path) => this.inputs.idOf(path)));
    return (await import('./execute')).execute(
      entry.script,
      join(root, folder),
      policy.commands.timeoutSeconds,
      expectationsOf(entry),
    );
  }

  /** Notes what the command wrote. Gives the fingerprint from before and after it, both without that. */
  private async afterRun(entry: CommandEntry, resolution: Resolution): Promise<{ old: string; fingerprint: string }> {
    const [oldTree, oldInputs] = [this.tree, this.inputs];
    this.tree = await this.validation.reread();
    this.inputs = this.inputsOf(this.tree);
    const count = this.outputs.size;
    for (const path of this.unrecorded(this.tree)) {
      const isWritten = !oldTree.files.has(path) || (await oldInputs.idOf(path)) !== (await this.inputs.idOf(path));
      if (isWritten && oldTree.files.get(path)?.id === undefined && !isCode(path)) this.outputs.add(path);
    }
    if (this.outputs.size > count) this.validation.cache?.writeOutputs([...this.outputs]);
    return {
      old: await this.fingerprint(entry, resolution, true, oldInputs.again()),
      fingerprint: await this.fingerprint(entry, resolution, true),
    };
  }

  private unrecorded(tree: Snapshot): string[] {
    return [...tree.files].flatMap(([path, { id }]) => (id === undefined ? [path] : []));
  }

  private inputsOf(tree: Snapshot): Inputs {
    const { policy, knowledge } = this.validation;
    return new Inputs(tree, [...policy.commands.invalidate, ...knowledge.invalidations], this.outputs, () =>
      this.mentionedNames(),
    );
  }

  private async fingerprint(
    entry: CommandEntry,
    resolution: Resolution,
    isRun: boolean,
    inputs = this.inputs,
  ): Promise<string> {
    const docs = unique(entry.mentions.map(({ context }) => context.doc));
    const asksGit = isRun && resolution.programs.includes('git');
    const declared = await unlessUnreadable(declaredPrograms(this.tree));
    const more = [
      entry.script,
      docs,
      resolution.programs.filter((program) => declared?.has(program)),
      isRun && [resolution.folder, process.version],
      asksGit && (await this.stateOfGit()),
      isRun && (await this.stateOfSubmodules()),
    ];
    return inputs.fingerprint(dependenceOf(entry, resolution, isRun), [...docs, KNOWLEDGE_FILE], more);
  }

  private readonly mentionedNames = once(() => namesMentionedIn(this.validation.tree));

  /** Their files are not listed, so while one has edits, no earlier pass stands. */
  private readonly stateOfSubmodules = once(() => {
    const { root, tree } = this.validation;
    const folders = [...tree.files].flatMap(([path, { kind }]) => (kind === 'submodule' ? [join(root, path)] : []));
    return mapLimited(folders, 4, async (folder) => {
      if (!statOf(join(folder, '.git'))) return undefined;
      return (await uncommittedPaths(folder)).length > 0 ? Date.now() : resolveCommit(contextAt(folder), 'HEAD');
    });
  });

  private readonly stateOfGit = once(async () => {
    const { repository, cache } = this.validation;
    return (
      repository && [
        cache?.head,
        [...(await listRefs(repository, ['refs/']))],
        this.unrecorded(this.tree).filter((path) => !this.outputs.has(path)),
      ]
    );
  });
}

function isCode(path: string): boolean {
  return languageOf(path) !== undefined || (isSource(path) && /^(?:src|lib|tests?)\//.test(path));
}

/** A script that is not there yet is an input too: its coming changes the result. */
function dependenceOf(
  { command, cwd = '', mentions }: CommandEntry,
  { programs, named, status, folder }: Resolution,
  isRun: boolean,
): Dependence {
  const words = mentions.flatMap(({ calls }) =>
    calls.flatMap(({ argv }) => argv.filter((word) => /^[\w.][\w./-]*$/.test(word) && /[./]/.test(word))),
  );
  const paths = words.flatMap((word) => unique([cwd, '']).flatMap((folder) => joinInside(folder, word) ?? []));
  const isPackageCall = status === 'resolved' && /^(?:npm|npx|pnpm|yarn|bunx?) /.test(command);
  const isLocal = !isRun && isPackageCall && folder === cwd && !REACHES_OUT.test(command);
  return {
    command,
    programs,
    named: unique([...named, ...paths]),
    within: isLocal ? cwd : undefined,
    isRun,
    isPackageCall,
  };
}
