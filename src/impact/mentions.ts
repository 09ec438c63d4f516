// Finds names in a doc's text, line by line. Parsing every doc would take longer than an agent's edit.
import { holdsWhole, isDistinctive } from '../code/tokens';
import { groupBy, matchesOf } from '../support/collections';
import { nameOf } from '../support/paths';
import type { CodeName } from './names';

/** Where in the doc it stands. `code`: in backticks. `example`: in a code block. */
export type MentionPlace = 'heading' | 'code' | 'prose' | 'example';

export interface Mention {
  name: CodeName;
  line: number;
  place: MentionPlace;
}

const WORD = /(?<![\w$-])(?:--)?[A-Za-z_$][\w$]*(?:-\w+)*/g;
const FENCE = /^[\s>]*(?:[-*] )?(?:```|~~~)(?!.*```)/;
const HEADING = /^#{1,6} /;

/** Gives a function that finds these names. Heading lines of other formats than Markdown are not told from prose. */
export function mentionFinder(names: CodeName[]): (text: string) => Mention[] {
  const byWord = groupBy(names, (name) => searchWordOf(name));
  const few = byWord.size <= 50 ? [...byWord.keys()] : undefined;
  return (text) => {
    const present = few?.filter((word) => text.includes(word));
    if (present?.length === 0) return [];
    const mentions: Mention[] = [];
    let isInBlock = false;
    for (const [at, line] of text.split('\n').entries()) {
      if (FENCE.test(line)) isInBlock = !isInBlock;
      if (present && !present.some((word) => line.includes(word))) continue;
      for (const { 0: word, index } of matchesOf(line.slice(0, 5000), WORD)) {
        for (const name of byWord.get(word) ?? []) {
          const [left, right] = [line.slice(0, index), line.slice(index + word.length)];
          const isCode =
            isInBlock || left.replaceAll('``', '`').split('`').length % 2 === 0 || /<code>[^<]*$/.test(left);
          const isHeading = !isInBlock && HEADING.test(line);
          if (!isMeant(name, { left, right, line, text, isCode, isInBlock, isHeading })) continue;
          const place = isInBlock ? 'example' : isHeading ? 'heading' : isCode ? 'code' : 'prose';
          mentions.push({ name, line: at + 1, place });
        }
      }
    }
    return mentions;
  };
}

/** Of a file or a dotted key, one word that every mention has. */
function searchWordOf({ kind, name }: CodeName): string {
  const words = (kind === 'file' ? nameOf(name) : name).match(WORD) ?? [name];
  return (kind === 'file' ? words[0] : words.at(-1)) ?? name;
}

interface Surroundings {
  left: string;
  right: string;
  line: string;
  /** The whole doc. */
  text: string;
  isCode: boolean;
  isInBlock: boolean;
  isHeading: boolean;
}

function isMeant({ name, kind, owner, isPrivate, path }: CodeName, around: Surroundings): boolean {
  const { left, right, line, text, isCode, isInBlock, isHeading } = around;
  if (kind === 'file') {
    const written =
      (left
        .slice(-200)
        .split(/[^\w./-]/)
        .at(-1) ?? '') + line.slice(left.length).replace(/[^\w./-].*|\.$/, '');
    const bare = written.replace(/\.$/, '').replace(/^(?:\.{0,2}\/)+/, '');
    return (
      /[./]/.test(bare) &&
      (bare === name || bare.endsWith(`/${name}`) || (bare.includes('/') && name.endsWith(`/${bare}`)))
    );
  }
  if (!line.includes(name)) return false;
  // `tool sync` or `$ tool remote add`, and not a sentence that has the word.
  if (kind === 'command')
    return (
      (isCode && /(?:^\s*(?:\$ )?|`)[a-z./][\w./-]*(?: [a-z][\w-]*){0,2} $/.test(left) && /^(?:$|[\s`])/.test(right)) ||
      (!isInBlock && left.endsWith('`') && /^` (?:sub)?command/.test(right))
    );
  const isCall = right.startsWith('(');
  const isAlone = !isInBlock && left.endsWith('`') && /^(?:\([^`]*\))?`/.test(right);
  const isTelling = isDistinctive(name) || /^[A-Z]{4,}$|\w[-.]\w/.test(name);
  if (kind !== 'definition') return isTelling ? isCode || isDistinctive(name) : isAlone;
  if (owner !== undefined && left.endsWith(`${owner}.`)) return true;
  if (owner !== undefined && !isDistinctive(name) && /\b[A-Z]\w*\.$/.test(left.slice(-80))) return false;
  // Many classes have a `run`, and a doc that means this one also names the class or the file.
  const isAboutIt = (): boolean => (owner !== undefined && holdsWhole(text, owner)) || text.includes(nameOf(path));
  if (isTelling) return owner === undefined || isCode || isHeading || isCall;
  const isOwnHeading = isHeading && (isCall || (/^#+ $/.test(left) && right.trim() === '' && /^[a-z]/.test(name)));
  if (owner !== undefined) return (isAlone || isOwnHeading || (isCode && isCall && left.endsWith('.'))) && isAboutIt();
  return isAlone || isOwnHeading || (isCall && !isPrivate && !left.endsWith('.') && (isCode || right.startsWith('()')));
}
