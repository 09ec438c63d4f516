// How each language defines a name. The first group that matched is the name.
// These read lines, not syntax: they must also work on the removed lines of a patch, and cost a commit nothing.
import { matchesOf } from '../../support/collections';
import { extensionOf } from '../../support/paths';

export type Language = 'script' | 'python' | 'go' | 'rust' | 'jvm' | 'shell' | 'other';

const EXTENSIONS: Record<Language, string> = {
  script: '.js .jsx .mjs .cjs .ts .tsx .mts .cts .vue .svelte',
  python: '.py .pyi',
  go: '.go',
  rust: '.rs',
  jvm: '.java .kt .scala .cs',
  shell: '.sh .bash .zsh',
  other: '.rb .php .swift .c .h .cc .cpp .hpp .lua .ex .dart',
};

const BY_EXTENSION = new Map(
  Object.entries(EXTENSIONS).flatMap(([language, list]) => list.split(' ').map((each) => [each, language as Language])),
);

/** A file with no extension is told by its first line. */
export function languageOf(path: string, text = ''): Language | undefined {
  const extension = extensionOf(path);
  if (extension !== '') return BY_EXTENSION.get(extension);
  const program = /^#!.{0,40}\b(node|python|(?:ba|z)?sh)/.exec(text)?.[1];
  return program === undefined ? undefined : program === 'node' ? 'script' : program === 'python' ? program : 'shell';
}

export const SYMBOL_PATTERNS: Record<Language, RegExp[]> = {
  script: [
    /^[ \t]*(?:(?:export|default|declare|abstract|async|const) ){0,4}(?:function[ *]{1,3}|class |interface |enum |namespace |type (?=\w+ ?[<=]))([\w$]+)/gm,
    /^(?:export )?(?:declare )?(?:const|let|var) ([\w$]+)(?![\w$]| = (?:require\(|await import\())/gm,
    /^[ \t]+(?:export )?const (?:([A-Z][A-Z\d_]+)\b|([\w$]+) = (?:async )?(?:function|\([^()\n]*\)(?::[^=\n]+)? =>))/gm,
    /^[ \t]+(?:(?:public|protected|static|async|get|set|override) ){0,4}\*?([\w$]+)\??(?:<[^()\n]*>)? ?\([^()\n]*\)(?::[^\n]+[{;]| \{[^\n]*)$/gm,
    /\b(?:exports|prototype)\.([\w$]+) = |^[ \t]+([\w$]+): (?:async )?function\b|^[ \t]+([A-Z]+_[A-Z\d_]+): /gm,
  ],
  python: [/^[ \t]*(?:async )?(?:def|class) (\w+)|^([A-Z]\w*) ?(?::[^=\n]+)?=(?!=)|^[ \t]+([A-Z][A-Z\d_]+) = /gm],
  go: [
    /^func (?:\([^()\n]*\) )?(\w+)|^(?:type|const|var) (\w+)|^\t([A-Z]\w*) +(?:[\w.]+ +)?(?:= |struct\b|interface\b)/gm,
  ],
  rust: [
    /^[ \t]*(?:pub(?:\([\w :]+\))? )?(?:(?:const|async|unsafe|extern "C") ){0,3}(?:fn|struct|enum|trait|type|union|const|static(?: mut)?|macro_rules!) +(\w+)/gm,
  ],
  jvm: [
    /^[ \t]*(?:[a-z]+ ){0,5}(?:class|@?interface|enum|record|object|struct|fun|def) (\w+)/gm,
    /^[ \t]*(?:public|protected|private|internal|static|abstract|default|void) [^=(\n]{0,200}?\b(?:(\w+) ?\(|([A-Z][A-Z\d_]+) = )/gm,
  ],
  shell: [/^[ \t]*(?:function ([\w-]+)|([\w-]+) ?\(\))|^(?:readonly|declare -r) ([A-Z][A-Z\d_]+)=/gm],
  other: [
    /^[ \t]*(?:[a-z]+ ){0,3}(?:class|module|struct|enum|protocol|interface|trait|func|function|def|#define) (?:self\.)?(\w+)/gm,
    /^[a-z][\w *]{0,80}[ *](\w+)\([^;\n]*$/gm,
  ],
};

export function namesMatching(text: string, patterns: readonly RegExp[]): string[] {
  const names: string[] = [];
  for (const pattern of patterns) {
    for (const match of matchesOf(text, pattern)) {
      const name = match.find((group: string | undefined, at) => at > 0 && group !== undefined);
      if (name !== undefined) names.push(name);
    }
  }
  return names;
}
