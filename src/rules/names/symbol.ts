import type { CodeBlock, CodeSpan, Doc } from '../../documents/doc';
import { matchesOf, once } from '../../support/collections';
import { sentenceOf } from '../stance';
import { isAnyHeldIn, isHeldIn } from './holders';
import { namesMatching } from './languages';
import { firstOfEach, inBlocks, inProse, inSpans } from './mentions';
import { defineNameRule, nameClaim, type NameClaim } from './name-rule';

const REFERENCE =
  /^(?:new |await |class |def |func |fn |function |type |[@&*.#<])?((?:[\w$]+(?:\(\))?(?:\.|::|#|->))*[A-Za-z_$][\w$]*)(?:!?\(.*|!|<.*>|\[\]| ?\/?>)?$/;
const FILE_NAME = /\.(?:[cm]?[jt]sx?|py|go|rs|java|sh|md|json|ya?ml|toml|txt|html|css)$/;
const CALL = /(?<![\w$])[A-Za-z_][\w$]{0,60}(?=\()/g;
// `parse(` is in any example; `parseConfig(` says whose it is.
const DISTINCTIVE = /[a-z\d][A-Z_]\w/;
const CODE = /^(?:[cm]?[jt]sx?|javascript|typescript|py(?:thon3?|con)?|go(?:lang)?|rust|rs|java|kotlin)$/;
const OWN_NAMES = [
  /\b(?:function\*?|class|def|func|fn|const|let|var|interface|type|struct) +([\w$]+)/g,
  /(?<![\w$])([\w$]{1,60}) ?(?:[:=] ?(?:async )?(?:function|\()|\([^()\n]{0,100}\) ?\{)/g,
];
const OTHERS = /(?:(?<!it|that|let|here)'s|browser|built-in|native|standard|global) $/;
const NO_CODE =
  /^ (?:folder|directory|branch|database|script|target|command|task|job|tag|label|user|role|mode|stage|environment|package|file|prefix|scope)/;
const FOREIGN_ROOT =
  /^(?:console|process|window|document|fs|os|sys|path|Math|JSON|Object|Array|Promise|std|fmt|_|lodash|pathlib|http|context)(?:\.|::)/;

export const symbol = defineNameRule({
  name: 'symbol',
  summary: 'A function, class, type or constant that the docs name is still in the code.',
  kindsOf: () => ['symbol'],
  // Lombok writes a field's accessors.
  async mayBeBuilt({ key }, { tree }) {
    const field = /^(?:get|set|is)([A-Z]\w*)/.exec(key)?.[1]?.replace(/^./, (letter) => letter.toLowerCase());
    if (field === undefined) return false;
    const [hasField, hasLombok] = await Promise.all([
      isHeldIn(tree, field),
      isAnyHeldIn(tree, ['@Getter', '@Setter', '@Data']),
    ]);
    return hasField && hasLombok;
  },
  extract(doc) {
    const own = once(() => namesDefinedBy(doc));
    return [
      ...inSpans(doc, namesInSpan),
      ...inProse(doc, '(', /(?<![\w$])(?:[A-Za-z_]\w{2,60}(?=\(\))|[a-z]{1,30}[A-Z_]\w{1,40}(?=\((?!s\))))/g).map(
        (span) => nameClaim(span, span.text),
      ),
      ...inBlocks(doc, callsIn).filter(({ key }) => !own().has(key)),
    ];
  },
});

/** Of `Client.send()`, both names. */
function namesInSpan(span: CodeSpan): NameClaim[] {
  const chain = FILE_NAME.test(span.text) ? undefined : REFERENCE.exec(span.text)?.[1];
  if (chain === undefined || FOREIGN_ROOT.test(chain))
    return /^[a-z]+(?:-\w+)+\(\)$/.test(span.text) ? [nameClaim(span, span.text.slice(0, -2))] : [];
  const { before, after } = /^[a-z]+(?:\(\))?$/.test(span.text) ? sentenceOf(span) : { before: '', after: '' };
  // A plain word is as often a folder, a branch or somebody else's function.
  if (OTHERS.test(before) || (!span.text.includes('(') && (NO_CODE.test(after) || /§,? (?:and |or )?$/.test(before))))
    return [];
  const start = span.text.indexOf(chain);
  return matchesOf(chain, /[\w$]{3,}/g)
    .filter(({ 0: name, index }) => index + name.length === chain.length || /^[A-Z]/.test(name))
    .map(({ 0: name, index }) => nameClaim(span, name, start + index));
}

function callsIn({ language, lines }: CodeBlock): NameClaim[] {
  if (!CODE.test(language)) return [];
  return firstOfEach(
    lines
      .filter(({ text }) => text.includes('(') && !/^\s*(?:\/\/|#|\*)/.test(text))
      .flatMap((line) =>
        matchesOf(line.text, CALL)
          .filter(
            ({ 0: name, index }) =>
              DISTINCTIVE.test(name) && !isForeign(name, line.text.slice(Math.max(0, index - 20), index)),
          )
          .map(({ 0: name, index }) => nameClaim(line, name, index)),
      ),
  );
}

function isForeign(name: string, before: string): boolean {
  const owner = /(?<!\w)\w+(?:\.|::)$/.exec(before)?.[0];
  return owner !== undefined && (FOREIGN_ROOT.test(owner) || name in Array.prototype || name in String.prototype);
}

/** What the examples define or import for themselves. An import of ours is the `import` rule's. */
function namesDefinedBy({ codeBlocks }: Doc): Set<string> {
  const lines = codeBlocks
    .filter(({ language }) => CODE.test(language))
    .flatMap((block) => block.lines.map(({ text }) => text));
  const imports = lines.filter((text) => /\b(?:import|require|use)\b/.test(text)).join('\n');
  return new Set([...namesMatching(lines.join('\n'), OWN_NAMES), ...(imports.match(/[\w$]+/g) ?? [])]);
}
