import { leadOf, sentenceAround } from '../../documents/context';
import { type CodeBlock, type CodeSpan, type Doc, headingsAbove } from '../../documents/doc';
import { gather, matchesOf } from '../../support/collections';
import type { Place } from '../stance';
import { isHeldIn } from './holders';
import { firstOfEach, inBlocks, inProse, inSpans } from './mentions';
import { defineNameRule, nameClaim, type NameClaim } from './name-rule';

const KEY_OR_VALUE =
  /^(["']?)(?:[\w-]+(?:\[\])?\.)*([A-Za-z_][\w-]{2,})\1(?: ?[:=] ?(?:["']([A-Za-z][\w-]{2,})["']|.*))?$/;
const FILE_NAME = /\.(?:[cm]?[jt]sx?|java|json|ya?ml|toml|txt|html|css|lock)$/;
const BLOCK_KEY = /(?:^\s*(?:- )?["']?|[{,] ?")([A-Za-z_][\w-]{2,})["']? ?[:=]/g;
const DATA = /^(?:json[c5]?|ya?ml|toml|ini|properties)$/;
const OTHER_TOOL = /^\s*"?(?:runs-on|steps|compilerOptions|(?:devD|d)ependencies|apiVersion|services)"?:/;
const ABOUT_STATES = /\b(?:stat(?:e|us)(?:e?s)?|phases?|stages?|modes?|transitions?|becomes?)\b/i;

export const configKey = defineNameRule({
  name: 'config-key',
  summary: 'A configuration key or a quoted state that the docs name is still in the code.',
  kindsOf: ({ isValue }) => (isValue ? ['config-key', 'state'] : ['config-key']),
  // serde can spell every field of a struct in another style.
  async mayBeBuilt({ key }, { tree }) {
    const field = key.replace(/-|(?<=[a-z])(?=[A-Z])/g, '_').toLowerCase();
    return field !== key && (await isHeldIn(tree, 'rename_all')) && isHeldIn(tree, field);
  },
  extract: (doc) => [
    ...inSpans(doc, (span) => namesInSpan(doc, span)),
    ...inBlocks(doc, keysInBlock),
    ...quotedStates(doc),
  ],
});

function namesInSpan(doc: Doc, span: CodeSpan): NameClaim[] {
  const [, quote, name, value] = (FILE_NAME.test(span.text) ? undefined : KEY_OR_VALUE.exec(span.text)) ?? [];
  if (name === undefined) return [];
  const key = nameClaim(span, name, span.text.search(/["']?(?: ?[:=]|$)/) - name.length);
  if (value !== undefined) return [key, { ...nameClaim(span, value), isValue: true }];
  return [quote || isAboutStates(doc, span) ? { ...key, isValue: true } : key];
}

function quotedStates(doc: Doc): NameClaim[] {
  return inProse(doc, 'stat', /(?<=["“'‘])[a-z][\w-]{2,40}(?=["”'’])/gi)
    .filter((place) => isAboutStates(doc, place))
    .map((place) => ({ ...nameClaim(place, place.text), isValue: true }));
}

function isAboutStates(doc: Doc, { passage, start, end }: Place): boolean {
  const { line } = passage;
  const { before, after } = sentenceAround(passage, start, end);
  return [before, after, leadOf(doc, passage), headingsAbove(doc, line)[0]?.text ?? ''].some((text) =>
    ABOUT_STATES.test(text),
  );
}

function keysInBlock({ language, lines }: CodeBlock): NameClaim[] {
  if (!DATA.test(language) || lines.some(({ text }) => OTHER_TOOL.test(text))) return [];
  return firstOfEach(
    gather(lines, (line) =>
      matchesOf(line.text, BLOCK_KEY).map(({ 0: whole, 1: name = '', index }) =>
        nameClaim(line, name, index + whole.indexOf(name)),
      ),
    ),
  );
}
