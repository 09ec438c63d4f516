// The commands for reviews.
import { type Command, Option } from 'commander';
import { add, group, positiveNumber, reporting, type Run } from './define';

export function addReview(program: Command, run: Run): void {
  const review = group(
    program,
    'review',
    'have a coding agent review a branch, docs or an issue, and check its evidence',
    'review branch',
    'review docs README.md',
    'review issue 123',
  );
  const command = (usage: string, description: string, ...examples: string[]): Command =>
    reporting(add(review, usage, description, ...examples))
      .option('--print-prompt', 'show what would be sent to the agent, and send nothing')
      .option('--force', 'ignore cached answers');
  command(
    'branch [branch]',
    'review a branch against its merge base',
    'review branch',
    'review branch feature/login --depth deep',
  )
    .addOption(
      new Option('--depth <depth>', 'quick asks once, standard three times, and deep also sends whole files')
        .choices(['quick', 'standard', 'deep'])
        .default('standard'),
    )
    .option('--base <ref>', 'what to compare with (default: the base branch)')
    .option('--path <globs...>', "review only these files, from the repository's root")
    .action(run(async () => (await import('../review')).branch));
  command(
    'docs [paths...]',
    'review what docs say against what the code does',
    'review docs README.md --patch docs.patch',
    'review docs --range main...HEAD',
  )
    .option('--range <A..B>', 'only the passages that mention what these commits change')
    .option('--limit <count>', 'the most docs to ask the agent about (default: 10)', positiveNumber)
    .option('--patch [file]', 'write the proposed edits as a diff, to a file or to stdout')
    .action(run(async () => (await import('../review')).docs));
  command(
    'issue <number-or-file>',
    'say whether an issue is done, still needed or out of date',
    'review issue 123',
    'review issue plan.md --apply',
  )
    .option('--apply', 'write the proposed edit, with a comment that says why')
    .action(run(async () => (await import('../review')).issue));
}
