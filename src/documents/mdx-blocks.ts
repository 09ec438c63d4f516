// In MDX, what stands inside a component is Markdown, however far it is indented.
import type { MarkdownIt } from 'markdown-it';

const COMPONENT_TAG = /^<\/?[A-Z][\w.]*(?:\s[^<]*)?>\s*$/;

export function readInsideComponents(parser: MarkdownIt): void {
  const { ruler } = parser.block;
  parser.disable('code');
  // CommonMark would take all up to the next blank line for HTML.
  ruler.before('html_block', 'component_tag', (state, line) => {
    const text = state.getLines(line, line + 1, state.blkIndent, false);
    if (!COMPONENT_TAG.test(text.trimStart())) return false;
    state.line = line + 1;
    Object.assign(state.push('html_block', '', 0), { map: [line, line + 1], content: text });
    return true;
  });
  for (const name of ['fence', 'heading', 'table']) {
    const { fn: rule, alt } = ruler.__rules__[ruler.__find__(name)] ?? {};
    if (!rule) throw new Error(`markdown-it has no block rule "${name}"`);
    const atAnyIndent: typeof rule = (state, line, endLine, silent) => {
      const { blkIndent } = state;
      const indent = state.sCount[line] ?? 0;
      if (indent - blkIndent >= 4) state.blkIndent = indent;
      const matched = rule(state, line, endLine, silent);
      state.blkIndent = blkIndent;
      return matched;
    };
    ruler.at(name, atAnyIndent, { alt });
  }
}
