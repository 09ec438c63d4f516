// `.claude/knowledge.json`, as command-verify keeps it: what the project has learned about its commands.
import { perTree, textOf } from '../snapshot/derived';
import { messageOf, Refusal } from '../support/errors';
import { parseJsonFile } from '../support/json';
import { escapeRegExp } from '../support/words';
import { listOf, tableAt } from './manifests/data';

export const KNOWLEDGE_FILE = '.claude/knowledge.json';

/** The strictest first. */
export const LEARNED_CLASSES = ['skip', 'dangerous', 'conditional', 'safe'] as const;
export type LearnedClass = (typeof LEARNED_CLASSES)[number];

export interface Knowledge {
  /** From a program's wrong name to the right one. */
  corrections: Map<string, string>;
  /** Programs that make a code span a command. */
  prefixes: string[];
  invalidations: { files: string[]; commands: string[] }[];
  classOf(command: string): LearnedClass | undefined;
}

// The patterns are the project's own, and may be slow on long text.
const LONGEST_MATCHED = 500;

/** Refuses a file that cannot be read, since it may mark a command as dangerous. */
export const knowledgeIn = perTree(async (tree): Promise<Knowledge> => {
  const text = await textOf(tree, KNOWLEDGE_FILE);
  return knowledgeFrom(text?.trim() ? await parseJsonFile(text, KNOWLEDGE_FILE) : {});
});

export function knowledgeFrom(file: Record<string, unknown>): Knowledge {
  const names = Object.entries(tableAt(file, 'corrections', 'cliNames')).map(([wrong, entry]) => [
    wrong,
    tableAt(entry).correct ?? entry,
  ]);
  const matchers = LEARNED_CLASSES.map(
    (name) => [name, matchersOf(tableAt(file, 'validationRules')[name], `validationRules.${name}`)] as const,
  );
  const rules = listOf(tableAt(file, 'filePatterns').rules).map((rule) => tableAt(rule));
  return {
    corrections: new Map(
      names.filter((pair): pair is [string, string] => typeof pair[1] === 'string' && /^[\w@./ -]+$/.test(pair[1])),
    ),
    prefixes: textsOf(tableAt(file, 'patterns').commandPrefixes),
    invalidations: rules.map(({ filePattern, invalidates }) => ({
      files: textsOf(filePattern),
      commands: textsOf(invalidates),
    })),
    classOf: (command) =>
      matchers.find(([, patterns]) => patterns.some((pattern) => pattern.test(command.slice(0, LONGEST_MATCHED))))?.[0],
  };
}

function textsOf(value: unknown): string[] {
  return listOf(value).filter((item): item is string => typeof item === 'string' && item !== '');
}

/** In a plain list, an item is a pattern if it looks like one, and else the start of a command. */
function matchersOf(rule: unknown, place: string): RegExp[] {
  const listed = Array.isArray(rule) ? textsOf(rule) : [];
  const sources = [
    ...listed.map((item) => (/^\^|\$$|\.[*+]|\\|\([^(|]*\|/.test(item) ? item : `^${escapeRegExp(item)}(?:\\s|$)`)),
    ...textsOf(tableAt(rule).patterns),
    ...textsOf(tableAt(rule).exactMatches).map((command) => `^${escapeRegExp(command)}$`),
  ];
  return sources.map((source) => {
    try {
      return new RegExp(source);
    } catch (error) {
      throw new Refusal(`${KNOWLEDGE_FILE}: ${place}: ${messageOf(error)}`);
    }
  });
}
