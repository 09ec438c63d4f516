import type { CommandPart, Import } from '../facts';
import type { Language } from '../language';
import { argparse } from './argparse';
import { clap } from './clap';
import { cleo } from './cleo';
import { click } from './click';
import { cobra } from './cobra';
import { commander } from './commander';
import { kong } from './kong';
import { type CommandFile, type Library, Parts } from './library';
import { parseArgs } from './parse-args';
import { urfave } from './urfave';
import { yargs } from './yargs';
import { mayDeclareCommands } from './clues';

const LIBRARIES: Partial<Record<Language, Library[]>> = {
  script: [commander, yargs, parseArgs],
  python: [argparse, click, cleo],
  go: [cobra, urfave, kong],
  rust: [clap],
};

export function commandsIn(language: Language, file: CommandFile): CommandPart[] {
  if (!mayDeclareCommands(file.root.text, language)) return [];
  const parts = new Parts(file);
  for (const library of LIBRARIES[language] ?? []) library(file, parts);
  return parts.all.filter((part) => Object.keys(part).length > 2);
}

const UNKNOWN_PARSER =
  /^(?:minimist|mri|meow|nopt|arg|args|sade|citty|cleye|clipanion|getopts|yargs-parser|command-line-args|@oclif\/.*|fire|docopt|cyclopts|tyro|absl.*|optparse|argh|gumdrop|lexopt|pico_args|bpaf|.*\/go-(?:arg|flags)|.*kingpin.*|picocli.*)$/;

export function hasUnknownParser(imports: Import[], source: string): boolean {
  return imports.some(({ module }) => UNKNOWN_PARSER.test(module)) || /\b(?:minimist|mri|meow|nopt)\(/.test(source);
}
