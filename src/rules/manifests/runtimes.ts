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
}

const engine = (name: string): Record<string, RegExp> => ({
  'package.json': new RegExp(String.raw`"engines"\s*:\s*\{[^}]{0,500}?"${name}"\s*:\s*"([^"]+)"`),
});

const FIELDS: Record<Runtime, Record<string, RegExp>> = {
  node: { ...engine('node'), '.nvmrc': /^v?(\d+)/, '.node-version': /^v?(\d+)/ },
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

export function manifestsOf(runtime: Runtime): string[] {
  return Object.keys(FIELDS[runtime]);
}

/** From the manifests in `folder` and above it, nearest first. */
export async function requirementsOf(tree: Snapshot, folder: string, runtime: Runtime): Promise<Requirement[]> {
  const requirements: Requirement[] = [];
  for (const place of upwardsFrom(folder)) {
    for (const [name, field] of Object.entries(FIELDS[runtime])) {
      const path = childOf(place, name);
      const text = (await textOf(tree, path)) ?? '';
      // A private package around the docs is the site that shows them.
      const range = place !== '' && /"private": ?true/.test(text) ? undefined : field.exec(text)?.[1];
      const oldest = range === undefined ? undefined : await oldestIn(range);
      // A pinned version counts only where no manifest gives a range.
      if (name.startsWith('.') && requirements.length > 0) continue;
      if (range !== undefined && oldest) requirements.push({ path, range, oldest });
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
