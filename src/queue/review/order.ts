// The order in which to merge.
import { remember } from '../../support/collections';

export interface Candidate {
  branch: string;
  /** Changed lines. */
  size: number;
  /** The queued branches that it is stacked on. */
  parents: string[];
  conflictsWithBase: boolean;
}

type Edge = readonly [string, string];

/** Fewest conflicts first, then smallest; a stacked branch after its parents. A circle, and what is stacked on one, is left out. */
export function planOrder(candidates: Candidate[], conflicts: Edge[]): { order: string[]; cycles: string[][] } {
  const neighbours = neighboursIn(conflicts);
  const parentsOf = new Map(candidates.map(({ branch, parents }) => [branch, parents]));
  // A conflict that a branch has from its parent is no second one.
  const isInherited = (branch: string, other: string): boolean =>
    parentsOf.get(branch)?.some((parent) => neighbours.get(parent)?.has(other)) ?? false;
  const cycles = circlesIn(conflicts.filter(([a, b]) => !isInherited(a, b) && !isInherited(b, a)));
  const circling = new Set(cycles.flat());
  const countOf = ({ branch, conflictsWithBase }: Candidate): number =>
    (neighbours.get(branch)?.size ?? 0) + Number(conflictsWithBase);
  const waiting = candidates
    .filter(({ branch, parents }) => ![branch, ...parents].some((name) => circling.has(name)))
    .sort((a, b) => countOf(a) - countOf(b) || a.size - b.size || (a.branch < b.branch ? -1 : 1));
  const order = new Set<string>();
  while (waiting.length > 0) {
    const next = waiting.findIndex(({ parents }) => parents.every((parent) => order.has(parent)));
    for (const { branch } of waiting.splice(Math.max(0, next), 1)) order.add(branch);
  }
  return { order: [...order], cycles };
}

function neighboursIn(edges: Edge[]): Map<string, Set<string>> {
  const neighbours = new Map<string, Set<string>>();
  for (const [a, b] of edges) {
    remember(neighbours, a, () => new Set()).add(b);
    remember(neighbours, b, () => new Set()).add(a);
  }
  return neighbours;
}

/** The groups that stay connected when any one edge is taken away, by Tarjan's low links. */
function circlesIn(edges: Edge[]): string[][] {
  const neighbours = neighboursIn(edges);
  const [visited, open, circles] = [new Map<string, number>(), [] as string[], [] as string[][]];
  const visit = (node: string, from?: string): number => {
    const [own, start] = [visited.size, open.push(node) - 1];
    visited.set(node, own);
    let low = own;
    for (const next of neighbours.get(node) ?? [])
      if (next !== from) low = Math.min(low, visited.get(next) ?? visit(next, node));
    if (low === own) circles.push(open.splice(start).sort());
    return low;
  };
  for (const node of neighbours.keys()) if (!visited.has(node)) visit(node);
  return circles.filter((circle) => circle.length > 1);
}
