// `.cache/command-validations/`, laid out as command-verify has it. Anything in it may be lost or damaged at any time.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mergeBase } from '../git/refs';
import type { Repository } from '../git/repository';
import { BUILD_ID } from '../support/build';
import { listFolder, readText, replaceFile, writeAtomically } from '../support/files';
import { parseJson, parseJsonObject } from '../support/json';
import type { CommandEntry, Location } from './entries';
import type { Execution } from './execute';
import { hashOf } from './inputs';
import type { Resolution } from './resolution';

export const CACHE_FOLDER = '.cache/command-validations';

/** Each result comes with the fingerprint of what it was computed from. */
export interface Results {
  resolution: Resolution & { fingerprint: string };
  execution?: Execution & { fingerprint: string };
}

export class CommandCache {
  private readonly folder: string;
  private readonly kept = new Set<string>();

  private constructor(
    root: string,
    readonly head: string,
    /** False if the commit of the last validation is no longer in this history. */
    private readonly isTrusted: boolean,
  ) {
    this.folder = join(root, CACHE_FOLDER);
  }

  static async open(repository: Repository, head: string): Promise<CommandCache> {
    const last =
      attempt(() => readText(join(repository.root, CACHE_FOLDER, 'last-validation-commit.txt')))?.trim() ?? '';
    const isAncestor = async (): Promise<boolean> =>
      (await mergeBase(repository, last, [head]).catch(() => undefined)) === last;
    return new CommandCache(
      repository.root,
      head,
      last === head || (/^[\da-f]{40,64}$/.test(last) && (await isAncestor())),
    );
  }

  read(entry: CommandEntry): Results | undefined {
    const name = this.nameOf(entry);
    const stored = this.isTrusted ? parseJsonObject(attempt(() => readText(join(this.folder, name)))) : undefined;
    const { checksum, ...rest } = stored ?? {};
    return checksum === checksumOf(rest) && rest.command === entry.command ? (rest.results as Results) : undefined;
  }

  write(entry: CommandEntry, locations: Location[], results: Results, latest: Resolution | Execution): void {
    const { status, duration, message } = latest;
    const validation = {
      validated: status !== 'skipped' && status !== 'unknown',
      category: results.resolution.category,
      success: status !== 'failed',
      duration,
      message,
    };
    const stored = {
      command: entry.command,
      cwd: entry.cwd,
      locations,
      validation,
      cachedAt: new Date().toISOString(),
      commit: this.head,
      results,
    };
    this.save(this.nameOf(entry), JSON.stringify({ ...stored, checksum: checksumOf(stored) }, null, 2));
  }

  /** Untracked files that commands have written. */
  readOutputs(): string[] {
    const stored = parseJson(attempt(() => readText(join(this.folder, 'outputs.json'))));
    return Array.isArray(stored) ? stored.filter((path) => typeof path === 'string') : [];
  }

  writeOutputs(paths: string[]): void {
    this.save('outputs.json', JSON.stringify(paths));
  }

  /** Drops our entries for commands that no doc gives any more. */
  close(): void {
    const names = attempt(() => listFolder(join(this.folder, 'commands'))) ?? [];
    for (const name of names.filter((each) => /^[\da-f]{24}\.json$/.test(each) && !this.kept.has(`commands/${each}`))) {
      attempt(() => rmSync(join(this.folder, 'commands', name)));
    }
    const name = 'last-validation-commit.txt';
    if (attempt(() => readText(join(this.folder, name)))?.trim() !== this.head) this.save(name, this.head);
  }

  private nameOf({ script, cwd }: CommandEntry): string {
    const name = `commands/${hashOf(JSON.stringify([script, cwd]))}.json`;
    this.kept.add(name);
    return name;
  }

  private save(name: string, content: string): void {
    attempt(() => {
      if (!readText(join(this.folder, '.gitignore'))) writeAtomically(join(this.folder, '.gitignore'), '*\n');
      mkdirSync(join(this.folder, 'commands'), { recursive: true });
      replaceFile(join(this.folder, name), (temporary) => writeFileSync(temporary, `${content}\n`));
    });
  }
}

/** Another build, or a patched entry, gives another sum. */
function checksumOf(entry: object): string {
  return hashOf(BUILD_ID + JSON.stringify(entry));
}

/** A full or read-only disk costs only time. */
function attempt<T>(operation: () => T): T | undefined {
  try {
    return operation();
  } catch {
    return undefined;
  }
}
