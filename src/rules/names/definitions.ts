// The names that a file gives to this project.
import { formatOf } from '../../documents/formats';
import { standingOf } from '../../documents/standing';
import { extensionOf, nameOf } from '../../support/paths';
import { flagsDefinedIn } from './flag-definitions';
import { type Language, languageOf, namesMatching, SYMBOL_PATTERNS } from './languages';

export type NameKind = 'symbol' | 'flag' | 'env' | 'config-key' | 'state';

const NOT_PRODUCT =
  /(?:^|\/)(?:_*(?:tests?|specs?|e2e|examples?|samples?|demos?|bench\w{0,20}|docs?|website|dist|build|generated)_*\/(?!(?:helpers?|utils?|support)\b)|test_[^/]*$)|[._](?:test|spec|min|stories)\.\w+$/i;
// Below these, `example` is a Java package and `build` a feature.
const PRODUCT_FOLDER = /(^|\/)(?:src|lib|internal|pkg)\/(?:(?!_*(?:tests?|specs?)_*\/)[^/]+\/)*/;
const DATA_FILE = /\.(?:jsonc?|ya?ml|toml|ini|cfg|conf|properties)$/;
const SETTINGS_PATH = /config|settings|defaults?\b|options|schema/i;
const SPRING_SETTINGS = /(?:^|\/)resources\/application(?:-\w+)?\.\w+$/;
const DOTTED_KEY = /^(?:[\w-]+\.)+([\w-]+) ?[:=]/gm;
// These hold the keys of other programs.
const TOOL_CONFIG = /(?:^|\/)\.(?!config\/)|(?:^|\/)[tj]sconfig|\w\.config\.[cm]?[jt]s$|(?:^|\/)_config\.yml$/;
const ENV_FILE = /^\.env\.(?:example|sample|template|dist|defaults)$/;

const ENV_PATTERNS = [
  /(?:\benv|\benviron|\bENV|[gG]et[eE]nv|LookupEnv|env::var(?:_os)?|env!|environ\.get|env\.get)(?:\??\.|[[(] ?["'`]| ?[:=] ?")([A-Z][A-Z\d_]+)\b/g,
  /\b\w{0,40}[eE](?:nv|NV)\w{0,40}(?:: ?&?\w+)? +:?= ["']([A-Z][A-Z\d]*_[A-Z\d_]+)["']/g,
];
const SHELL_ENV = /\$\{([A-Z][A-Z\d_]+):?[-=?+]|^[ \t]*export ([A-Z][A-Z\d_]+)=/gm;
const KEY =
  /^[ \t]*(?:readonly |pub )?["']?([A-Za-z_][\w-]*)["']?\??[ \t]*[:=](?![:=])|[{,] ?["']?([A-Za-z_][\w-]*)["']?:(?!:)/gm;
const KEY_USES = [
  /\b(?:yaml|toml|mapstructure|koanf|ini):"([\w-]+)|\brename = "([\w-]+)"/g,
  /(?:\b|_)(?:[cC]onfig|cfg|conf|[sS]ettings|options|opts|policy)(?:\??\.(\w+)\b(?!\()|(?:\[|\.[gG]et\w{0,12}\()["']([\w.-]+)["'])/g,
];
const SETTINGS_OBJECT = /\b\w{0,40}(?:defaults?|config|settings|options|schema)\w{0,40}\b[^\n{]{0,60}\{[^}]{0,4000}/gi;
const STATE_LINE = /stat(?:e|us)|phase|stage|\bmode\b|\benum\b|["'] ?\||\| ?["']|\b[A-Z]\w* += ["']/i;
const QUOTED_WORD = /["']([A-Za-z][\w-]{2,40})["']/g;
const KEYWORD = /^(?:if|for|while|switch|catch|function|return|constructor|main|new|init|default|true|false|null)$/;

export function isSettingsPath(path: string): boolean {
  return SETTINGS_PATH.test(nameOf(path));
}

/** Whether a file could define names, as far as its path tells. Tests and examples define none of the project's. */
export function mayDefineNames(path: string): boolean {
  const isSettings =
    DATA_FILE.test(path) && (SETTINGS_PATH.test(path) || SPRING_SETTINGS.test(path)) && !TOOL_CONFIG.test(path);
  const isCode = languageOf(path) !== undefined || (extensionOf(path) === '' && formatOf(path) === undefined);
  return (
    (isCode || isSettings || ENV_FILE.test(nameOf(path))) &&
    !NOT_PRODUCT.test(path.replace(PRODUCT_FOLDER, '$1')) &&
    standingOf(path) !== 'foreign'
  );
}

/** A name that is of several kinds counts as the most specific, so that one rule reports it. */
export function definitionsIn(path: string, whole: string): Map<string, NameKind> {
  // Rust keeps its tests at the end of the file.
  const text = path.endsWith('.rs') ? (whole.split(/^#\[cfg\(test\)\]\nmod \w+ \{/m, 1)[0] ?? '') : whole;
  const definitions = new Map<string, NameKind>();
  const add = (kind: NameKind, names: string[]): void => {
    for (const name of names) if (name.length > 2 && !KEYWORD.test(name)) definitions.set(name, kind);
  };
  const language = languageOf(path, text);
  if (ENV_FILE.test(nameOf(path))) add('env', namesMatching(text, [/^(?:# ?|export )?([A-Z][A-Z\d_]+)=/gm]));
  else if (DATA_FILE.test(path)) add('config-key', namesMatching(text, [KEY, DOTTED_KEY]));
  else if (language !== undefined) {
    add('state', statesIn(text));
    if (!TOOL_CONFIG.test(path)) add('config-key', keysIn(path, text, language));
    add('symbol', namesMatching(text, SYMBOL_PATTERNS[language]));
    add('env', variablesIn(text, language));
    add('flag', flagsDefinedIn(text, language));
  }
  return definitions;
}

function variablesIn(text: string, language: Language): string[] {
  if (language !== 'shell') {
    const unpacked = namesMatching(text, [/\{([^{}]{1,2000})\} ?= ?process\.env\b/g]).join();
    return [...namesMatching(text, ENV_PATTERNS), ...(unpacked.match(/\b[A-Z][A-Z\d_]+\b/g) ?? [])];
  }
  const assigned = new Set(namesMatching(text, [/\b([A-Z][A-Z\d_]+)=/g]));
  const read = namesMatching(text, [/\$\{?([A-Z][A-Z\d_]+)\b/g]).filter((name) => !assigned.has(name));
  return [...read, ...namesMatching(text, [SHELL_ENV])];
}

function keysIn(path: string, text: string, language: Language): string[] {
  if (language === 'shell') return [];
  const settings = isSettingsPath(path) ? text : (text.match(SETTINGS_OBJECT) ?? []).join('\n');
  // Python is configured through keyword parameters.
  const keywords =
    language === 'python'
      ? namesMatching(text, [/(?:^ +|, )([a-z]+_[a-z_]+)(?:: [^=\n]{1,80} = |=)[^=\n]{0,80}[,)]/gm])
      : [];
  return [...keywords, ...namesMatching(settings, [KEY]), ...namesMatching(text, KEY_USES)];
}

/** Quoted words on a line about states, or in the list that such a line opens. */
function statesIn(text: string): string[] {
  let isInList = false;
  const lines = text.split('\n').filter((line) => {
    isInList =
      (isInList && /^\s*(?:["'|]|\w+(?::| =) ["']|case )/.test(line)) || (line.length < 400 && STATE_LINE.test(line));
    return isInList && !/\b(?:import|require)\b/.test(line);
  });
  return namesMatching(lines.join('\n'), [QUOTED_WORD]);
}
