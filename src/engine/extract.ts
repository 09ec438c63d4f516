import { optOutsOf } from '../documents/opt-outs';
import { type Outline, outlineOf } from '../documents/outline';
import { parseDoc } from '../documents/parse';
import type { RuleName } from '../policy/policy';
import { RULES } from '../rules';
import type { Claim } from '../rules/rule';

/** All that later checks need of a doc, so that an unchanged one is never parsed again. */
export interface DocFacts {
  claims: Partial<Record<RuleName, Claim[]>>;
  outline: Outline;
}

/** The claims of every rule, whatever the policy, so that one cache entry serves all policies. */
export async function extractFacts(path: string, bytes: Buffer): Promise<DocFacts> {
  const doc = parseDoc(path, bytes);
  const facts: DocFacts = { claims: {}, outline: outlineOf(doc) };
  if (doc.text.includes('\0')) return facts;
  const isOptedOut = optOutsOf(doc);
  for (const rule of RULES) {
    const claims = (await rule.extract(doc)).filter(({ line }) => !isOptedOut(rule.name, line));
    if (claims.length > 0) facts.claims[rule.name] = claims;
  }
  return facts;
}
