// The oldest version of a runtime that the manifests accept.
import { textOf } from '../../snapshot/derived';
import type { Snapshot } from '../../snapshot/snapshot';
import { childOf, upwardsFrom } from '../../support/paths';

export type Runtime = 'node' | 'npm' | 'pnpm' | 'yarn' | 'bun' | 'python' | 'go' | 'rust' | 'java' | 'ruby' | 'php';

export interface Requirement {
  path: string;
  /** As the manifest writes it. */
  range: string;
  /** Major, minor and patch, as far as they are given. */
  oldest: number[];
  /** It is the version that the project works with, and not the oldest that it accepts. */
  isPin: boolean;
}

const engine = (name: string): Record<string, RegExp> => ({
  'package.json': new RegExp(String.raw`"engines"\s*:\s*\{[^}]{0,500}?"${name}"\s*:\s*"([^"]+)"`),
});

const FIELDS: Record<Runtime, Record<string, RegExp>> = {
  node: engine('node'),
  npm: engine('npm'),
  pnpm: engine('pnpm'),
  yarn: engine('yarn'),
  bun: engine('bun'),
  python: {
    'pyproject.toml': /^(?:requires-python|python) ?= ?["']([^"'\n]+)/m,
    'setup.py': /\bpython_requires ?= ?["']([^"'\n]+)/,
    'setup.cfg': /^python_requires ?= ?(.+)/m,
  },
  go: { 'go.mod': /^go ([\d.]+)/m },
  rust: { 'Cargo.toml': /^rust-version ?= ?["']([\d.]+)/m },
  java: { 'pom.xml': /<(?:maven\.compiler\.(?:release|source)|java\.version)>(?:1\.)?(\d+)</ },
  ruby: { Gemfile: /^ruby ["']([^"'\n]+)/m },
  php: { 'composer.json': /"php"\s*:\s*"([^"]+)"/ },
};

const OWN_PINS: Partial<Record<Runtime, Record<string, RegExp>>> = {
  node: { '.nvmrc': /^v?(\d+)/, '.node-version': /^v?(\d+)/ },
  python: { '.python-version': /^(\d+\.\d+)/ },
  ruby: { '.ruby-version': /^(?:ruby-)?(\d+\.\d+)/ },
  rust: {
    'rust-toolchain.toml': /^channel ?= ?["'](\d+\.\d+)/m,
    'rust-toolchain': /^(?:channel ?= ?["'])?(\d+\.\d+)/m,
  },
  java: { '.java-version': /^(?:1\.)?(\d+)/ },
};

/** Corepack's, Volta's, asdf's and mise's, after the runtime's own. Only the digits that make a release count. */
function pinsOf(runtime: Runtime): Record<string, RegExp> {
  const name = { node: 'node(?:js)?', go: 'go(?:lang)?' }[runtime as string] ?? runtime;
  const release = /^(?:python|go|rust|ruby|php|bun)$/.test(runtime) ? String.raw`(\d+\.\d+)` : String.raw`(\d+)`;
  const inMise = new RegExp(`^${name} ?= ?["']${release}`, 'm');
  return {
    ...OWN_PINS[runtime],
    'package.json': new RegExp(
      String.raw`"(?:packageManager"\s*:\s*"${name}@|volta"\s*:\s*\{[^}]{0,200}?"${name}"\s*:\s*")${release}`,
    ),
    '.tool-versions': new RegExp(`^${name} +${release}`, 'm'),
    'mise.toml': inMise,
    '.mise.toml': inMise,
  };
}

export function manifestsOf(runtime: Runtime): string[] {
  return Object.keys({ ...FIELDS[runtime], ...pinsOf(runtime) });
}

/** From the manifests in `folder` and above it, nearest first. */
export async function requirementsOf(tree: Snapshot, folder: string, runtime: Runtime): Promise<Requirement[]> {
  const requirements: Requirement[] = [];
  for (const place of upwardsFrom(folder)) {
    const fields = Object.entries(FIELDS[runtime]);
    for (const [at, [name, field]] of [...fields, ...Object.entries(pinsOf(runtime))].entries()) {
      const isPin = at >= fields.length;
      const path = childOf(place, name);
      const text = (await textOf(tree, path)) ?? '';
      // A private package around the docs is the site that shows them.
      const range = place !== '' && /"private": ?true/.test(text) ? undefined : field.exec(text)?.[1];
      const oldest = range === undefined ? undefined : await oldestIn(range);
      // A pinned version counts only where no manifest gives a range.
      if (isPin && requirements.length > 0) continue;
      if (range !== undefined && oldest)
        requirements.push({ path, range, oldest: isPin ? range.split('.').map(Number) : oldest, isPin });
    }
  }
  return requirements;
}

async function oldestIn(range: string): Promise<number[] | undefined> {
  const { minVersion, validRange } = await import('semver');
  // Python's, Ruby's and Composer's ranges, in npm's words.
  const npmRange = range
    .replace(/!=\s*[\d.*]+/g, '')
    .replace(/~[=>]/g, '>=')
    .replace(/==+/g, '')
    .replace(/\|+/g, '||')
    .replaceAll(',', ' ');
  const oldest = validRange(npmRange) === null ? null : minVersion(npmRange);
  return oldest && oldest.major + oldest.minor > 0 ? [oldest.major, oldest.minor, oldest.patch] : undefined;
}
