// Whether a doc that names something says that this repository has it. The cues are English.
import { leadOf, leadOfBlock, sentenceAround } from '../documents/context';
import { type CodeBlock, type Doc, headingsAbove, type Passage } from '../documents/doc';
import { remember } from '../support/collections';

/**
 * - `asserts`: it is there.
 * - `illustrates`: it may be there, or be made up for an example.
 * - `disowns`: it is past, planned, optional, or the reader's to make.
 */
export type Stance = 'asserts' | 'illustrates' | 'disowns';

export interface Place {
  passage: Passage;
  start: number;
  end: number;
}

const PAST =
  /\b(?:removed|deleted|dropped|renamed|replace[ds]|superseded|retired|formerly|previously|originally|(?<!(?:is|are|be|been|,|§|\w{3}s) )used to|no longer|any ?more|deprecat\w+|obsolete|legacy|old(?:er)?|was|were|prior to|instead of|in favou?r of|migrat\w+|(?:before|until|up to) (?:v\d|version|\d+\.))/;
const FUTURE =
  /\b(?:planned|plan to|todo|tbd|proposed|future|not yet|coming soon|upcoming|eventually|would|to be (?:added|created|written|done))\b|^ ?\[ \]/;
const OTHER_TIME_SECTION =
  /\b(?:removed|deprecat\w+|migrat\w+|upgrad\w+|breaking|change ?log|history|release notes|what'?s new|recent changes|roadmap|planned|future|todo|proposals?|proposed|next steps|ideas|legacy)\b|^\[?v?\d+\.\d+/i;
const RETIRED =
  /\bthis (?:\w+ ){1,2}(?:was|is|has been) (?:now )?\**(?:removed|deprecated|archived|superseded|obsolete|outdated|out of date)|^[>*_ -]{0,5}status[*_]{0,2}: ?[*_"' ]{0,4}(?:superseded|deprecated|archived|obsolete|rejected|proposed|planned)/im;
const EXAMPLE =
  /\b(?:e\.g\b|eg\b|i\.e\b|for (?:example|instance)|examples?\b|such as|like\b|say\b|suppose|imagine|assum\w+|given\b|consider\b)/;

const FILLER = String.raw`(?:(?:an?|the|new|empty|own|local|simple|files?|folder|directory|script|module|named|called|at|as|§,?|and|or)[ :]+)*[(["']?$`;
const MAKES = new RegExp(
  String.raw`\b(?:creat|generat|add|mak|writ|produc|emit|output|scaffold|touch|sav|download|need|look\w* for|search\w* for)\w{0,4}[ :]+${FILLER}|` +
    String.raw`\b(?:creat|generat|writ|sav|stor|output|emit|cop[yi]|cach|log|install|download|export|extract|mov|renam|dump)\w{0,4}\b.{0,60}\b(?:to|into|as)[ :]+${FILLER}|` +
    String.raw`\b(?:created|generated|written|saved|cached|installed|named|called|new (?:file|folder|directory)) (?:in |at |under )?${FILLER}`,
);
const IS_MADE =
  /^[ ,)]*(?:(?:file|folder|directory) )?(?:\(?(?:is|are|will be|gets?|auto-?|automatically) ?)+ ?(?:created|generated|written)|^[ :(-]*(?:new|create|generated|optional|gitignored)\b(?! \w)/;
const READERS =
  /\b(?:your|their|my|(?:user|project|app|reader|consumer)'s)(?: (?!to |in |from |under )[\w'-]+){0,2} [(["']?$|\b(?:in|into|at|of|to|from|within|inside) (?:the root of )?(?:your|their|the user's|the target|each|a) (?:own |current )?(?:project|repo|app|code|home|work|root|site|plugin|package)/;
const OTHER_REPOSITORY =
  /\b(?:in|of|from|to) (?:the |our |a )?(?!this |main |git |same |the )\[?(?:§|[\w./-]+) ?(?:repo|repository)\b/;
const ABSENT = /\b(?:no|not|never|without|don't|avoid|unlike)(?: \w+){0,2} [(["']?$/;
const CONDITIONAL =
  /\b(?:if|when|unless|whether)\b.{0,60}\b(?:exists?|present|found|missing|absent|there(?: is|'s)|(?:you|it) ha(?:ve|s))\b|\boptional/;
const LEAD_MAKES = /\b(?:creat|generat|scaffold|produc|output|ignor|exclud|look\w* for|search)\w*\b(?: [\w']+){0,5} ?$/;

/** For the name of a function, a flag or the like. */
export function stanceOnName(doc: Doc, { passage, start, end }: Place): Stance {
  const { before, after } = sentenceAround(passage, start, end);
  return stanceOf(doc, passage.line, `${before}§${after}`, leadOf(doc, passage), before.length);
}

/** A path is more often than a name about some other project, or still to be made. */
export function stanceOnPath(doc: Doc, { passage, start, end }: Place): Stance {
  const { before, after } = sentenceAround(passage, start, end);
  const [sentence, lead] = [`${before}§${after}`, leadOf(doc, passage)];
  const isOthers =
    MAKES.test(before) ||
    IS_MADE.test(after) ||
    ABSENT.test(before) ||
    CONDITIONAL.test(sentence) ||
    OTHER_REPOSITORY.test(sentence);
  if (isOthers || LEAD_MAKES.test(lead) || [before, after, lead].some((text) => READERS.test(text))) return 'disowns';
  return stanceOf(doc, passage.line, sentence, lead, before.length);
}

export function stanceOnBlock(doc: Doc, block: CodeBlock): Stance {
  return stanceOf(doc, block.line, leadOfBlock(doc, block.line), '');
}

/** An upgrade guide's commands must still work, so of other times only the future counts. */
export function stanceOnCommands(doc: Doc, block: CodeBlock): Stance {
  const lead = leadOfBlock(doc, block.line);
  const isPlan = headingsAbove(doc, block.line).some(({ text }) =>
    /\b(?:roadmap|planned|future|proposals?|proposed)\b/i.test(text),
  );
  if (
    isPlan ||
    isRetired(doc) ||
    /\b(?:planned|not yet|coming soon|no longer|formerly|previously|used to be)\b/.test(lead)
  )
    return 'disowns';
  if (isAboutMarkup(doc, block.line)) return 'illustrates';
  return /\b(?:in|of|to|from|inside) your (?:own )?(?:project|app|package|plugin)/.test(lead) ||
    OTHER_REPOSITORY.test(lead)
    ? 'illustrates'
    : 'asserts';
}

/** Whether the block is introduced as something that the reader has or gets. */
export function isReadersBlock(doc: Doc, block: CodeBlock): boolean {
  return /\b(?:your?|creat\w+|generat\w+|scaffold\w*|produc\w+|output|typical|sample)\b/.test(
    leadOfBlock(doc, block.line),
  );
}

/** A section on code blocks or inline code shows what they look like. */
function isAboutMarkup(doc: Doc, line: number): boolean {
  return /\b(?:code (?:blocks?|spans?|fences?)|fenced|inline (?:code|commands?))\b/i.test(
    headingsAbove(doc, line)[0]?.text ?? '',
  );
}

const retirements = new WeakMap<Doc, boolean>();

/** Whether the doc opens by saying that it is out of date, or only a proposal. */
function isRetired(doc: Doc): boolean {
  return remember(retirements, doc, () => RETIRED.test([doc.frontMatter, ...doc.lines.slice(0, 25)].join('\n')));
}

/** `mark` is where in the sentence the thing is named. */
function stanceOf(doc: Doc, line: number, sentence: string, lead: string, mark = sentence.length): Stance {
  const isOtherTime = (text: string): boolean => PAST.test(text) || FUTURE.test(text);
  const sections = headingsAbove(doc, line);
  if (isOtherTime(sentence) || isOtherTime(lead) || /^(?:before|after)\W*$/.test(sentence.trim())) return 'disowns';
  if (isRetired(doc) || sections.some(({ text }) => OTHER_TIME_SECTION.test(text))) return 'disowns';
  return EXAMPLE.test(sentence.slice(0, mark)) ||
    EXAMPLE.test(lead) ||
    isAboutMarkup(doc, line) ||
    /\bexample/i.test(sections[0]?.text ?? '')
    ? 'illustrates'
    : 'asserts';
}
