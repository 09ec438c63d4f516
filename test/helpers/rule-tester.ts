import { expect, test } from 'vitest';
import { sceneIn, verify } from '../../src/engine/claims';
import { DocStore } from '../../src/engine/doc-store';
import { RULES } from '../../src/rules';
import { listedSnapshot } from '../../src/snapshot/listed';

export function treeOf(files) {
  const kindOf = (content) =>
    content.symlink ? { kind: 'symlink' } : { kind: 'file', executable: String(content).startsWith('#!') };
  const entries = new Map(Object.entries(files).map(([path, content]) => [path, kindOf(content)]));
  return listedSnapshot(
    () => entries,
    async (path) => Buffer.from(files[path].symlink ?? files[path]),
  );
}

/** Each claim of a doc as `verdict text`, where a broken one's verdict is its weight. */
export async function verdictsOf(name, text, files, doc = 'README.md') {
  const rule = RULES.find((candidate) => candidate.name === name);
  const tree = treeOf({ ...files, [doc]: text });
  const store = new DocStore();
  const { claims } = await store.facts(tree, doc, tree.entry(doc));
  const lines = text.split('\n');
  return Promise.all(
    (claims[name] ?? []).map(async (claim) => {
      // Every claim stands exactly where it says, or a fix would miss.
      const [firstLine] = claim.text.split('\n');
      expect(lines[claim.line - 1].substr(claim.column - 1, firstLine.length)).toBe(firstLine);
      const verdict = await verify({ rule, claim, scene: sceneIn({ store }, tree, doc) });
      return `${verdict.state === 'broken' ? (verdict.weight ?? rule.weight) : verdict.state} ${claim.text}`;
    }),
  );
}

/** A row is a doc's text and its verdicts; a verdict alone stands for the one claim of that doc. */
export function testRule(name, { files, doc }, rows) {
  test.each(rows)(`${name}: %j is %j`, async (text, expected) => {
    const verdicts = await verdictsOf(name, text, files, doc);
    if (Array.isArray(expected)) expect(verdicts).toEqual(expected);
    else expect(verdicts.map((verdict) => verdict.split(' ')[0])).toEqual([expected]);
  });
}
