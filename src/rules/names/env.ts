import type { Span } from '../../documents/doc';
import { gather, matchesOf, unique } from '../../support/collections';
import { isAnyHeldIn } from './holders';
import { firstOfEach, inBlocks, inProse, inSpans } from './mentions';
import { defineNameRule, nameClaim, type NameClaim } from './name-rule';

const WITH_UNDERSCORE = /(?<![\w-])[A-Z][A-Z\d]*(?:_[A-Z\d]+)+(?![\w-]|\.\w)/g;
const IN_CODE =
  /(?<![\w-])[A-Z][A-Z\d]*(?:_[A-Z\d]+)+(?![\w-]|\.\w)|(?<=^|\$\{?|env\.|export )[A-Z][A-Z\d]{2,}(?=$|[=}])/g;
// These stay true of the system, whether or not our code reads them.
const SYSTEM =
  /^(?:PATH|HOME|USER|SHELL|PWD|TERM|LANG|EDITOR|TMPDIR|TEMP|NODE_(?:ENV|OPTIONS|PATH)|PYTHONPATH|GO(?:PATH|OS|ARCH|BIN)|JAVA_HOME|(?:GITHUB|GIT|XDG|LC|RUST|CARGO|NPM|AWS)_\w+|(?:OPENAI|ANTHROPIC)_API_KEY)$/;

const BINDERS = ['AutomaticEnv', 'SetEnvPrefix', 'envconfig', 'auto_envvar_prefix', 'with_prefix', 'BaseSettings'];

export const env = defineNameRule({
  name: 'env',
  summary: 'An environment variable that the docs name is still in the code.',
  kindsOf: () => ['env'],
  // A settings library builds the names from a prefix and its fields.
  async mayBeBuilt({ key }, { tree }) {
    const prefix = /^[A-Z\d]+_/.exec(key)?.[0];
    if (prefix !== undefined && (await isAnyHeldIn(tree, [`"${prefix}"`, `'${prefix}'`]))) return true;
    return (
      (await isAnyHeldIn(tree, BINDERS)) &&
      isAnyHeldIn(tree, unique([key, key.slice(prefix?.length)]).flatMap(fieldsFor))
    );
  },
  extract: (doc) =>
    [
      ...inSpans(doc, variablesIn),
      ...inProse(doc, '_', WITH_UNDERSCORE).map((span) => nameClaim(span, span.text)),
      ...inBlocks(doc, ({ lines }) => firstOfEach(gather(lines, variablesIn))),
    ].filter(({ key }) => !SYSTEM.test(key)),
});

export function isSystemVariable(name: string): boolean {
  return (
    SYSTEM.test(name) ||
    /^(?:CI|DEBUG|NO_COLOR|FORCE_COLOR|COLORTERM|(?:HTTPS?|NO|ALL)_PROXY|USER\w*|(?:LOCAL)?APPDATA|HOSTNAME|WSL\w+|OUT_DIR|TZ)$/.test(
      name,
    )
  );
}

function fieldsFor(variable: string): string[] {
  const words = variable.toLowerCase().split('_');
  const capitalised = words.map((word) => word.charAt(0).toUpperCase() + word.slice(1));
  return [...['_', '.', '-'].map((joint) => words.join(joint)), capitalised.join('')];
}

function variablesIn(span: Span): NameClaim[] {
  if (!/[A-Z]{2}/.test(span.text)) return [];
  return matchesOf(span.text, IN_CODE).map(({ 0: name, index }) => nameClaim(span, name, index));
}
