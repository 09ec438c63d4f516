import { installStandIns } from '../tools/stand-in/install.mjs';

const linesOf = (text) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));

/** The repository with stand-ins for the agent and, if `github` is given, for gh. `answer` may be a value or a text. */
export async function reviewerIn(outer, { answer, github, policy, ...step } = {}) {
  const home = outer.path('../stand-in');
  const repo = outer.with(installStandIns(home, {}, github));
  const agent = answer === undefined && Object.keys(step).length === 0 ? {} : { agent: { provider: 'claude' } };
  repo.write({
    '.plumbhookrc.json': JSON.stringify({ ...agent, ...policy }),
    '.git/info/exclude': '.plumbhookrc.json\n',
  });
  const answers = (value, more) =>
    repo.write({
      '../stand-in/script.json': JSON.stringify({
        ask: { ...more, answer: typeof value === 'string' ? value : JSON.stringify(value) },
      }),
    });
  answers(answer, step);
  return Object.assign(repo, {
    answers,
    calls: () => linesOf(repo.read('../stand-in/calls.jsonl')),
    ghCalls: () => linesOf(repo.read('../stand-in/gh-calls.jsonl')),
    github: () => JSON.parse(repo.read('../stand-in/github.json')),
  });
}
