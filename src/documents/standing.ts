import { nameOf, withoutExtension } from '../support/paths';

/**
 * - `current`: speaks of the repository as it is.
 * - `record`: speaks of the past, of a plan or of a sample, where names that are gone are no mistake.
 * - `foreign`: test data or someone else's code.
 */
export type Standing = 'current' | 'record' | 'foreign';

const FOREIGN_FOLDER =
  /(?:^|\/)(?:node_modules|bower_components|site-packages|\.?venv|_?vendor(?:ed)?|third[_-]?party|(?:__)?(?:test[_-]?)?fixtures?(?:__)?|test[_-]?data|__snapshots__|__mocks__)\//i;
const RECORD_FOLDER =
  /(?:^|\/)[._]?(?:change-?logs?(?:\.d)?|changes|changesets?|release[_-]?notes|releases|news(?:fragments)?|blog|posts|migrations?|upgrading|adrs?|decisions?|decision[_-]records|rfcs?|proposals|archived?s?|attic|deprecated|legacy|plans|planning|post-?mortems|versioned_docs)\//i;
const RECORD_NAME =
  /^(?:changes|history|news|releases)(?:$|[._-](?:v?\d|[a-z]{2}$))|^(?:change[_-]?log|release[_ -]?notes|what'?s[_-]?new|breaking[_-]changes|upgrad(?:e|ing)|adr[_-]?\d)(?![a-z])|[_.-](?:changelog|deprecated|legacy|old)$|(?:^|[_.-])migrat(?:e|ion|ing)(?![a-z])|(?:^|\D)(?:19|20)\d\d[_-]?[01]\d[_-]?[0-3]\d(?!\d)/i;

// A template speaks of the project that it will become, and a doc among tests is their input.
const SAMPLE =
  /^(?!docs?\/)(?:.*\/)?_*(?:templates?|scaffolds?|boilerplates?)\/|\{\{|(?:^|\/)_*tests?_*\/.*\/|[._](?:template|tmpl|example|sample)\.\w+$/i;

/** A doc for those who work on the repository, in which "the Makefile" is this one and not the reader's. */
export function isForContributors(path: string): boolean {
  return /(?:^|\/)(?:agents|claude|gemini|copilot-instructions|contributing|architecture|development|developers|developing|hacking|maintainers|maintaining|releasing)\.[^/]+$/i.test(
    path,
  );
}

export function standingOf(path: string): Standing {
  if (FOREIGN_FOLDER.test(path)) return 'foreign';
  return RECORD_FOLDER.test(path) || SAMPLE.test(path) || RECORD_NAME.test(withoutExtension(nameOf(path)))
    ? 'record'
    : 'current';
}
