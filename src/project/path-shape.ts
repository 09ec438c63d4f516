// Telling a path from other text with slashes and dots.
import { starsInOneName } from '../support/globs';
import { extensionOf, nameOf } from '../support/paths';

const SOURCE_EXTENSIONS =
  'js|jsx|mjs|cjs|ts|tsx|mts|cts|vue|svelte|astro|py|pyi|go|rs|java|kt|scala|rb|php|cs|swift|c|h|cc|cpp|hpp|ex|exs|' +
  'lua|dart|zig|sh|bash|zsh|fish|ps1|bat|sql|proto|graphql|tf|css|scss|html|md|mdx|mdc|rst|adoc|ipynb';
const DATA_EXTENSIONS =
  'json|jsonc|jsonl|json5|ya?ml|toml|ini|cfg|conf|xml|lock|txt|csv|env|gradle|mod|png|svg|jpg|gif|pdf';
const SOURCE_FILE = new RegExp(`\\.(?:${SOURCE_EXTENSIONS})$`, 'i');
const KNOWN_FILE = new RegExp(
  `\\.(?:${SOURCE_EXTENSIONS}|${DATA_EXTENSIONS})$|^(?:Makefile|Dockerfile|[Jj]ustfile|LICENSE)$`,
);

const PATH = /^[\p{L}\w.*[(][\p{L}\p{M}\w.@+*{},[\]()/-]{1,300}$/u;
const PLACEHOLDER =
  /(?:^|[/._-])(?:path\/to|foo|bar|baz|qux|xxx*|xyz|nnn+|yyyy|your|my|some|whatever)(?:[/._-]|$|(?=[A-Z]))|\.\.\.|\{\w*\}|\/\/|(?:^|\/)(?:\w+[_-]name|name|file(?:name)?\d?|[A-Z_]*NAME|[NX])(?:[/.]|$)/i;
const NOT_A_FILE =
  /^(?:text|image|audio|video|application|multipart|font|origin|upstream|refs|heads|feature|feat|fix|bugfix|hotfix|release)\/[\w+*-]+$|^[\w-]+(?:\.[\w-]+)*\.(?:com|org|net|io|dev|in)\/|^(?:node|next|nuxt|vue|react|express|three|d3|chart|nest|ember)\.js$|(?:^|\/)(?:node_modules|\.git)(?:\/|$)/i;

// Any project may have these, so a doc that names one need not mean ours.
const COMMON_NAME =
  /^(?:\.|(?:index|main|app|server|client|config|settings|setup|utils?|tests?|example|script|plugin|routes?|lib|mod|__init__|readme|agents|claude|skill|changelog|contributing)\.)|\.config\.\w+$/i;

export function looksLikePath(text: string): boolean {
  if (!PATH.test(text) || PLACEHOLDER.test(text) || NOT_A_FILE.test(text) || /\w\(|^[./*]+$/.test(text)) return false;
  // More stars than any real mention has would make matching slow.
  if (starsInOneName(text) > 3) return false;
  if (/,/.test(text.replace(/\{[^{}]*\}/g, ''))) return false;
  return text.includes('/')
    ? /\p{L}/u.test(text)
    : KNOWN_FILE.test(text) && (extensionOf(text) !== '') !== /^[A-Zj][A-Za-z]+$/.test(text) && !isGlob(text);
}

export function isGlob(text: string): boolean {
  return /[*{]/.test(text);
}

export function hasKnownExtension(path: string): boolean {
  return KNOWN_FILE.test(nameOf(path));
}

/** Whether the reader's own project is as likely to have a file at this path. */
export function isCommonPath(path: string): boolean {
  const parts = path.split('/').filter((part) => part !== '.' && part !== '');
  const [top = ''] = parts;
  if (top === '..') return false;
  if (parts.length > 1) return top.startsWith('.');
  return !SOURCE_FILE.test(top) || COMMON_NAME.test(top);
}

export function isPlaceholderPath(text: string): boolean {
  return PLACEHOLDER.test(text);
}
