// The strings of a configuration that is written as a script, which is never run.
import { labelOf, stringOf } from './expressions';
import { parse } from './parser';

/** Each with the key that it, or the list that it is in, is the value of. */
export async function keyedStringsIn(source: string): Promise<{ keys: string[]; value: string }[]> {
  const nodes = (await parse('typescript', source))?.root.all() ?? [];
  return nodes.flatMap((node) => {
    const value = node.type === 'string' && node.role !== 'key' ? stringOf(node) : undefined;
    return value === undefined ? [] : [{ keys: [labelOf(node).replace(/["']/g, '')], value }];
  });
}
