// https://docs.docker.com/reference/cli/docker/compose/, https://docs.docker.com/reference/cli/docker/buildx/build/
import { textOf } from '../../snapshot/derived';
import type { Snapshot } from '../../snapshot/snapshot';
import { childOf, joinInside, upwardsFrom } from '../../support/paths';
import { tableAt, yamlIn } from '../manifests/data';
import { broken, holds, unknown, type Verdict } from '../claim';
import { type Argv, isPlaceholder, readOptions, VARIABLE } from '../call';
import { resolveFile } from './named-file';
import type { Tool } from './tool';

const COMPOSE_OPTIONS = [
  '-f',
  '--file',
  '-p',
  '--project-name',
  '--profile',
  '--env-file',
  '--project-directory',
  '--progress',
];
const VERB_OPTIONS =
  '-e --env -u --user -w --workdir -v --volume -p --publish --name --entrypoint --tail -n --since --scale -t --timeout --build-arg --pull --exit-code-from --index -l --label --wait-timeout -s --signal --attach'.split(
    ' ',
  );
const BUILD_OPTIONS =
  '-f --file -t --tag --target --build-arg --platform --label --secret --ssh -o --output --cache-from --cache-to --network --progress --builder'.split(
    ' ',
  );

function composeArgs([program, ...args]: Argv): Argv | undefined {
  return program === 'docker-compose'
    ? args
    : /^(?:docker|podman)$/.test(program ?? '') && args[0] === 'compose'
      ? args.slice(1)
      : undefined;
}

function buildArgs(argv: Argv): Argv | undefined {
  return /^(?:docker|podman) (?:buildx |image )?build /.test(argv.join(' '))
    ? argv.slice(argv.indexOf('build') + 1)
    : undefined;
}

export const docker: Tool = {
  handles: ({ argv }) => (composeArgs(argv) ?? buildArgs(argv)) !== undefined,
  watches: ({ argv }) => ({
    stems: composeArgs(argv) ? ['*.yml', '*.yaml'] : ['dockerfile', 'containerfile', '*.dockerfile'],
  }),
  resolve({ argv }, tree, folder) {
    const args = composeArgs(argv);
    return args ? resolveCompose(args, tree, folder) : resolveBuild(buildArgs(argv) ?? [], tree, folder);
  },
};

async function resolveCompose(args: Argv, tree: Snapshot, folder: string): Promise<Verdict | undefined> {
  const options = readOptions(args, COMPOSE_OPTIONS, 1);
  const named = options.values('-f', '--file');
  for (const file of named) {
    const verdict = await resolveFile(file, tree, folder);
    if (verdict?.state !== 'holds') return verdict;
  }
  const defaults = upwardsFrom(folder).map((place) =>
    tree
      .children(place)
      .flatMap((name) => (/^(?:docker-)?compose(?:\.override)?\.ya?ml$/.test(name) ? [childOf(place, name)] : [])),
  );
  const files =
    named.length > 0 ? named.map((file) => joinInside(folder, file) ?? '') : defaults.find((found) => found.length > 0);
  const [verb = ''] = options.operands;
  if (!files) return undefined;
  if (!/^(?:up|run|exec|logs|build|start|stop|restart|pull|kill|rm|ps|create)$/.test(verb)) return holds();
  // After the service, `run` and `exec` take the command to run in it.
  const isRun = verb === 'run' || verb === 'exec';
  const valued = isRun
    ? VERB_OPTIONS.filter((option) => option !== '-t')
    : VERB_OPTIONS.filter((option) => !/^-[vs]$/.test(option));
  const services = readOptions(args.slice(args.indexOf(verb) + 1), valued, isRun ? 1 : Infinity).operands;
  const projects = await Promise.all(files.map((file) => yamlIn(tree, file)));
  const offered = projects.flatMap((project) => Object.keys(tableAt(project, 'services')));
  const wanted = services.find(
    (name) => !offered.includes(name) && !isPlaceholder(name) && !/^\[|^\d+$|service/.test(name),
  );
  if (wanted === undefined) return holds();
  if (offered.length === 0 || projects.some((project) => project?.include)) return unknown();
  return broken(`${files[0] ?? ''} has no service "${wanted}"`, { about: files[0], choice: { wanted, offered } });
}

async function resolveBuild(args: Argv, tree: Snapshot, folder: string): Promise<Verdict | undefined> {
  const options = readOptions(args, BUILD_OPTIONS);
  const context = options.operands.at(-1) ?? VARIABLE;
  if (context === VARIABLE || context === '-') return unknown();
  const usual = tree.entry(joinInside(folder, `${context}/Containerfile`) ?? '/') ? 'Containerfile' : 'Dockerfile';
  const file = options.values('-f', '--file')[0] ?? `${context}/${usual}`;
  const verdict = await resolveFile(file, tree, folder);
  const [wanted] = options.values('--target');
  if (verdict?.state !== 'holds' || wanted === undefined || isPlaceholder(wanted)) return verdict;
  const path = joinInside(folder, file) ?? '';
  const stages = ((await textOf(tree, path)) ?? '').matchAll(/^FROM .* AS +(\S+)/gim);
  const offered = [...stages].map(([, stage = '']) => stage.toLowerCase());
  return offered.includes(wanted.toLowerCase())
    ? holds()
    : broken(`${path} has no stage "${wanted}"`, { about: path, choice: { wanted, offered } });
}
