import { posix } from 'node:path';
import { type Doc, headingsAbove, type Span } from '../../documents/doc';
import { type Call, readOptions, unwrap } from './call';
import { parseStatements, type ShellStatement, type SimpleCommand } from './shell-syntax';
import { shellTextsOf, type ShellText, startsLikeCommand, withoutPrompt } from './shell-text';
import { after, AT_START, inNextBlock, type Whereabouts } from './whereabouts';

/** A command as the reader would paste it. */
export interface DocumentedCommand extends Span {
  isInline: boolean;
  /** Where it starts. */
  whereabouts: Whereabouts;
  /** Its program calls that can be about this repository. */
  calls: Call[];
}

interface Source {
  line: number;
  isInline: boolean;
  texts: ShellText[];
}

export function discoverCommands(doc: Doc): DocumentedCommand[] {
  const commands: DocumentedCommand[] = [];
  const reader = new Reader();
  let section: number | undefined;
  for (const { line, isInline, texts } of sourcesOf(doc)) {
    // "Step 2" goes on from "Step 1"; any other top section starts over.
    const heading = headingsAbove(doc, line).find(({ level }) => level <= 2);
    if (heading?.line !== section && !/^(?:step\b|\d+[.)])/i.test(heading?.text ?? '')) reader.startSection();
    section = heading?.line;
    const statements = texts.flatMap(({ lines }) => parseStatements(lines));
    commands.push(...reader.follow(statements, isInline));
  }
  return commands;
}

function sourcesOf(doc: Doc): Source[] {
  const blocks = doc.codeBlocks.map((block) => ({ line: block.line, isInline: false, texts: shellTextsOf(block) }));
  const spans = doc.codeSpans
    .map((span) => withoutPrompt(span))
    .filter(({ text }) => startsLikeCommand(text) && (text.includes(' ') || text.startsWith('./')))
    .map((span) => ({ line: span.line, isInline: true, texts: [{ lines: [span], output: [] }] }));
  return [...blocks, ...spans].filter(({ texts }) => texts.length > 0).sort((a, b) => a.line - b.line);
}

/** Follows a doc's commands in order, as its reader would. */
class Reader {
  private here = AT_START;
  /** Names of files that the doc has the reader make. */
  private readonly written = new Set<string>();

  startSection(): void {
    this.here = AT_START;
  }

  follow(statements: ShellStatement[], isInline: boolean): DocumentedCommand[] {
    this.here = inNextBlock(this.here);
    const start = this.here;
    const commands = statements.map(({ steps, ...span }) => {
      const command: DocumentedCommand = { ...span, isInline, whereabouts: this.here, calls: [] };
      const outer: Whereabouts[] = [];
      for (const step of steps) {
        if (step === 'enter') outer.push(this.here);
        else if (step === 'leave') this.here = outer.pop() ?? this.here;
        else command.calls.push(...this.take(step, isInline));
      }
      return command;
    });
    // Prose mentions `git init` and `cd /tmp` without asking anyone to stay there.
    if (isInline && this.here.folders.length === 0 && !statements.some(({ text }) => / create|create-/.test(text)))
      this.here = start;
    return commands;
  }

  private take({ argv: words, writes, ...span }: SimpleCommand, isInline: boolean): Call[] {
    const argv = unwrap(words);
    const { folders, clone } = this.here;
    const isAboutOwnFile = argv.some((word) => this.written.has(posix.basename(word)));
    this.here = after(argv, this.here);
    for (const file of [...writes, ...filesMadeBy(argv)]) this.written.add(posix.basename(file));
    return folders.length === 0 || isAboutOwnFile ? [] : [{ ...span, argv, folders, clone, isInline }];
  }
}

function filesMadeBy([program, ...args]: readonly string[]): string[] {
  if (program === 'cp' || program === 'mv' || program === 'ln')
    return args.slice(-1).filter((name) => !/(?:^|\/)\.*$/.test(name));
  if (program === 'touch' || program === 'tee' || program === 'wget' || program === 'curl')
    return args.filter((name) => /^\w.*\.\w+$|^\.\//.test(name));
  return readOptions(args, ['-o', '--output']).values('-o', '--output');
}
