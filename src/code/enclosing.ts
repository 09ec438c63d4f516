// Which definition a line of source belongs to.
import type { Definition, SourceFacts } from './facts';

export function qualifiedName({ owner, name }: Definition): string {
  return owner === undefined ? name : `${owner}.${name}`;
}

/** The innermost function, shape or value around the lines. A class is too large to count, and what is inside a function is that function's. */
export function definitionAround(facts: SourceFacts | undefined, first: number, last = first): Definition | undefined {
  const isUnit = ({ kind, isLocal, isAbstract }: Definition): boolean =>
    !isLocal && (kind === 'function' || kind === 'method' || kind === 'variable' || (kind === 'field' && !isAbstract));
  const around = facts?.definitions.filter((each) => isUnit(each) && each.line <= first && last <= each.endLine) ?? [];
  return around.findLast(({ kind }) => kind === 'function' || kind === 'method') ?? around.at(-1);
}
