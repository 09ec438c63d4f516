import { type Language, namesMatching } from './languages';

const LONG_FLAG = /(?<![\w-])--[a-z][a-z\d]*(?:[-_][a-z\d]+)*(?![\w-])/gi;
const PARSES = /option|flag|arg|opt\b|\bcase\b|[=!]==?|usage|help|includes|contains|\bin\b|=>/i;
// The flag opens a line of help, a `case` branch, or the first argument of a call that spans lines.
const OPENS_LINE =
  /^\s*(?:["'`]?(?:-\w(?:["']?[,|/] ?["']?| +))?--[\w-]+(?:[=[ ][<[A-Z*][^\s]*)?(?:\s{2,}\w|[|)])|["']-\w["']?,? ["']?--)/;
const CALLS_OUT =
  /\b(?:spawn|exec|subprocess|popen|system|Command::new|git|npm|npx|docker|curl|cargo|ARGS_)|\.(?:push|append|args?)\(|\bappend\(/;

const PROGRAM_ITEM = /^\s*["'`](?:git|npm|npx|docker|curl|cargo)["'`],/;

/** Where a library is given the name without its dashes. */
const DECLARATIONS: Partial<Record<Language, RegExp[]>> = {
  script: [
    /(?:\.option\(|\boption: )["'`]([a-z][\w-]+)["'`]/g,
    /["']?\b([a-z][\w-]{1,60})["']?: \{\s{0,40}(?:(?:alias|short|shortFlag): .{1,9},\s{0,40})?type: ["'](?:boolean|string)["'],?\s{0,40}(?:short|alias|multiple|\})/g,
  ],
  python: [/\b(\w+): [^=\n]{1,80} = typer\.Option\(/g],
  go: [
    /(?:\b[fF]lag\w*(?:\(\))?|\bfs)\.[A-Z]\w*\(\s{0,40}(?:&[\w.]+,\s{0,40})?"([\w-]+)"/g,
    /Flag\{\s{0,40}Name: +"([\w-]+)"|\blong:"([\w-]+)"/g,
  ],
  rust: [
    /\blong(?:\(| = )"([\w-]+)"|fn name_(?:long|negated)\b[^"}]{0,80}"([\w-]+)"|RGArg::\w+\("([\w-]+)"/g,
    /#\[(?:arg|clap|structopt)\([^\]]{0,200}\blong\b(?! =)[^\]]{0,200}\]\s{0,40}(?:pub )?(\w+):/g,
  ],
};

/** The `--flags` that a source file takes, and not those that it passes to other programs. */
export function flagsDefinedIn(text: string, language: Language): string[] {
  const isParser = language !== 'script' || /parseArgs|yargs|\.option\(|meow|optionator/.test(text);
  const declared = isParser ? namesMatching(text, DECLARATIONS[language] ?? []) : [];
  const flags = declared.map(
    (name) => `--${language === 'go' ? name : name.replace(/_|(?<=[a-z])(?=[A-Z])/g, '-').toLowerCase()}`,
  );
  if (!text.includes('--')) return flags;
  // The line that opened the list or call whose items these lines are.
  let opener = '';
  for (const line of text.split('\n')) {
    if (!/^\s*["'`]/.test(line) || PROGRAM_ITEM.test(line)) opener = line.slice(0, 400);
    const found = line.length < 400 && line.includes('--') ? line.match(LONG_FLAG) : null;
    if (!found || /^\s*(?:\/\/|\/?\*|#)/.test(line)) continue;
    // A help text may speak of other programs.
    const code = `${opener} ${line}`
      .replace(LONG_FLAG, '')
      .replace(/(["'`]).*?\1/g, (quoted) => (/ .* .* /.test(quoted) ? '' : quoted));
    const callsOut = CALLS_OUT.test(code) || line.endsWith('\\');
    const isTaken = PARSES.test(code) || (language !== 'shell' && /["'`]--[\w-]+["'`]/.test(line));
    if (OPENS_LINE.test(line) || (isTaken && !callsOut)) flags.push(...found);
  }
  return flags;
}
