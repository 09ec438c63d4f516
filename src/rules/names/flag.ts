import { sentenceAround } from '../../documents/context';
import type { CodeBlock, Span } from '../../documents/doc';
import { gather, matchesOf } from '../../support/collections';
import { nameOf, withoutExtension } from '../../support/paths';
import { isOwnProgram, isWellKnown, WELL_KNOWN } from '../manifests/programs';
import type { Place } from '../stance';
import { firstOfEach, inBlocks, inProse, inSpans } from './mentions';
import { defineNameRule, nameClaim, type NameClaim } from './name-rule';

const FLAG = /(?<![\w-])--[a-z][a-zA-Z\d]*(?:[-_][a-zA-Z\d]+)*(?![\w-])/g;
const NAMES_PROGRAM = new RegExp(`(?<![\\w./-])(?:${WELL_KNOWN})(?![\\w/-]|\\.\\w)`, 'i');
// What only starts the program that takes the flags.
const LAUNCHER =
  /^(?:[$%>] +|\w+=\S* +|(?:sudo|time|env|exec|npx|bunx|uvx|(?:pnpm|yarn|npm) (?:exec|dlx)|(?:uv|poetry|pipx) run)(?: -\S+)* +)*/;
const RUNS_OWN_CODE =
  /^(?:(?:npm|cargo) [^\n]*? --|(?:node|tsx|deno run|bun|python3?|bash|sh|go run|java -jar)(?: -m)? [^\s-]\S*|(?:pnpm|yarn|bun) run \S+) /;
const RUNS_A_TOOL = /^(?:npm|pnpm|yarn|bun|cargo)(?: run)? (?:test|lint|format|bench|clippy|fmt)\b/;
const SHELL_OR_TEXT = /^(?:|te?xt|plain(?:text)?|(?:ba|z)?sh|shell(?:-?session)?|console|terminal|powershell)$/;

export const flag = defineNameRule({
  name: 'flag',
  summary: "One of this project's `--flags` that the docs name is still in the code.",
  kindsOf: () => ['flag'],
  sources: (name) => (name.startsWith('--no-') ? [name, `--${name.slice(5)}`] : [name]),
  extract: (doc) => [
    ...inSpans(doc, (span) => flagsIn(span).map((claim) => withProgramOfSentence(claim, span))),
    ...inProse(doc, '--', FLAG).map((place) => withProgramOfSentence(nameClaim(place, place.text), place)),
    ...inBlocks(doc, flagsInBlock),
  ],
  async isOurs({ key, program }, { tree }) {
    // Argument parsers supply these by themselves.
    if (key === '--help' || key === '--version') return false;
    if (program === undefined) return true;
    return (await isOwnProgram(tree, program)) ?? !isWellKnown(program);
  },
});

function flagsInBlock({ language, lines }: CodeBlock): NameClaim[] {
  if (!SHELL_OR_TEXT.test(language)) return [];
  let continued = '';
  return firstOfEach(
    gather(lines, (line) => {
      const claims = /^\s*#/.test(line.text) || line.text.length > 1000 ? [] : flagsIn(line, continued);
      continued = line.text.endsWith('\\') ? continued || line.text : '';
      return claims;
    }),
  );
}

/** `continued` is the line that began the command, if this is a later one. */
function flagsIn(span: Span, continued = ''): NameClaim[] {
  if (!span.text.includes('--')) return [];
  return matchesOf(span.text, FLAG).map(({ 0: name, index }) => {
    const command = `${continued} ${span.text.slice(0, index)}`.split(/ \| |&&|\|\||;|\$\(/).at(-1) ?? '';
    const program = programOf(command.trimStart());
    return { ...nameClaim(span, name, index), ...(program !== undefined && { program }) };
  });
}

/** `undefined` if the flag stands alone, or goes to a script of the repository. */
function programOf(command: string): string | undefined {
  const rest = command.replace(LAUNCHER, '');
  const word = /^[\w@.][^\s:]*(?= )/.exec(rest)?.[0];
  if (word === undefined || word.startsWith('./') || (RUNS_OWN_CODE.test(rest) && !RUNS_A_TOOL.test(rest)))
    return undefined;
  return withoutExtension(nameOf(word.replace(/(?<=.)@.*/, '')));
}

/** "Pass `--force` to `git push`". */
function withProgramOfSentence(claim: NameClaim, { passage, start, end }: Place): NameClaim {
  if (claim.program !== undefined) return claim;
  const { before, after } = sentenceAround(passage, start, end);
  const near = passage.text.slice(Math.max(0, start - before.length - 20), end + after.length + 20);
  const program = NAMES_PROGRAM.exec(near)?.[0].toLowerCase();
  return program === undefined ? claim : { ...claim, program };
}
