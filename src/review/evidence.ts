// What an agent quotes is held against the file that it names.
import * as v from 'valibot';
import { perTree, textOf } from '../snapshot/derived';
import { type Snapshot, unlessUnreadable } from '../snapshot/snapshot';
import { splitLines } from '../support/encoding';
import { plural } from '../support/words';

export const citationSchema = v.object({
  file: v.string(),
  line: v.pipe(v.number(), v.integer()),
  quote: v.string(),
});

export type Citation = v.InferOutput<typeof citationSchema>;

export const QUOTING_RULE =
  'A quote is text copied exactly from the file, starting on the line that you cite, without the line number or the ' +
  'mark before it. Each one is checked against the file, and what rests on a quote that is not there is thrown away.';

const MOST_QUOTED_LINES = 40;
// A brace or an `x` stands on almost any line, and so proves nothing.
const FEWEST_LETTERS = 3;

/** The lines of a file that git lists. An ignored file, such as `.env`, is never read. */
export const linesOfFile = perTree(async (tree, path): Promise<string[] | undefined> => {
  const text = tree.files.get(path)?.kind === 'file' ? await unlessUnreadable(textOf(tree, path)) : undefined;
  return text === undefined ? undefined : splitLines(text);
});

/** Why the citation is no evidence; `undefined` if it is. White space may differ. */
export async function faultOf(tree: Snapshot, { file, line, quote }: Citation): Promise<string | undefined> {
  const lines = await linesOfFile(tree, file);
  if (!lines) return 'there is no such file';
  if (line < 1 || line > lines.length) return `the file has ${plural(lines.length, 'line')}`;
  const squeeze = (text: string): string => text.replace(/\s+/g, ' ').trim();
  const [wanted, first] = [squeeze(quote), squeeze(lines[line - 1] ?? '')];
  if ((wanted.match(/[\p{L}\d]/gu)?.length ?? 0) < FEWEST_LETTERS && (wanted === '' || wanted !== first))
    return 'the quote is too short to prove anything';
  const at = squeeze(lines.slice(line - 1, line - 1 + MOST_QUOTED_LINES).join('\n')).indexOf(wanted);
  return at !== -1 && at < first.length ? undefined : 'the quote is not on that line';
}
