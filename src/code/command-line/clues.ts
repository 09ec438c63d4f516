import type { Language } from '../language';

// A file that declares a command or a flag through a known library has one of these.
const CLUES: Partial<Record<Language, RegExp>> = {
  script:
    /\b(?:commander|cac\b|yargs|parseArgs|[oO]ption\(["'`](?:-|[\w-]+["'`], ?\{)|requiredOption|addOption|addCommand)|\.command\(|\bcommand ?[:=] ?\[?["'][^]{0,2000}\bhandler\b/,
  python:
    /ArgumentParser|\b(?:add_(?:argument|parser|command|typer)|(?:from|import) \w{0,9}click\b|click\.\w|typer\b|cleo\b)|\.command\(|@[\w.]{1,80}\.(?:command|group|callback)\b|Command\):/,
  go: /\b(?:cobra|urfave|kong\b|AddCommand|(?:Persistent)?Flags\(\)|p?flag\.[A-Z]|(?:cmd|help|arg):")/,
  rust: /\b(?:clap|structopt)|#\[(?:arg|command)\(|derive\([^)]{0,200}\b(?:Parser|Args|Subcommand)\b/,
};

export function mayDeclareCommands(text: string, language: Language | undefined): boolean {
  return language !== undefined && CLUES[language]?.test(text) === true;
}
