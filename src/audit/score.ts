import type { Finding } from '../report/finding';
import type { Area, Scoring } from './check';
import type { AuditReport } from './report';

export const AREAS: Record<Area, number> = { completeness: 30, structure: 20, freshness: 15, links: 20, evidence: 15 };
const GRADES = [
  ['A', 90],
  ['B', 80],
  ['C', 70],
  ['D', 60],
  ['F', 0],
] as const;

/** The findings of one rule or check. */
export interface Tally {
  scoring: Scoring;
  ruinAt: number;
  entries: Entry[];
}

interface Entry {
  finding: Finding;
  weight: number;
  /** What it costs however large the project is. */
  leastPoints?: number;
  /** No project gets an A while it has this finding. */
  barsTopGrade?: boolean;
}

export interface Scored extends Entry {
  scoring: Scoring;
  points: number;
}

const sumOf = <T>(items: T[], valueOf: (item: T) => number): number =>
  items.reduce((sum, item) => sum + valueOf(item), 0);

export const tenths = (value: number): number => Math.round(value * 10) / 10;

/** Shares each check's deduction among its findings, so that all the points add up to what the score lacks. */
export function scoreOf(
  tallies: Tally[],
  hasDocs: boolean,
): Pick<AuditReport, 'score' | 'grade' | 'parts'> & { scored: Scored[]; exact: number } {
  const scored = tallies.flatMap(({ scoring, ruinAt, entries }) => {
    const scale = Math.max(
      ruinAt,
      sumOf(entries, ({ weight }) => weight),
    );
    return entries.map((entry): Scored => ({
      ...entry,
      scoring,
      points: Math.max(entry.leastPoints ?? 0, (scoring.cap * entry.weight) / scale),
    }));
  });
  const barring = scored.filter(({ barsTopGrade }) => barsTopGrade);
  const shortfall = 100 - (GRADES[0][1] - 1) - sumOf(scored, ({ points }) => points);
  if (shortfall > 0) for (const entry of barring) entry.points += shortfall / barring.length;
  const parts = (Object.keys(AREAS) as Area[]).map((area) => {
    const own = scored.filter(({ scoring }) => scoring.area === area);
    const [max, lost] = [AREAS[area], sumOf(own, ({ points }) => points)];
    if (lost > max) for (const entry of own) entry.points *= max / lost;
    // With no docs, none is broken or stale, and that earns nothing.
    return { area, score: hasDocs || area === 'completeness' ? Math.max(0, max - lost) : 0, max };
  });
  const exact = sumOf(parts, ({ score }) => score);
  const score = Math.floor(exact + 1e-9);
  return {
    score,
    exact,
    grade: GRADES.find(([, from]) => score >= from)?.[0] ?? 'F',
    parts: parts.map((part) => ({ ...part, score: tenths(part.score) })),
    scored,
  };
}

/** The fewest items that reach the next grade. */
export function nextGradeFrom(
  exact: number,
  queue: { points: number; barsTopGrade: boolean }[],
): AuditReport['nextGrade'] {
  const next = GRADES.findLast(([, from]) => from > exact + 1e-9);
  if (!next) return null;
  const items: number[] = [];
  let reached = exact;
  const ranked = queue
    .map(({ points, barsTopGrade }, at) => ({ at, gain: points, isNeeded: barsTopGrade && next === GRADES[0] }))
    .sort((a, b) => Number(b.isNeeded) - Number(a.isNeeded) || b.gain - a.gain);
  for (const { at, gain, isNeeded } of ranked) {
    if (reached + 1e-9 >= next[1] && !isNeeded) break;
    items.push(at + 1);
    reached += gain;
  }
  return { grade: next[0], points: Math.ceil((next[1] - exact) * 10) / 10, items: items.sort((a, b) => a - b) };
}
