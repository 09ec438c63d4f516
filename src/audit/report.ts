import type { Finding, Repair } from '../report/finding';
import type { Area } from './check';

export interface AuditFinding extends Finding {
  area: Area;
  /** What mending it wins back. */
  points: number;
  /** The line that it is about. */
  source?: string;
}

export interface DocHealth {
  path: string;
  claims: number;
  broken: number;
  /** The share of its claims that hold, out of 100; `null` if it makes none. */
  consistency: number | null;
  /** Whether it makes enough claims, 20, for `consistency` to be compared with that of other docs. */
  reliable: boolean;
  findings: number;
  fate: 'keep' | 'trim' | 'rewrite' | 'merge' | 'delete';
}

export interface CleanupItem {
  title: string;
  rule: string;
  count: number;
  /** The first of its findings. */
  proof: string[];
  fix: string;
  points: number;
  /** It holds an error in a README or an agent file, so the grade is at most B until it is done. */
  barsTopGrade: boolean;
}

export interface AuditReport {
  version: 1;
  score: number;
  grade: string;
  parts: { area: Area; score: number; max: number }[];
  /** What fails the audit, whatever the score. */
  gates: { gate: string; file: string; line: number; message: string }[];
  notes: string[];
  findings: AuditFinding[];
  docs: DocHealth[];
  /** The most harmful first. */
  queue: CleanupItem[];
  /** `items` are places in the queue, from 1. */
  nextGrade: { grade: string; points: number; items: number[] } | null;
  fixed?: Repair[];
}
