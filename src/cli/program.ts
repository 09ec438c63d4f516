import { Argument, Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { HOOKS } from '../hooks/names';
import { VERSION } from '../support/build';

type Action<Args extends unknown[]> = (...args: Args) => number | Promise<number>;

/** Parses the arguments and runs the command, which is loaded only then. Gives the exit status. */
export async function runProgram(args: string[]): Promise<number> {
  let status = 0;
  const run =
    <Args extends unknown[]>(load: () => Promise<Action<Args>>) =>
    async (...given: Args): Promise<void> => {
      status = await (await load())(...given);
    };

  const program = new Command('plumbhook')
    .description('Git hooks that keep docs true to the code, and parallel worktrees true to each other.')
    .version(VERSION)
    .enablePositionalOptions()
    .showHelpAfterError('Run with --help for usage.')
    .exitOverride();
  addSetup(program, run);
  addCheck(program, run);
  addCommands(program, run);
  addAudit(program, run);
  addReview(program, run);
  addTokens(program, run);
  addWorktrees(program, run);
  addFleet(program, run);

  try {
    await program.parseAsync(args, { from: 'user' });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    throw error;
  }
}

type Run = <Args extends unknown[]>(load: () => Promise<Action<Args>>) => (...given: Args) => Promise<void>;

/** A command that reports, with an example or more in its help. */
function add(parent: Command, usage: string, description: string, ...examples: string[]): Command {
  return parent
    .command(usage)
    .description(description)
    .option('--json', 'print one JSON value')
    .addHelpText(
      'after',
      `\nExample${examples.length > 1 ? 's' : ''}:\n${examples.map((example) => `  plumbhook ${example}`).join('\n')}`,
    );
}

/** Gives a command `--format` and `--output`. */
function reporting(command: Command, ...formats: string[]): Command {
  return command
    .addOption(new Option('--format <format>', 'how to print the report').choices(['text', 'json', ...formats]))
    .option('--output <file>', 'write the report to a file');
}

function positiveNumber(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError('It must be a number above 0.');
  return Number(text);
}

function addSetup(program: Command, run: Run): void {
  add(program, 'init', 'install the git hooks', 'init').action(run(async () => (await import('./init')).init));
  add(program, 'uninstall', 'remove the git hooks, and put back what was there', 'uninstall').action(
    run(async () => (await import('./uninstall')).uninstall),
  );
  add(program, 'doctor', 'say whether the hooks will fire in each worktree', 'doctor').action(
    run(async () => (await import('./doctor')).doctor),
  );
  program
    .command('hook')
    .description('run a hook, as the installed scripts do')
    .addArgument(new Argument('<name>').choices(HOOKS))
    .argument('[arguments...]', 'what git passes to the hook')
    .addHelpText('after', '\nExample:\n  plumbhook hook pre-commit')
    .action(run(async () => (await import('../hooks/run')).runHook));
}

function addCheck(program: Command, run: Run): void {
  add(
    program,
    'check [paths...]',
    'verify what the docs say about the repository',
    'check',
    'check --staged --fix',
    'check --range origin/main...HEAD',
  )
    .option('--staged', 'report what the staged change breaks')
    .option('--range <A..B>', 'report what breaks from commit A to B; A...B starts at their merge base')
    .option('--ref <ref>', 'check a commit in place of the work tree')
    .option('--since <date>', 'report what the commits since a date broke: 2025-01-31, or "2 weeks ago"')
    .option('--only <rules>', 'run only these rules, separated by commas')
    .option('--fix', 'apply the repairs that are certain')
    .option('--dry-run', 'with --fix: show the repairs and change nothing')
    .addOption(
      new Option('--format <format>', 'how to print the report').choices([
        'text',
        'json',
        'sarif',
        'github',
        'markdown',
      ]),
    )
    .option('--output <file>', 'write the report to a file')
    .addOption(
      new Option('--fail-on <level>', 'what makes the exit status 1')
        .choices(['error', 'warning', 'never'])
        .default('error'),
    )
    .action(run(async () => (await import('./check')).check));
}

function addCommands(program: Command, run: Run): void {
  const commands = add(
    program,
    'commands',
    'list and resolve the commands that the docs give',
    'commands',
    'commands --run',
  )
    .option('--run', 'also run the safe ones, and ask about the conditional ones')
    .option('--yes', 'with --run: run the conditional ones without asking')
    .option('--force', 'ignore cached results')
    .option('--fix', 'apply the name corrections of .claude/knowledge.json to the docs')
    .enablePositionalOptions()
    .action(run(async () => (await import('./commands')).commands));
  add(
    commands,
    'learn',
    "record a correction or a command's class in .claude/knowledge.json",
    'commands learn correction old-name new-name',
    'commands learn safe "npm run verify"',
  )
    .addArgument(new Argument('<kind>').choices(['correction', 'safe', 'conditional', 'dangerous', 'skip']))
    .argument('<words...>', 'the wrong and the right name, or the command')
    .option('--reason <text>', 'why, for the log')
    .action(run(async () => (await import('./learn')).learn));
}

function addAudit(program: Command, run: Run): void {
  const score = (text: string): number => {
    if (!/^\d+(?:\.\d+)?$/.test(text)) throw new InvalidArgumentError('It must be a number, such as 80.');
    return Number(text);
  };
  reporting(
    add(
      program,
      'audit',
      'score how far the docs can be trusted, and say what to mend first',
      'audit',
      'audit --min-score 80 --format html --output audit.html',
    ),
    'markdown',
    'sarif',
    'github',
    'html',
  )
    .option('--min-score <score>', 'exit with 1 below this score', score)
    .option('--urls', 'also ask external links and badges, over the network')
    .option('--docs-are-truth', 'word the findings as work for the code')
    .option('--fix', 'update counts, and apply the repairs that are certain')
    .action(run(async () => (await import('./audit')).audit));
}

function addReview(program: Command, run: Run): void {
  const review = program.command('review').description("gather evidence, and hold an agent's judgement to it");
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
      new Option('--depth <depth>', 'one pass, three, or three with whole files')
        .choices(['quick', 'standard', 'deep'])
        .default('standard'),
    )
    .option('--base <ref>', 'what to compare with (default: the base branch)')
    .option('--path <globs...>', "review only these files, from the repository's root")
    .action(run(async () => (await import('./review')).branch));
  command(
    'docs [paths...]',
    'review what docs say against what the code does',
    'review docs README.md --patch docs.patch',
    'review docs --range main...HEAD',
  )
    .option('--range <A..B>', 'only the passages that mention what these commits change')
    .option('--limit <count>', 'ask the agent about so many docs (default: 10)', positiveNumber)
    .option('--patch [file]', 'write the proposed edits as a diff, to a file or to stdout')
    .action(run(async () => (await import('./review')).docs));
  command(
    'issue <number-or-file>',
    'say whether an issue is done, still needed or out of date',
    'review issue 123',
    'review issue plan.md --apply',
  )
    .option('--apply', 'write the proposed edit, with a comment that says why')
    .action(run(async () => (await import('./review')).issue));
}

function addTokens(program: Command, run: Run): void {
  const root = ['--root <folder>', "what the token's path is relative to (default: the repository's root)"] as const;
  add(program, 'cite [file]', 'write a citation of a file, or of lines in it', 'cite src/a.ts:10-20', 'cite src/a.ts')
    .option(...root)
    .option('--path <path>', 'the file, relative to the root')
    .option('--start-line <line>', 'the first line, from 1')
    .option('--end-line <line>', 'the last line')
    .action(run(async () => (await import('./cite')).cite));
  add(program, 'claim', 'write a claim that a path exists or is missing', 'claim --kind exists-dir --path src/')
    .option(...root)
    .requiredOption('--kind <kind>', 'exists, exists-file, exists-dir or missing')
    .requiredOption('--path <path>', 'relative to the root')
    .action(run(async () => (await import('./claim')).claim));
  add(
    program.command('verify').description('verify vctx tokens, as vericontext does'),
    'workspace',
    'verify the tokens of one doc or text against the disk',
    'verify workspace --in-path README.md',
  )
    .option(...root)
    .option('--in-path <path>', 'the doc, relative to the root')
    .option('--text <text>', 'a text in place of a doc')
    .action(run(async () => (await import('./verify')).verify));
  add(program, 'recite <doc>', "accept the present lines for a doc's broken citations", 'recite README.md').action(
    run(async () => (await import('./recite')).recite),
  );
  program
    .command('mcp')
    .description('serve the tools to a coding agent, over stdio')
    .addHelpText('after', '\nExample:\n  plumbhook mcp')
    .action(run(async () => (await import('../mcp/server')).serve));
}

function addWorktrees(program: Command, run: Run): void {
  const worktree = program.command('worktree').description('work with parallel worktrees');
  add(
    worktree,
    'add <branch>',
    'make a worktree, and declare what its branch will touch',
    "worktree add feature/login --scope 'src/auth/**'",
  )
    .option('--path <folder>', 'where to put it (default: beside the main worktree)')
    .option('--base <ref>', 'where a new branch starts (default: the base branch)')
    .option('--scope <globs...>', 'the files that it will touch')
    .action(run(async () => (await import('./worktree')).add));
  add(worktree, 'claim [globs...]', "add to this worktree's scope", "worktree claim 'docs/auth/**'")
    .option('--replace', 'replace the scope; with no globs, give it up')
    .action(run(async () => (await import('./worktree')).claim));
  add(worktree, 'list', "show each worktree's scope, state and distance from the base", 'worktree list').action(
    run(async () => (await import('./worktree-overview')).list),
  );
  add(
    worktree,
    'overlap [globs...]',
    'show which worktrees meet or will conflict; with globs, who holds those',
    'worktree overlap',
    'worktree overlap src/a.ts',
  ).action(run(async () => (await import('./worktree-overview')).overlap));
  add(
    worktree,
    'clean',
    'remove the worktrees and branches that are merged and hold nothing else',
    'worktree clean --dry-run',
  )
    .option('--dry-run', 'say what would be removed')
    .action(run(async () => (await import('./worktree')).clean));
  add(
    worktree,
    'remove <branch-or-path>',
    'remove a worktree, and queue its branch for merge review',
    'worktree remove feature/login',
  )
    .option('--force', 'remove it even if uncommitted work is lost')
    .action(run(async () => (await import('./worktree')).remove));

  const queue = program.command('queue').description('work with the branches that wait for merge review');
  add(queue, 'list', 'show the queue', 'queue list').action(run(async () => (await import('./queue')).list));
  reporting(
    add(
      queue,
      'review [branch]',
      'simulate the merges, and propose an order; it never merges',
      'queue review',
      "queue review --verify 'npm ci && npm test'",
    ),
    'markdown',
  )
    .option('--verify <command>', 'run a command on the simulated result, in a temporary worktree')
    .option('--timeout <seconds>', 'the time that one run of that command may take', positiveNumber, 1800)
    .option('--cleanup', 'then remove the worktrees and branches that are merged')
    .option('--dry-run', 'change nothing: neither the queue nor what --cleanup would remove')
    .action(run(async () => (await import('./queue-review')).review));
  add(queue, 'add <branch>', 'queue a branch', 'queue add feature/login').action(
    run(async () => (await import('./queue')).add),
  );
  add(
    queue,
    'drop <branch>',
    'take a branch off the queue; the branch itself stays',
    'queue drop feature/login',
  ).action(run(async () => (await import('./queue')).drop));
}

function addFleet(program: Command, run: Run): void {
  const fleet = program.command('fleet').description('launch and supervise parallel coding agents');
  const command = (usage: string, description: string, flags = ''): Command =>
    add(fleet, usage, description, `fleet ${usage.split(' ')[0] ?? ''} fleets/login${flags}`);
  command('plan <root> [tasks]', 'write fleet.json and prompts from a task list', ' tasks.yaml')
    .option('--tasks <file>', 'the task list, in YAML or JSON (default: tasks.yaml or tasks.json in the root)')
    .option('--goal <text>', 'have the configured agent draft the task list')
    .option('--force', 'replace an existing fleet.json and prompts')
    .action(run(async () => (await import('./fleet')).plan));
  command('validate <root>', 'check fleet.json, the prompts and the scopes').action(
    run(async () => (await import('./fleet')).validate),
  );
  command('launch <root>', 'start the fleet in the background')
    .option('--dry-run', 'only validate it')
    .option('--tmux', "open a tmux pane on each worker's log")
    .action(run(async () => (await import('./fleet')).launch));
  command('status <root-or-name>', 'show state, time, cost and verdicts', ' --watch')
    .option('--watch', 'go on until the fleet stops or pauses')
    .action(run(async () => (await import('./fleet-status')).status));
  command('pause <root-or-name>', 'pause after this iteration').action(
    run(async () => (await import('./fleet')).pause),
  );
  command('resume <root-or-name>', 'go on after a pause, a failure or the death of the supervisor').action(
    run(async () => (await import('./fleet')).resume),
  );
  command('kill <root-or-name>', "end the fleet's processes").action(run(async () => (await import('./fleet')).kill));
  reporting(
    command('merge <root-or-name>', "print the merge review of the fleet's branches; it never merges"),
    'markdown',
  ).action(run(async () => (await import('./fleet')).merge));
  command('cleanup <root-or-name>', "remove the fleet's worktrees; branches and uncommitted work are kept", ' --force')
    .option('--force', 'required')
    .action(run(async () => (await import('./fleet')).cleanup));
  fleet
    .command('supervise <root>', { hidden: true })
    .action(run(async () => (await import('../fleet/supervisor')).supervise));
}
