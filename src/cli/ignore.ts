import { join } from 'node:path';
import { docsIn } from '../engine/docs/doc-selection';
import { checkWorkspace } from '../engine/check';
import { withWorkspace, type Workspace } from '../engine/workspace';
import { appendYaml } from '../hooks/install/managers/yaml-text';
import { findPolicyFiles, isCode } from '../policy/places';
import type { IgnoredClaim } from '../policy/policy';
import { textOf } from '../snapshot/derived';
import { unlessUnreadable } from '../snapshot/snapshot';
import { decode, encode } from '../support/encoding';
import { Refusal } from '../support/errors';
import { editFile, pathWithin, readBytes, realPath } from '../support/files';
import { parseJsonObject } from '../support/json';
import { valueAt, withValue } from '../support/json-text';
import { shellQuote } from '../support/words';
import { fromHere, type JsonFlag, print } from './output';

const NEW_POLICY = '.plumbhookrc.json';

export function ignore(
  claim: string,
  typedDoc: string | undefined,
  flags: JsonFlag & { reason?: string },
): Promise<number> {
  return withWorkspace({}, async (workspace) => {
    const { root, policy } = workspace;
    const entryFor = async (doc: string | undefined): Promise<IgnoredClaim> => {
      const wanted = { claim, doc, reason: flags.reason };
      await refuseUnlessMade(wanted, workspace);
      return wanted;
    };
    const fromHereDoc = typedDoc && (pathWithin(root, realPath(typedDoc)) ?? typedDoc);
    // A finding names its doc from the root, wherever the commit was made.
    const entry = await entryFor(fromHereDoc).catch((error: unknown) =>
      entryFor(typedDoc).catch(() => {
        throw error;
      }),
    );
    const { doc } = entry;
    const [file = NEW_POLICY] = Object.keys(findPolicyFiles(root));
    const isKnown = policy.docs.ignore?.some((other) => other.claim === claim && (other.doc ?? doc) === doc) ?? false;
    if (!isKnown) addTo(join(root, file), file, entry);
    const where = `${claim} in ${doc ?? 'every doc'}`;
    print(flags, { file, entry, added: !isKnown }, [
      isKnown
        ? `The policy already ignores ${where}.`
        : `The policy now ignores ${where}. Commit it with your change: git add ${shellQuote(fromHere(join(root, file)))}`,
    ]);
    return 0;
  });
}

/** A misspelt claim would be recorded, and the block would stay. */
async function refuseUnlessMade(entry: IgnoredClaim, workspace: Workspace): Promise<void> {
  const { tree, checkContext, policy, trees } = workspace;
  const docs = docsIn(tree, checkContext.select).filter(({ path }) => path === (entry.doc ?? path));
  if (entry.doc !== undefined && docs.length === 0)
    throw new Refusal(`${entry.doc} is not a doc that plumbhook checks`);
  if (entry.claim.trim() === '') throw new Refusal('give the claim as the finding shows it');
  for (const { path } of docs) if ((await unlessUnreadable(textOf(tree, path)))?.includes(entry.claim)) return;
  // It may be the path that a relative link leads to.
  const matches: IgnoredClaim[] = [];
  const trial = { ...policy, docs: { ...policy.docs, ignore: [entry] } };
  const subject = trees ? await trees.staged('This commit', ['HEAD']) : workspace;
  await checkWorkspace({
    ...workspace,
    ...subject,
    policy: trial,
    checkContext: { ...checkContext, onIgnored: (match) => matches.push(match) },
  });
  if (matches.length === 0)
    throw new Refusal(
      `${entry.doc ?? 'no doc'} ${entry.doc ? 'does not say' : 'says'} ${entry.claim}; give the claim as it is written there`,
    );
}

/** Edits the text, so that the policy's comments, layout and encoding stay. */
function addTo(path: string, file: string, entry: IgnoredClaim): void {
  const bytes = readBytes(path) ?? Buffer.of();
  const { text, encoding, markLength } = decode(bytes);
  const keys = [...(file === 'package.json' ? ['plumbhook'] : []), 'docs', 'ignore'];
  const start = text.trim() === '' && file.endsWith('.json') ? '{\n}\n' : text;
  const known = valueAt(start, keys);
  const lines = Object.entries(entry).flatMap(([key, value], at) =>
    value === undefined ? [] : [`${at === 0 ? '-' : ' '} ${key}: ${JSON.stringify(value)}`],
  );
  const edited = isCode(file)
    ? undefined
    : parseJsonObject(start)
      ? Array.isArray(known)
        ? withValue(start, [...keys, known.length], entry)
        : withValue(start, keys, [entry])
      : appendYaml(start, keys, lines)?.replace(/^[ \t]*# plumbhook: (?:start|end)\r?\n/gm, '');
  const content = edited === undefined ? undefined : encode(edited, encoding);
  if (!content)
    throw new Refusal(
      `${file} cannot be edited safely. Add this to the list docs.ignore in it:\n${JSON.stringify(entry)}`,
    );
  editFile(path, Buffer.concat([bytes.subarray(0, markLength), content]));
}
