// One entry for each command and working folder, with all the places that give it.
import type { Call } from '../project/call';
import type { DocumentedCommand } from '../rules/command/discover';
import type { Expectation } from '../rules/command/expectation';
import { foldersFor } from '../rules/command/resolve';
import { siteOf } from '../project/sites/sites';
import type { RuleContext } from '../project/claim';
import { remember } from '../support/collections';
import { joinInside, nameOf } from '../support/paths';

export interface Location {
  file: string;
  line: number;
  column: number;
  type: 'code-block' | 'inline';
}

export interface Mention extends DocumentedCommand {
  context: RuleContext;
}

export interface CommandEntry {
  command: string;
  /** What is run: the command, after the lines that set its variables. */
  script: string;
  /** `undefined` outside this repository. */
  cwd?: string;
  mentions: Mention[];
}

const MANIFEST =
  /^(?:package\.json|(?:GNU)?makefile|\.?justfile|taskfile\.ya?ml|cargo\.toml|go\.mod|pyproject\.toml|(?:docker-)?compose\.ya?ml)$/i;

export async function entriesOf(mentions: Mention[]): Promise<CommandEntry[]> {
  const entries = new Map<string, CommandEntry>();
  for (const mention of mentions) {
    const command = mention.text.includes('<<') ? mention.text : mention.text.replace(/(?<! ) *\\\n\s*/g, ' ');
    const script = mention.prelude === undefined ? command : `${mention.prelude}\n${command}`;
    const cwd = await workingFolderOf(mention);
    remember(entries, JSON.stringify([script, cwd]), () => ({ command, script, cwd, mentions: [] })).mentions.push(
      mention,
    );
  }
  return [...entries.values()];
}

export function locationOf({ context, line, column, isInline }: Mention): Location {
  return { file: context.doc, line, column, type: isInline ? 'inline' : 'code-block' };
}

export function expectationsOf({ mentions }: CommandEntry): Expectation[] {
  return mentions.flatMap(({ expectation }) => expectation ?? []);
}

/** The folder nearest to the doc that is a project or has the script, else the one that the doc's `cd` leads to from the root. */
async function workingFolderOf({
  context: { tree, doc },
  folders,
  clone,
  calls,
}: Mention): Promise<string | undefined> {
  const candidates = foldersFor({ folders, clone }, doc).filter((folder) => tree.entry(folder)?.kind === 'folder');
  if (candidates.length <= 1) return candidates[0];
  const isPage = (await siteOf(tree, doc)) !== undefined && !/^readme/i.test(nameOf(doc));
  const hasScript = (folder: string, { argv }: Call): boolean =>
    argv.slice(0, 2).some((word) => /[/.]/.test(word) && tree.files.has(joinInside(folder, word) ?? ''));
  const [likeliest] = foldersFor({ folders: folders.slice(0, 1), clone }, 'README.md');
  const isProject = (folder: string): boolean => !isPage && tree.children(folder).some((name) => MANIFEST.test(name));
  return (
    candidates.find((folder) => calls.some((call) => hasScript(folder, call))) ??
    candidates.find((folder) => folder === likeliest || isProject(folder)) ??
    candidates[0]
  );
}
