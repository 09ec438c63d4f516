// What happens between two iterations.
import { unique } from '../support/collections';
import { reviewFile } from './layout';
import { costOf, type FleetState, type Verdict } from './state';
import { readTextAsSaved } from './validate';

export const VERDICT_INSTRUCTIONS = [
  'Give your verdict on a line of its own, exactly once, as one of:',
  '',
  '- `verdict: lgtm` if the work is done',
  '- `verdict: iterate` if the builders should go on; say what they must change',
  '- `verdict: escalate` if a person has to decide',
].join('\n');

/** Anything but one clear verdict is `iterate`. */
export function verdictIn(review: string): Verdict {
  let isFenced = false;
  const lines = review.split(/\r\n?|\n/).flatMap((written) => {
    const line = written.trim().toLowerCase();
    if (/^(?:```|~~~)/.test(line)) isFenced = !isFenced;
    return isFenced ? [] : [line];
  });
  const verdictsOf = (texts: string[]): string[] =>
    texts.flatMap((text) => /^verdict:(.*)/.exec(text)?.[1]?.trim() ?? []);
  const plain = verdictsOf(lines);
  const [only] = plain;
  // One in bold or in a list cannot approve, but it can take an approval back.
  const dressed = verdictsOf(lines.map((line) => line.replace(/^[\s>#+-]+|[*_`]/g, '').trim()));
  const isAlone = unique([...plain, ...dressed.map((text) => /^[a-z]*/.exec(text)?.[0])]).length === 1;
  return isAlone && (only === 'lgtm' || only === 'escalate') ? only : 'iterate';
}

export function verdictOfIteration(root: string, { setup, workers, iteration }: FleetState): Verdict {
  const reviewer = workers[setup.workers.findIndex(({ agent }) => agent.role === 'reviewer')];
  return reviewer?.state === 'succeeded' ? verdictIn(readTextAsSaved(reviewFile(root, iteration)) ?? '') : 'iterate';
}

/** The stop condition that has been met, by its key in fleet.json. */
export function stopReasonOf(state: FleetState): string | undefined {
  const { stopWhen, budgetUsd = Infinity } = state.setup;
  if (state.verdicts.filter((verdict) => verdict === 'lgtm').length >= stopWhen.lgtmCount) return 'reviewer_lgtm_count';
  if (costOf(state) >= (stopWhen.costCapUsd ?? Infinity)) return 'cost_cap_usd';
  if (costOf(state) >= budgetUsd) return 'max_budget_fleet';
  return state.iteration >= stopWhen.maxIterations ? 'max_iterations' : undefined;
}

const LONGEST_REVIEW = 200_000;

/** What is added to a worker's prompt in an iterative fleet. */
export function briefingFor(root: string, iteration: number, isReviewer: boolean): string {
  if (isReviewer)
    return `\n\n## Iteration ${iteration}\n\nWrite your review to ${reviewFile(root, iteration)}\n\n${VERDICT_INSTRUCTIONS}\n`;
  const review = readTextAsSaved(reviewFile(root, iteration - 1))?.slice(0, LONGEST_REVIEW);
  return review === undefined
    ? ''
    : `\n\n## Iteration ${iteration}\n\nThe reviewer said this of iteration ${iteration - 1}:\n\n${review}\n`;
}
