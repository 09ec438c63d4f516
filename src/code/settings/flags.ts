// The `--flags` of a program that reads its arguments by hand, or through a library that has no module here.
import { contentOf, isString, itemsOf, labelOf, recordOf, stringOf } from '../expressions';
import type { Setting } from '../facts';
import { tagsOf } from '../languages/go';
import type { ParsedFile } from '../languages/reader';
import type { SyntaxNode } from '../syntax';

const LONG_FLAG = /(?<![\w-])--[a-z][a-z\d]*(?:[-_][a-z\d]+)*(?![\w-])/gi;
// "--force", "--depth=", "-f, --force <how>"
const DECLARES = /^(?:-\w[,|/]? ?)?--[\w-]+(?:[,|/] ?--?\w[\w-]*)*(?:[=<[]\S*)?(?: (?:[<[]\S*|[A-Z_]+,?|--?\w\S*))*$/;
// A line of help: the flag, and after a gap what it does.
const HELP_LINE = /^\s*(?:-\w(?:[,|/] ?| +))?--[\w-]+(?:[=[ ][<[A-Z*]\S*)?\s{2,}\w/;
const PASSES_ON =
  /spawn|exec|subprocess|popen|system|\brun|Command|\b(?:git|npm|npx|docker|curl|cargo)|ARGS_|(?:^|\.)(?:push|append|extend|args?)$/i;
const OTHER_PROGRAM = /^(?:git|npm|npx|docker|curl|cargo|node|python3?|pip|go|gh)$/;

export function flagsIn({ nodes, placeOf }: ParsedFile): Setting[] {
  const mayName = ({ traits, type, role }: SyntaxNode): boolean =>
    traits.isString || type === 'field_declaration' || role === 'value';
  return nodes
    .filter(mayName)
    .flatMap((node) => namesAt(node).map((name): Setting => ({ name, kind: 'flag', line: placeOf(node).line })));
}

function namesAt(node: SyntaxNode): string[] {
  const flagsOf = (text: string): string[] => text.match(LONG_FLAG) ?? [];
  if (node.parent?.type === 'case_item' && node.role === 'value') return flagsOf(node.text);
  // go-flags
  if (node.field('tag')) return [tagsOf(node).get('long')].flatMap((name) => (name ? [`--${name}`] : []));
  if (!isString(node)) return [];
  const text = contentOf(node);
  if (!text.includes('--')) return isBareDeclaration(node) ? [`--${text}`] : [];
  if (text.length < 100 && DECLARES.test(text)) return isPassedOn(node) ? [] : flagsOf(text);
  return text
    .split(/\n|\\n/)
    .flatMap((line) =>
      HELP_LINE.test(line) || /^\s*usage:/i.test(line) ? flagsOf(line.replace(/(?<=\S)\s{2}.*/, '')) : [],
    );
}

function isPassedOn(string: SyntaxNode): boolean {
  const { parent } = string;
  if (parent?.type === 'command') return true;
  const label = labelOf(string);
  const isOption = /option|argument|flag/i.test(label.split('.').at(-1) ?? '');
  return (
    !isOption &&
    (PASSES_ON.test(label.replace(/(?:\bargs|argv)\.(?:includes|indexOf|contains)$/, '')) ||
      OTHER_PROGRAM.test(stringOf(itemsOf(parent)?.[0] ?? parent?.parts[0]) ?? ''))
  );
}

/** A name without its dashes: optionator's `{ option: "fix" }`, and the result of a function `name_long`. */
function isBareDeclaration(string: SyntaxNode): boolean {
  if (!/^[a-z][\w-]+$/.test(stringOf(string) ?? '')) return false;
  if (string.parent?.type === 'pair') return recordOf(string.parent.parent)?.entries.get('option') === string;
  return /^name_(?:long|negated)$/.test(
    string.closest(({ type }) => type === 'function_item')?.field('name')?.text ?? '',
  );
}
