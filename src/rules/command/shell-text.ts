import type { CodeBlock, Span } from '../../documents/doc';
import { isWellKnown } from '../../project/manifests/programs';
import type { Expectation } from './expectation';

/** Lines to be read as one shell script, and the output that the doc shows for them. */
export interface ShellText {
  lines: Span[];
  output: string[];
  /** Only its shape says that it is a command. */
  isTentative?: boolean;
  expectation?: Expectation;
}

const SHELL_LANGUAGES = new Set(['bash', 'sh', 'shell', 'zsh', 'shell-script', 'shellscript']);
const SESSION_LANGUAGES = new Set(['console', 'shell-session', 'shellsession', 'sh-session', 'terminal']);
const UNLABELLED = new Set(['', 'text', 'txt', 'plaintext']);

const PROMPT = /^\s*(?:\([\w.-]+\) )?(?:[\w.-]+@[\w.-]+(?::[^\s$]*)? ?)?[$%❯➜] +(?=\S)/;
const ANGLE_PROMPT = /^\s*> +(?=[a-z.])/;
const CONTINUATION_PROMPT = /^> ?/;

const PROGRAMS =
  'npm|npx|pnpm|yarn|bun|bunx|deno|node|make|just|task|cargo|rustup|go|python3?|pip3?|pipx|uv|poetry|pytest|tox|' +
  'docker|docker-compose|git|cd|ls|cat|mkdir|rm|cp|mv|curl|wget|sudo|brew|apt|apt-get|bash|sh|chmod|mvn|gradle';
const COMMAND_START = new RegExp(
  String.raw`^\s*(?:[A-Z_][A-Z\d_]*=\S* +)*(?:(?:${PROGRAMS})(?: +[^\s=:(]|$)|\./[\w./-]+(?: |$))`,
);
const KEYWORD =
  /^(?:var|let|const|function|class|new|return|import|export|from|async|await|def|fn|func|use|pub|if|else|for|while|do|case|throw|typeof|type|interface|delete|void|yield|static|get|set|not|no|the) /;
const PROSE =
  /^\s*(?:make|just|go|task|cat|node) (?:sure\b|(?:it|an?|the|to|this|that|them|your|use of|for|is|and|like) \w)/;

/** Whether a line that nothing marks as shell starts like a command. */
export function startsLikeCommand(text: string): boolean {
  return COMMAND_START.test(text) && !PROSE.test(text);
}

/** Whether it would be a command if its first word were a program. */
export function mayBeCommand(text: string): boolean {
  return (
    /^(?:[a-z][\w-]+ (?:--?[a-z]|[a-z])[^(){};]*|\/[a-z][\w-]+(?: .*)?)$/.test(text) &&
    !KEYWORD.test(text) &&
    !isWellKnown(text.split(' ')[0] ?? '')
  );
}

export function isShellBlock({ language }: CodeBlock): boolean {
  return SHELL_LANGUAGES.has(language) || SESSION_LANGUAGES.has(language);
}

/** With prompts, each prompted command with its output. Without, the whole block. */
export function shellTextsOf(block: CodeBlock): ShellText[] {
  const isShell = isShellBlock(block);
  if (!isShell && !UNLABELLED.has(block.language)) return [];
  const first = block.lines.find(({ text }) => !/^\s*(?:#|$)/.test(text))?.text ?? '';
  const hasPrompts = block.lines.some(({ text }) => PROMPT.test(text));
  if (hasPrompts) return sessionOf(block.lines, PROMPT);
  if (ANGLE_PROMPT.test(first) && startsLikeCommand(first.replace(ANGLE_PROMPT, '')))
    return sessionOf(block.lines, ANGLE_PROMPT);
  // A listing of files starts with `./` too.
  const isPlain =
    block.language === '' && startsLikeCommand(first) && !/^\s*\.\/\S+(?:\/|\.(?!sh\b)\w+)\s*$/.test(first);
  const lines = block.lines.map((line) => (PROSE.test(line.text) ? { ...line, text: '' } : line));
  if (isShell || isPlain) return [{ lines, output: [] }];
  return block.language === '' && lines.length <= 10 && mayBeCommand(first)
    ? [{ lines, output: [], isTentative: true }]
    : [];
}

export function withoutPrompt(span: Span, prompt = PROMPT): Span {
  const length = prompt.exec(span.text)?.[0].length ?? 0;
  return { text: span.text.slice(length), line: span.line, column: span.column + length };
}

function sessionOf(lines: Span[], prompt: RegExp): ShellText[] {
  const texts: ShellText[] = [];
  let heredocEnd: string | undefined;
  let continues = false;
  for (const line of lines) {
    const current = texts.at(-1);
    let taken: Span | undefined;
    if (current && (continues || heredocEnd !== undefined)) {
      current.lines.push((taken = withoutPrompt(line, CONTINUATION_PROMPT)));
    } else if (prompt.test(line.text)) {
      texts.push({ lines: [(taken = withoutPrompt(line, prompt))], output: [] });
    } else {
      current?.output.push(line.text);
    }
    const text = taken?.text.trim() ?? '';
    if (heredocEnd === undefined) heredocEnd = /(?<!<)<<-? *['"]?([A-Za-z_]\w*)/.exec(text)?.[1];
    else if (text === heredocEnd) heredocEnd = undefined;
    continues = /(?:\\|&&|\|)$/.test(text);
  }
  return texts;
}
