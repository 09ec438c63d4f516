import { join } from 'node:path';
import type { Policy } from '../policy/policy';
import type { Finding } from '../report/finding';
import type { Advice } from '../rules/rule';
import { textOf } from '../snapshot/derived';
import { unlessUnreadable } from '../snapshot/snapshot';
import { listFolder, statOf } from '../support/files';
import { nearest } from '../support/nearest';
import { escapeRegExp, shellQuote } from '../support/words';
import { standsBeside } from './beside';
import { severityOfBreak } from './claims';
import type { Breach } from './inspection';

/** `stagedRoot` is the work tree, when the index is what was checked. */
export async function toFinding(breach: Breach, policy: Policy, stagedRoot?: string): Promise<Finding> {
  const { rule, scene, verdict, past } = breach;
  const advice: Advice =
    (await unlessUnreadable(Promise.resolve(rule.advise?.(breach.claim, scene, verdict, past)))) ?? {};
  const [claim, isDoubtful] = [advice.part ?? breach.claim, advice.isDoubtful ?? verdict.isDoubtful];
  const severity =
    past && advice.isDoubtful !== undefined ? severityOfBreak({ ...verdict, isDoubtful }) : breach.severity;
  const suggestion = advice.suggestion ?? (await nearestChoice(breach));
  const cause = advice.cause ?? (verdict.about === undefined ? undefined : past?.change.describe(verdict.about));
  const details = [...(advice.details ?? []), ...(stagedRoot === undefined ? [] : stagingHint(breach, stagedRoot))];
  const isCertain =
    advice.isCertain === true && !isDoubtful && suggestion !== undefined && !/\n/.test(claim.text + suggestion);
  const namesBoth =
    isCertain && standsBeside((await textOf(scene.tree, scene.doc))?.split('\n') ?? [], claim, suggestion);
  if (namesBoth) details.push(`${suggestion} stands beside it, so --fix leaves it alone.`);
  return {
    rule: rule.name,
    severity: policy.rules[rule.name] === 'warning' || (namesBoth && rule.weight !== 'certain') ? 'warning' : severity,
    file: scene.doc,
    line: claim.line,
    column: claim.column,
    claim: claim.text,
    message: advice.message ?? verdict.message,
    ...(cause !== undefined && { cause }),
    ...(details.length > 0 && { details }),
    ...(suggestion !== undefined && { suggestion }),
    fixable: isCertain && !namesBoth,
  };
}

/** The claim with the missing name replaced by the nearest one. */
async function nearestChoice({ claim, verdict: { choice } }: Breach): Promise<string | undefined> {
  const name = choice && (await nearest(choice.wanted, choice.offered));
  if (name === undefined || !choice) return undefined;
  const whole = new RegExp(`(?<![\\w-])${escapeRegExp(choice.wanted)}(?![\\w-])`, 'g');
  const at = [...claim.text.matchAll(whole)].at(-1)?.index;
  return at === undefined ? name : claim.text.slice(0, at) + name + claim.text.slice(at + choice.wanted.length);
}

function stagingHint({ verdict: { about }, scene, past }: Breach, root: string): string[] {
  if (about === undefined || scene.tree.entry(about)) return [];
  const onDisk = statOf(join(root, about));
  // git leaves empty folders behind.
  if (!onDisk || (onDisk.isDirectory() && (past || listFolder(join(root, about)).length === 0))) return [];
  const isOtherCase = [...scene.tree.files.keys()].some((path) => path.toLowerCase() === about.toLowerCase());
  return isOtherCase
    ? []
    : [`It is on the disk but not in the commit: git add ${about.startsWith('-') ? '-- ' : ''}${shellQuote(about)}`];
}
