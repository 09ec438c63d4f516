// The commands that install and run the hooks.
import { Argument, type Command, Option } from 'commander';
import { AGENTS, HOOKS } from '../../hooks/names';
import { add, type Run } from './define';

export function addSetup(program: Command, run: Run): void {
  add(program, 'init', 'install the git hooks', 'init', 'init --agent claude')
    .addOption(
      new Option(
        '--agent <names...>',
        "also add hooks and the MCP server to a coding agent's project settings",
      ).choices(AGENTS),
    )
    .option('--worktree-hooks', 'with --agent claude: have it add and remove its worktrees through plumbhook')
    .action(run(async () => (await import('../init')).init));
  add(program, 'uninstall', 'remove the git hooks, and put back what was there', 'uninstall').action(
    run(async () => (await import('../uninstall')).uninstall),
  );
  add(program, 'doctor', 'say whether the hooks will fire in each worktree', 'doctor').action(
    run(async () => (await import('../doctor')).doctor),
  );
  program
    .command('hook')
    .description('run a hook, as the installed scripts do')
    .addArgument(new Argument('<name>').choices(HOOKS))
    .argument('[arguments...]', 'what git passes to the hook')
    .addHelpText('after', '\nExample:\n  plumbhook hook pre-commit')
    .action(run(async () => (await import('../../hooks/run')).runHook));
}
