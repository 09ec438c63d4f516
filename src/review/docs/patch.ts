// The edits that the agent proposes, as a diff. No doc is written.
import { isUtf8 } from 'node:buffer';
import { formatPatch, structuredPatch } from 'diff';
import { checkWorkspace } from '../../engine/check';
import type { Workspace } from '../../engine/workspace';
import type { Finding } from '../../report/finding';
import { changeOfContents } from '../../snapshot/overlay';
import { remember } from '../../support/collections';
import { looksBinary } from '../../support/encoding';
import { escapeRegExp, printable } from '../../support/words';

export interface Proposal {
  file: string;
  line: number;
  from: string;
  to: string;
}

export interface DocPatch {
  /** For `git apply`, from the repository's root. */
  patch: string;
  edits: (Proposal & { rejected?: string })[];
}

/** Takes the proposals one by one, and leaves out each that would break a claim. */
export async function patchOf(workspace: Workspace, proposals: Proposal[]): Promise<DocPatch> {
  const { tree } = workspace;
  const texts = new Map<string, { original: string; accepted: Splice[] }>();
  const contentsWith = (file: string, splices: Splice[]): Map<string, Buffer> =>
    new Map(
      [...texts].map(([path, { original, accepted }]) => [
        path,
        Buffer.from(spliced(original, path === file ? splices : accepted)),
      ]),
    );
  const faultsIn = async (contents: Map<string, Buffer>): Promise<Finding[]> => {
    const change = changeOfContents('This edit', tree, contents);
    return (await checkWorkspace({ ...workspace, tree: change.after, changes: [change] })).findings;
  };

  const objectionTo = async (proposal: Proposal): Promise<string | undefined> => {
    const { file, to } = proposal;
    const bytes = await tree.read(file);
    if (!bytes || !isUtf8(bytes) || looksBinary(bytes)) return 'the doc is not in UTF-8';
    if (printable(to.replaceAll('\n', '')) !== to.replaceAll('\n', '')) return 'it holds control characters';
    if (/no-verify|plumbhook-disable/.test(to.replace(proposal.from, ''))) return 'it turns checks off';
    const { original, accepted } = remember(texts, file, () => ({ original: bytes.toString(), accepted: [] }));
    const splice = spliceOf(original, proposal);
    if (accepted.some(({ start, end }) => start < splice.end && splice.start < end))
      return 'another edit changes the same text';
    // A citation that was broken already is reported whenever its doc changes.
    const known = new Set((await faultsIn(contentsWith(file, accepted))).map(({ claim }) => claim));
    const fault = (await faultsIn(contentsWith(file, [...accepted, splice]))).find(({ claim }) => !known.has(claim));
    if (fault) return `it would break a claim in ${fault.file}: ${fault.message}`;
    accepted.push(splice);
    return undefined;
  };

  const edits: DocPatch['edits'] = [];
  for (const proposal of proposals) edits.push({ ...proposal, rejected: await objectionTo(proposal) });
  const patches = [...texts]
    .filter(([, { accepted }]) => accepted.length > 0)
    .map(([path, { original, accepted }]) =>
      formatPatch({ ...structuredPatch(`a/${path}`, `b/${path}`, original, spliced(original, accepted)), isGit: true }),
    );
  return { patch: patches.join(''), edits };
}

interface Splice {
  start: number;
  end: number;
  text: string;
}

/** The quote is known to start on its line, but its white space may differ from the doc's. */
function spliceOf(original: string, { line, from, to }: Proposal): Splice {
  const pattern = new RegExp(from.trim().split(/\s+/).map(escapeRegExp).join('\\s+'), 'g');
  pattern.lastIndex = original.split(/(?<=\n|\r(?!\n))/, line - 1).join('').length;
  const { index = 0, 0: found = '' } = pattern.exec(original) ?? {};
  return {
    start: index,
    end: index + found.length,
    text: to.trim().replaceAll('\n', original.includes('\r\n') ? '\r\n' : '\n'),
  };
}

function spliced(original: string, splices: Splice[]): string {
  return splices
    .toSorted((a, b) => b.start - a.start)
    .reduce((text, splice) => text.slice(0, splice.start) + splice.text + text.slice(splice.end), original);
}
