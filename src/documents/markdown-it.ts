// markdown-it gives lines for blocks but no places within them. These wrappers note the offsets as it parses.
import markdownIt, { type MarkdownIt, type StateInline } from 'markdown-it';
import footnotes from 'markdown-it-footnote';
import { DEEPEST_NESTING } from '../support/limits';
import { readInsideComponents } from './mdx-blocks';

export type InlineEvent = { start: number; end: number } & (
  | { type: 'code'; text: string; isLinked: boolean }
  | { type: 'html' }
  | { type: 'link' | 'image'; labelEnd: number }
  | { type: 'brackets' }
);

export interface InlineEnv {
  [key: string | symbol]: unknown;
  references?: Record<string, { href: string; title: string }>;
  source?: string;
  events?: InlineEvent[];
}

type Describe = (state: StateInline, start: number, pushed: number, matched: boolean) => InlineEvent | undefined;

/** A `lean` parser finds the same code, links and HTML, and spends nothing on the text between them. */
export function createParser(kind: 'markdown' | 'mdx' | 'lean'): MarkdownIt {
  // A level of a list is two to the parser: the list and its item.
  const parser = markdownIt({ html: true, maxNesting: DEEPEST_NESTING * 2 + 4 });
  parser.disable(['linkify', 'replacements', 'smartquotes']);
  // Only for the blocks of footnotes, which hold paragraphs like any other.
  if (kind !== 'lean') parser.use(footnotes).disable(['footnote_inline', 'footnote_ref']);
  if (kind === 'mdx') readInsideComponents(parser);
  if (kind === 'lean') {
    parser.inline.ruler.enableOnly(['text', 'escape', 'backticks', 'link', 'image', 'autolink', 'html_inline']);
    parser.inline.ruler2.enableOnly([]);
    parser.inline.ruler.at('text', skipText);
  }
  parser.normalizeLink = (url) => url;
  parser.validateLink = () => true;

  observe(parser, 'backticks', (state, start, pushed) => {
    const token = pushed > 0 ? state.tokens.at(-1) : undefined;
    if (token?.type !== 'code_inline') return undefined;
    return { type: 'code', start, end: state.pos, text: token.content, isLinked: state.linkLevel > 0 };
  });
  observe(parser, 'html_inline', (state, start, _, matched) =>
    matched ? { type: 'html', start, end: state.pos } : undefined,
  );
  observe(parser, 'link', (state, start, _, matched) => {
    if (!matched) return state.src[start] === '[' ? { type: 'brackets', start, end: start } : undefined;
    return { type: 'link', start, end: state.pos, labelEnd: parser.helpers.parseLinkLabel(state, start, true) };
  });
  observe(parser, 'image', (state, start, _, matched) => {
    if (!matched) return undefined;
    return { type: 'image', start, end: state.pos, labelEnd: parser.helpers.parseLinkLabel(state, start + 1, false) };
  });
  return parser;
}

const MARKUP = /[\\`[\]<]|!\[/g;

function skipText(state: StateInline): boolean {
  MARKUP.lastIndex = state.pos;
  const end = Math.min(MARKUP.exec(state.src)?.index ?? Infinity, state.posMax);
  if (end === state.pos) return false;
  state.pos = end;
  return true;
}

function observe(parser: MarkdownIt, name: string, describe: Describe): void {
  const { ruler } = parser.inline;
  const rule = ruler.__rules__[ruler.__find__(name)]?.fn;
  if (!rule) throw new Error(`markdown-it has no inline rule "${name}"`);
  ruler.at(name, (state, silent) => {
    const [start, tokens] = [state.pos, state.tokens.length];
    const matched = rule(state, silent);
    const env = state.env as InlineEnv;
    // An image's description is parsed again as a text of its own, with other offsets.
    if (!silent && env.source === state.src) {
      const event = describe(state, start, state.tokens.length - tokens, matched);
      if (event) env.events?.push(event);
    }
    return matched;
  });
}
