// The names under which this repository's programs are called.
import { filesNamed, perTree, textOf } from '../../snapshot/derived';
import type { Snapshot } from '../../snapshot/snapshot';
import { keysOf } from '../../support/json';
import { nameOf, withoutExtension } from '../../support/paths';
import { namesMatching } from '../names/languages';
import { allPackages } from './package-json';

const NAMES_BY_MANIFEST: Record<string, RegExp[]> = {
  'Cargo.toml': [/^name ?= ?"([\w-]+)"/gm],
  'pyproject.toml': [/^name ?= ?"([\w-]+)"|^"?([\w-]+)"? ?= ?"[\w.]+:\w+"/gm],
  'go.mod': [/^module \S{0,300}?([\w.-]{1,100})(?:\/v\d+)?$/gm],
};

export const PROGRAM_MANIFESTS = ['package.json', ...Object.keys(NAMES_BY_MANIFEST)];

/** Programs whose names say nothing else in prose. */
export const WELL_KNOWN =
  'git|gh|npm|npx|pnpm|yarn|bun|deno|node|tsc|pip3?|pipx|uv|poetry|python3?|pytest|cargo|rustc|rustup|docker(?:-compose)?|' +
  'kubectl|helm|terraform|aws|gcloud|curl|wget|brew|apt(?:-get)?|grep|sed|tar|rsync|ssh|mvn|gradle|jest|vitest|eslint|prettier';
const KNOWN_PROGRAM = new RegExp(
  `^(?:${WELL_KNOWN}|go|make|just|task|ls|cat|cd|echo|mkdir|rm|cp|mv|find|sort|tee|head|tail|touch|chmod|sudo|export|test|(?:ba)?sh)$`,
);

export function isWellKnown(program: string): boolean {
  return KNOWN_PROGRAM.test(program);
}

export const declaredPrograms = perTree(async (tree): Promise<Set<string>> => {
  const names = (await allPackages(tree)).flatMap(({ name = '', fields: { bin } }) =>
    bin === undefined ? [] : [nameOf(name), ...keysOf(bin)],
  );
  for (const [manifest, patterns] of Object.entries(NAMES_BY_MANIFEST)) {
    for (const path of filesNamed(tree, manifest))
      names.push(...namesMatching((await textOf(tree, path)) ?? '', patterns));
  }
  return new Set(names);
});

const scriptNames = perTree((tree): Set<string> => {
  const paths = [...tree.files].filter(
    ([path, { executable }]) => executable === true || /(?:^|\/)(?:bin|cmd|scripts)\//.test(path),
  );
  return new Set(paths.map(([path]) => /(?:^|\/)cmd\/([^/]+)\//.exec(path)?.[1] ?? withoutExtension(nameOf(path))));
});

/** `undefined` if the repository does not say what its programs are called. */
export async function isOwnProgram(tree: Snapshot, program: string): Promise<boolean | undefined> {
  const declared = await declaredPrograms(tree);
  if (declared.has(program)) return true;
  return scriptNames(tree).has(program) || declared.size === 0 ? undefined : false;
}
