// Which files a command's result depends on. A fingerprint of their content tells whether a cached result still stands.
import { createHash } from 'node:crypto';
import { formatOf } from '../documents/formats';
import type { InvalidationRule } from '../policy/policy';
import { mayHoldNames } from '../code/roles';
import { textOf } from '../snapshot/derived';
import { type Snapshot, unlessUnreadable } from '../snapshot/snapshot';
import { mapLimited, once, remember, unique } from '../support/collections';
import { globMatcher } from '../support/globs';
import { extensionOf, folderOf, isWithin, nameOf } from '../support/paths';
import { escapeRegExp } from '../support/words';
import { partUsedBy } from './package-inputs';

export interface Dependence {
  command: string;
  /** The programs that it calls, and the paths that it names. */
  programs: string[];
  named: string[];
  /** Set if no manifest counts but those in this folder and above it. */
  within?: string;
  /** For a result of running it, and not only of looking it up. */
  isRun: boolean;
  /** It calls a package manager, and was looked up without a fault. */
  isPackageCall?: boolean;
}

interface Selection {
  key: string;
  matches: (path: string) => boolean;
}

const ECOSYSTEMS: { programs: RegExp; files: RegExp; listed?: RegExp }[] = [
  {
    programs: /^(?:npm|npx|pnpm|yarn|bunx?|node|tsc)$/,
    files:
      /^(?:package\.json|(?:package|pnpm)-lock\.\w+|npm-shrinkwrap\.json|yarn\.lock|bun\.lockb?|pnpm-workspace\.yaml|\.npmrc|server\.js)$/,
  },
  { programs: /^(?:cargo|rustc|napi|neon|wasm-pack|maturin|tauri)$/, files: /^Cargo\.(?:toml|lock)$/, listed: /\.rs$/ },
  {
    programs: /^(?:pip3?|python[\d.]*|pytest|uv|poetry|pdm|hatch|poe)$/,
    files: /^(?:requirements.*\.(?:txt|in)|pyproject\.toml|setup\.(?:py|cfg)|(?:uv|poetry)\.lock)$/,
    listed: /\.py$/,
  },
  { programs: /^go$/, files: /^go\.(?:mod|sum|work)$/, listed: /\.go$/ },
  { programs: /^make$/, files: /^(?:GNU)?[Mm]akefile|\.(?:mk|mak|make|inc)$/ },
  { programs: /^just$/, files: /justfile$|\.just$/i },
  { programs: /^(?:task|docker|docker-compose|podman)$/, files: /\.ya?ml$|(?:docker|container)file/i },
];
const ALWAYS_READ = /^(?:\.gitignore|knowledge\.json)$/;
const INERT = /\.(?:txt|log|png|jpe?g|gif|svg|webp|ico|pdf)$|^(?:LICEN[CS]E|AUTHORS|CODEOWNERS)$/i;
const INERT_ENDING =
  /\.(?:mdx?|markdown|rst|adoc|txt|log|png|jpe?g|gif|svg|webp|ico|pdf)\b|LICEN[CS]E|AUTHORS|CODEOWNERS|Cargo\.(?:toml|lock)|package\.json|pyproject\.toml|go\.mod/g;
const SOURCE_FOLDER =
  /(?:^|\/)_*(?:src|lib|tests?|specs?|fixtures?|testdata|data|assets|content|posts|pages|templates|snapshots)_*\//;
const BESIDE_DOCS = /^(?:[^/]*$|(?:docs?|\.github)\/)/;
const READS_DOCS =
  /markdown|remark|prettier|vale|spell|textlint|mkdocs|sphinx|mdbook|vitepress|docusaurus|eleventy|astro|^(?:next|nuxt|gatsby|hugo|jekyll)$|plumbhook|^git$/;
const NO_BUILD = /^(?:ls|tree|find|grep|rg|du|cat|head|tail|wc|echo|printf|pwd|true|false|cd|sleep|which|test)$/;

/** Whether a build or a test may read the file. */
export function isSource(path: string): boolean {
  if (SOURCE_FOLDER.test(path) || nameOf(path) === 'CMakeLists.txt') return true;
  return formatOf(path) === undefined && !(INERT.test(nameOf(path)) && BESIDE_DOCS.test(path));
}

/** The docs, images, text files and manifests that the sources name, and so may read; as an extension, if by a glob. */
export async function namesMentionedIn(tree: Snapshot): Promise<Set<string>> {
  const names = new Set<string>();
  const sources = [...tree.files].filter(([path, { kind }]) => kind === 'file' && isSource(path) && mayHoldNames(path));
  await mapLimited(sources, 32, async ([path]) => {
    const text = (await unlessUnreadable(tree.read(path)))?.toString() ?? '';
    for (const { 0: ending, index } of text.matchAll(INERT_ENDING)) {
      names.add(
        (ending.startsWith('.')
          ? (/(?<![\p{L}\w.-])[\p{L}\w.-]*$/u.exec(text.slice(Math.max(0, index - 100), index))?.[0] ?? '')
          : '') + ending,
      );
    }
  });
  return names;
}

export class Inputs {
  private readonly digests = new Map<string, Promise<string>>();
  private readonly ids = new Map<string, Promise<string>>();
  private readonly manifests = once(() => this.paths().filter((path) => nameOf(path) === 'package.json'));
  private readonly paths = once(() => [...this.tree.files.keys()].sort());

  /** `outputs` are untracked files that commands write, which would otherwise undo every result. */
  constructor(
    private readonly tree: Snapshot,
    private readonly rules: InvalidationRule[],
    private readonly outputs: ReadonlySet<string>,
    private readonly mentionedNames: () => Promise<ReadonlySet<string>>,
  ) {}

  /** `more` is whatever else the result depends on. */
  async fingerprint(dependence: Dependence, docs: string[], more: unknown): Promise<string> {
    const [files, names] = await this.selectionsOf(dependence);
    const digests = await Promise.all([
      ...files.map((selection) => this.digestOf(selection, true)),
      this.packagesUsedBy(dependence),
      ...names.map((selection) => this.digestOf(selection, false)),
      // By name, so that an ignored file counts too.
      ...[...docs, ...dependence.named.filter((path) => !isReadInPart(dependence, path))].map((path) =>
        this.idOf(path),
      ),
    ]);
    return hashOf(JSON.stringify([digests, dependence, more]));
  }

  private async packagesUsedBy(dependence: Dependence): Promise<string[]> {
    const { command, within, isRun } = dependence;
    const near = this.manifests().filter((path) => within === undefined || isWithin(folderOf(path), within));
    const manifests = unique([...near, ...dependence.named]).filter((path) => isReadInPart(dependence, path));
    return mapLimited(manifests, 8, async (path) => {
      const text = (await unlessUnreadable(textOf(this.tree, path))) ?? (await this.idOf(path));
      return path + partUsedBy(command, text, isRun);
    });
  }

  /** The same files, after the outputs have changed. */
  again(): this {
    this.digests.clear();
    return this;
  }

  async readerTest(dependence: Dependence): Promise<(path: string) => boolean> {
    const [files] = await this.selectionsOf(dependence);
    return (path) =>
      dependence.named.includes(path) || isReadInPart(dependence, path) || files.some(({ matches }) => matches(path));
  }

  /** As git would name the content, so that committing an edit changes nothing. */
  idOf(path: string): Promise<string> {
    return remember(this.ids, path, async () => {
      const entry = this.tree.entry(path);
      const bytes = entry && entry.id === undefined ? await unlessUnreadable(this.tree.read(path)) : undefined;
      const id = bytes ? createHash('sha1').update(`blob ${bytes.length}\0`).update(bytes).digest('hex') : entry?.id;
      return `${entry?.kind ?? 'none'} ${id ?? ''}${entry?.executable ? ' x' : ''}`;
    });
  }

  /** The files whose content counts, and those of which only the name does. */
  private async selectionsOf(dependence: Dependence): Promise<[Selection[], Selection[]]> {
    const { command, programs, named, within, isRun } = dependence;
    const isWhole = (path: string): boolean => !isReadInPart(dependence, path);
    const partly = String(!isWhole('package.json'));
    const rules = this.rules.filter(({ commands }) => commands.some((pattern) => startsLike(command, pattern)));
    const asked = await Promise.all(rules.map(({ files }) => selectionOfGlobs(files)));
    const own = ECOSYSTEMS.filter((ecosystem) => programs.some((program) => ecosystem.programs.test(program)));
    const byName = (pattern: RegExp): Selection => ({
      key: pattern.source,
      matches: (path) => pattern.test(nameOf(path)),
    });
    const manifests = own.map(({ files }): Selection => {
      const { key, matches } = byName(files);
      const isNear = (path: string): boolean => within === undefined || isWithin(folderOf(path), within);
      return {
        key: `${key} ${within ?? '/'} ${partly}`,
        matches: (path) => matches(path) && isNear(path) && isWhole(path),
      };
    });
    const files = [...asked, byName(ALWAYS_READ), ...manifests];
    const names = own.flatMap(({ listed }) => (listed ? [byName(listed)] : []));
    if (!isRun || rules.some(({ only }) => only)) return [files, names];

    const folders = named.filter((path) => this.tree.entry(path)?.kind === 'folder');
    files.push({ key: JSON.stringify(folders), matches: (path) => folders.some((folder) => isWithin(folder, path)) });
    if (programs.some((program) => READS_DOCS.test(program))) files.push({ key: 'all', matches: () => true });
    else if (!programs.every((program) => NO_BUILD.test(program))) {
      const mentioned = await this.mentionedNames();
      const isMentioned = (path: string): boolean => mentioned.has(nameOf(path)) || mentioned.has(extensionOf(path));
      const others = own.length === 0 ? [] : ECOSYSTEMS.slice(0, 4).filter((ecosystem) => !own.includes(ecosystem));
      const isOthers = (path: string): boolean => others.some((ecosystem) => ecosystem.files.test(nameOf(path)));
      files.push({
        key: `source ${partly} ${others.map((each) => each.files.source).join()}`,
        matches: (path) => (isSource(path) && !isOthers(path) && isWhole(path)) || isMentioned(path),
      });
    }
    return [files, names];
  }

  private digestOf({ key, matches }: Selection, withContent: boolean): Promise<string> {
    return remember(this.digests, key, async () => {
      const paths = this.paths().filter((path) => matches(path) && !this.outputs.has(path));
      return hashOf(JSON.stringify([paths, withContent && (await Promise.all(paths.map((path) => this.idOf(path))))]));
    });
  }
}

function isReadInPart({ isPackageCall = false }: Dependence, path: string): boolean {
  return isPackageCall && nameOf(path) === 'package.json';
}

export function hashOf(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 24);
}

/** `npm` and `npm test` match the commands that start with those words; `*` stands for any text. */
function startsLike(command: string, pattern: string): boolean {
  return new RegExp(`(?:^|[&|;] *)${pattern.split(/\*+/).map(escapeRegExp).join('.*')}(?:\\s|$)`).test(
    command.slice(0, 500),
  );
}

/** A glob without a folder matches in any. */
async function selectionOfGlobs(globs: string[]): Promise<Selection> {
  const matches = await globMatcher(globs.map((glob) => (glob.includes('/') ? glob : glob.replace(/^!?/, '$&**/'))));
  return { key: JSON.stringify(globs), matches };
}
