// The `VERIFY:` commands that can be answered by reading. None is ever run: an issue's text may be anybody's.
import { mayHoldNames } from '../../code/roles';
import type { Snapshot } from '../../snapshot/snapshot';
import { isDefined } from '../../support/collections';
import { isWithin, joinInside } from '../../support/paths';
import { type Citation, linesOfFile } from '../evidence';

export interface Observation {
  isMet: boolean;
  evidence: Evidence[];
}

/** With a line, also the text that stands there. */
export type Evidence = Pick<Citation, 'file'> & Partial<Citation>;

const WORD = /"([^"$`\\]*)"|'([^']*)'|([^\s"'$`\\;&|<>()*?]{1,500})(?=\s|$)|(\S+)/g;

/** Understands `test -f`, `ls` and a `grep` for plain text, also after `!`. Any other command gives `undefined`. */
export async function observe(verification: string, tree: Snapshot): Promise<Observation | undefined> {
  const command = /^`([^`]+)`\.?$/.exec(verification)?.[1] ?? verification.replace(/`$/, '');
  const matches = [...command.matchAll(WORD)];
  if (matches.some((match) => match[4] !== undefined)) return undefined;
  const words = matches.map((match) => match[1] ?? match[2] ?? match[3] ?? '').filter((word) => word !== ']');
  const isNegated = words.slice(0, 2).includes('!');
  const [program = '', ...args] = words.filter((word) => word !== '!');
  const flags = args
    .filter((word) => word.startsWith('-'))
    .join('')
    .replaceAll('-', '');
  const operands = args.filter((word) => !word.startsWith('-'));
  let evidence: Evidence[] | undefined;
  if (/^(?:(?:test|\[) [efd]|ls [la]*)$/.test(`${program} ${flags}`) && operands.length === 1) {
    const file = joinInside('', operands[0] ?? '');
    evidence = file !== undefined && tree.entry(file) ? [{ file }] : [];
  } else if (/^(?:grep|rg) [qrRnlF]*$/.test(`${program} ${flags}`) && operands.length > 1) {
    const [text = '', ...places] = operands;
    // Any other word is a remark, such as "finds nothing", or a file that has moved.
    if (!places.every((place) => tree.entry(joinInside('', place) ?? '/'))) return undefined;
    if (flags.includes('F') || !/[\\^$*+?[\]{}|]/.test(text))
      evidence = await firstLineWith(tree, places, (line) => line.includes(text));
  }
  return evidence && { isMet: evidence.length > 0 !== isNegated, evidence };
}

/** Searches files and folders. */
export async function firstLineWith(
  tree: Snapshot,
  places: string[],
  test: (line: string, file: string, number: number) => boolean | Promise<boolean>,
): Promise<Evidence[]> {
  const folders = places.map((place) => joinInside('', place)).filter(isDefined);
  for (const file of tree.files.keys()) {
    if (!folders.includes(file) && !(mayHoldNames(file) && folders.some((folder) => isWithin(folder, file)))) continue;
    const lines = (await linesOfFile(tree, file)) ?? [];
    for (const [at, line] of lines.entries()) {
      const answer = test(line, file, at + 1);
      if (answer !== false && (await answer)) return [{ file, line: at + 1, quote: line.trim().slice(0, 200) }];
    }
  }
  return [];
}
