// The words that a file uses, as opposed to those that it only speaks of.
import { callOf, contentOf, isString } from './expressions';
import type { SourceFacts } from './facts';
import type { SyntaxNode } from './syntax';
import { distinctiveWordsIn, isSentence, wordsIn } from './tokens';

const NAMES_A_TEST =
  /^(?:it|test|describe|context|suite|specify|scenario|bench|Run|It|Describe|Context|DisplayName|each|for|only|skip|todo)$/;

export function isDocstring(node: SyntaxNode): boolean {
  const statement = node.type === 'expression_statement' ? node : node.parent;
  return (
    statement?.type === 'expression_statement' &&
    statement.children.length === 1 &&
    statement.children[0]?.type === 'string'
  );
}

function isTestTitle(string: SyntaxNode): boolean {
  const outer = string.parent?.parts[0] === string ? string.parent.parent : undefined;
  const call = callOf(outer) ?? callOf(outer?.field('function'));
  return call !== undefined && NAMES_A_TEST.test(call.name) && string.parent?.type !== 'array';
}

export function wordsOf(nodes: SyntaxNode[]): Pick<SourceFacts, 'words' | 'wordsInText'> {
  const [words, inText] = [new Set<string>(), new Set<string>()];
  const add = (set: Set<string>, found: string[]): void => found.forEach((word) => set.add(word));
  for (const node of nodes) {
    const { parent } = node;
    if (isString(node)) {
      if (isDocstring(node) || isTestTitle(node)) continue;
      const text = contentOf(node);
      if (isSentence(text)) add(inText, distinctiveWordsIn(text));
      else add(words, wordsIn(text));
    } else if (node.children.length === 0 && !node.isComment && !parent?.isComment && node.type !== 'jsx_text') {
      const { text } = node;
      if (!words.has(text) && (!parent || !isString(parent))) add(words, wordsIn(text));
    }
  }
  return { words: [...words], wordsInText: [...inText].filter((word) => !words.has(word)) };
}
