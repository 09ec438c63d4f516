// The pull requests, blockers and epic of an issue.
import { type GitHub, referenceTo } from '../../forge/github';
import { mapLimited } from '../../support/collections';
import type { Relation } from './relations';
import type { IssueSource } from './source';

export interface Related {
  /** `null` where GitHub was not asked. */
  pullRequests: { number: number; title: string; state: string; url: string }[] | null;
  relations: {
    kind: Relation['kind'];
    number: number;
    /** `open`, `closed`, `missing` or `unknown`. */
    state: string;
    title?: string;
    /** For an epic: its ticked boxes and closed issues, out of all its boxes. */
    progress?: { done: number; total: number };
  }[];
}

const MOST_ASKED_OF_AN_EPIC = 50;

export async function relatedTo({ forge }: IssueSource, mentions: Relation[]): Promise<Related> {
  const distinct = [...new Map(mentions.map(({ kind, number }) => [`${kind} ${number}`, { kind, number }])).values()];
  if (!forge) return { pullRequests: null, relations: distinct.map((relation) => ({ ...relation, state: 'unknown' })) };
  const { github, home } = forge;
  const [pullRequests, relations] = await Promise.all([
    github.pullRequestsAbout(forge.number, home),
    mapLimited(distinct, 4, async (relation) => {
      const issue = await github.issue(relation.number);
      if (!issue) return { ...relation, state: 'missing' };
      const progress = relation.kind === 'part-of' ? await progressOf(github, issue.body, home) : undefined;
      return { ...relation, state: issue.state === 'OPEN' ? 'open' : 'closed', title: issue.title, progress };
    }),
  ]);
  return {
    pullRequests: pullRequests.map(({ number, title, state, url }) => ({
      number,
      title,
      state: state.toLowerCase(),
      url,
    })),
    relations,
  };
}

async function progressOf(github: GitHub, body: string, home?: string): Promise<{ done: number; total: number }> {
  const boxes = [...body.matchAll(/^[ \t]*(?:[-*+]|\d+[.)]) \[([ xX])\] (.*)/gm)];
  const open = boxes.filter(([, mark]) => mark === ' ');
  const numbers = open
    .flatMap(([, , text = '']) => new RegExp(referenceTo(home)).exec(text)?.[1] ?? [])
    .slice(0, MOST_ASKED_OF_AN_EPIC);
  const issues = await mapLimited(numbers, 4, (number) => github.issue(Number(number)));
  const closed = issues.filter((issue) => issue && issue.state !== 'OPEN').length;
  return { done: boxes.length - open.length + closed, total: boxes.length };
}
