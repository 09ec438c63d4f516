// Most edits change only the inside of a function. The old facts show that, and the new text need not be parsed.
import { definitionAround } from '../code/enclosing';
import type { Definition, SourceFacts } from '../code/facts';
import type { Stretch } from '../documents/line-map';
import { unique } from '../support/collections';

const withoutLayout = (text: string): string => text.replace(/[\s,;()'"`]/g, '');
const depthOf = (text: string): number => text.split(/[([{]/).length - text.split(/[)\]}]/).length;

/** The functions that the stretches lie in. `undefined` if one may change more than a body, or only the layout. */
export function bodiesEditedIn(
  facts: SourceFacts,
  stretches: Stretch[],
  oldCode: string[],
  newCode: string[],
): Definition[] | undefined {
  if (facts.hasErrors || facts.commands.length > 0) return undefined;
  const edited: Definition[] = [];
  const texts = stretches.map(({ oldStart, oldEnd, newStart, newEnd }) => ({
    oldStart,
    oldEnd,
    removed: oldCode.slice(oldStart, oldEnd).join(''),
    added: newCode.slice(newStart, newEnd).join(''),
  }));
  for (const { oldStart, oldEnd, removed, added } of texts.filter((each) => each.removed + each.added !== '')) {
    // The lines above and below the stretch are the function's too.
    const unit = definitionAround(facts, oldStart, oldEnd + 1);
    if (!unit?.parameters || unit.parameters.some(({ keys }) => keys)) return undefined;
    const isPastHead = withoutLayout(oldCode.slice(unit.line - 1, oldStart).join('')).includes(
      withoutLayout(unit.signature),
    );
    const isChanged = ({ line }: { line: number }): boolean => oldStart < line && line <= oldEnd;
    const mayDeclare =
      facts.definitions.some(
        (each) =>
          !each.isLocal && each !== unit && unit.line < each.line && each.line <= oldEnd && oldStart <= each.endLine,
      ) ||
      facts.settings.some(
        (each) => isChanged(each) || (each.value !== undefined && unit.line <= each.line && each.line <= oldEnd),
      );
    const isSubstantial = withoutLayout(removed) !== withoutLayout(added) && depthOf(removed) === depthOf(added);
    if (!isPastHead || mayDeclare || !isSubstantial) return undefined;
    edited.push(unit);
  }
  return unique(edited);
}
