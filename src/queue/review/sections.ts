// Whether two branches change the same part of a file.
import { definitionAround, qualifiedName } from '../../code/enclosing';
import type { SourceFacts } from '../../code/facts';
import { factsOfBytes } from '../../code/store';
import { countUpTo, type Heading, headingsAbove } from '../../documents/doc';
import { formatOf } from '../../documents/formats';
import { alignLines, type Stretch } from '../../documents/line-map';
import { parseDoc } from '../../documents/parse';
import { indentOf, isBlank } from '../../documents/plain-markup';
import type { FileChange } from '../../git/diff';
import type { GitTrees } from '../../snapshot/git-trees';
import { unlessUnreadable } from '../../snapshot/snapshot';
import { groupBy, remember, unique } from '../../support/collections';
import { decodeWithUnixEnds, looksBinary } from '../../support/encoding';
import type { SharedFile } from '../../worktrees/contact';

export type Kind = 'additive' | 'overlapping' | 'contradictory';

export interface FileMeeting {
  path: string;
  kind: Kind;
  /** The functions or headings that both change. */
  sections: string[];
}

/** The name of the innermost section of a line, counted from 0, and the line that opens it. With `inserted`, of new lines before it. */
type SectionAt = (line: number, inserted?: string[]) => { name: string; start: number } | undefined;

interface Edits {
  /** The sections that it changes, and those of them that it takes away whole. */
  touched: Set<string>;
  removed: Set<string>;
  /** Old lines, each with its neighbours, so that they can be told in another version of the file. */
  rewritten: Set<string>;
  deleted: Set<string>;
}

export class SectionReader {
  private readonly edits = new Map<FileChange, Promise<Edits | undefined>>();

  constructor(private readonly trees: GitTrees) {}

  async meetingIn({ path, sides: [a, b] }: SharedFile): Promise<FileMeeting> {
    const meeting = (kind: Kind, sections: string[] = []): FileMeeting => ({ path, kind, sections });
    const isMoved = ({ path: now, oldPath }: FileChange): boolean => now !== oldPath;
    if (!a.after !== !b.after || (isMoved(a) && isMoved(b) && a.path !== b.path)) return meeting('contradictory');
    if (a.after?.id === b.after?.id || [a, b].some(({ before, after }) => before?.id === after?.id))
      return meeting('additive');
    const [ours, theirs] = await Promise.all(
      [a, b].map((file) => remember(this.edits, file, () => unlessUnreadable(this.editsOf(file)))),
    );
    if (!ours || !theirs) return meeting('overlapping');
    const common = (these: Set<string>, those: Set<string>): string[] => [...these].filter((item) => those.has(item));
    const sections = common(ours.touched, theirs.touched);
    const undoes = (one: Edits, other: Edits): boolean =>
      sections.some((name) => one.removed.has(name) && !other.removed.has(name)) ||
      common(one.deleted, other.rewritten).length > 0;
    if (undoes(ours, theirs) || undoes(theirs, ours)) return meeting('contradictory', sections);
    return meeting(
      sections.length > 0 || common(ours.rewritten, theirs.rewritten).length > 0 ? 'overlapping' : 'additive',
      sections,
    );
  }

  /** `undefined` for a file that has no lines to compare: a new one, a binary or a submodule. */
  private async editsOf({ oldPath, path, before, after }: FileChange): Promise<Edits | undefined> {
    if (before?.kind !== 'file' || after?.kind !== 'file') return undefined;
    const [oldBytes, newBytes] = await Promise.all([
      this.trees.readBlob(oldPath, before),
      this.trees.readBlob(path, after),
    ]);
    if (looksBinary(oldBytes) && formatOf(path) === undefined) return undefined;
    const [oldLines = [], newLines = []] = [oldBytes, newBytes].map((bytes) => decodeWithUnixEnds(bytes).split('\n'));
    const sectionAt = formatOf(oldPath)
      ? headingsOf(oldPath, oldBytes)
      : definitionsOf(await factsOfBytes(oldPath, oldBytes, this.trees), oldLines);
    const edits: Edits = { touched: new Set(), removed: new Set(), rewritten: new Set(), deleted: new Set() };
    for (const stretch of alignLines(oldLines, newLines))
      if (!stretch.isSame) note(edits, stretch, oldLines, newLines, sectionAt);
    return edits;
  }
}

function note(
  edits: Edits,
  { oldStart, oldEnd, newStart, newEnd }: Stretch,
  oldLines: string[],
  newLines: string[],
  sectionAt: SectionAt,
): void {
  const inserted = newLines.slice(newStart, newEnd).filter((line) => !isBlank(line));
  const lines = Array.from({ length: oldEnd - oldStart }, (_, at) => oldStart + at).filter(
    (line) => !isBlank(oldLines[line]),
  );
  const sections =
    lines.length > 0
      ? lines.map((line) => sectionAt(line))
      : inserted.length > 0
        ? [sectionAt(oldStart, inserted)]
        : [];
  for (const line of lines)
    (inserted.length === 0 ? edits.deleted : edits.rewritten).add(
      oldLines.slice(Math.max(0, line - 1), line + 2).join('\n'),
    );
  for (const section of unique(sections)) {
    if (!section) continue;
    edits.touched.add(section.name);
    if (inserted.length === 0 && oldStart <= section.start && section.start < oldEnd) edits.removed.add(section.name);
  }
}

function definitionsOf(facts: SourceFacts | undefined, lines: string[]): SectionAt {
  return (line, inserted) => {
    // Where only indentation ends a function, a line that is added after its last one may still be its own.
    const last = lines.findLastIndex((text, at) => at < line && !isBlank(text));
    const isAppended =
      facts?.language === 'python' &&
      indentOf(inserted?.[0] ?? '') >= indentOf(lines[last] ?? '') &&
      /^\s+(?!def |async def |@)\S/.test(inserted?.[0] ?? '');
    const definition = inserted
      ? definitionAround(facts, isAppended ? last + 1 : line, isAppended ? last + 1 : line + 1)
      : definitionAround(facts, line + 1);
    return definition && { name: qualifiedName(definition), start: definition.line - 1 };
  };
}

function headingsOf(path: string, bytes: Buffer): SectionAt {
  const doc = parseDoc(path, bytes);
  const { headings } = doc;
  const byText = groupBy(headings, ({ text }) => text.trim());
  // Many chapters have a section "Options".
  const nameOf = ({ text, line }: Heading): string =>
    byText.get(text.trim())?.length === 1
      ? text.trim()
      : headingsAbove(doc, line)
          .map((above) => above.text.trim())
          .reverse()
          .join(' > ');
  return (line, inserted) => {
    // A new section is part of no old one.
    const heading = /^(?:#+|=+) /.test(inserted?.[0] ?? '')
      ? undefined
      : headings[countUpTo(headings, inserted ? line : line + 1) - 1];
    return heading && { name: nameOf(heading), start: heading.line - 1 };
  };
}
