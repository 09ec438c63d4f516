import { describe, expect, test } from 'vitest';
import { fence, manifest } from '../helpers/repo';
import { findingsOf, testChange } from '../helpers/rule-tester';

const NPM = { 'package.json': manifest({}, { bin: { kit: 'dist/cli.js' } }) };
const PYPI = { 'pyproject.toml': '[project]\nname = "kit"\n[project.scripts]\nkit = "kit.cli:main"\n' };
const GO = { 'go.mod': 'module x.test/kit\n' };
const CARGO = { 'Cargo.toml': '[package]\nname = "kit"\n' };

// Each program has `init --branch`, `log --branch` and `sync`. «…» marks the flag of `init`, and ‹…› the subcommand `sync`.
const PROGRAMS = {
  commander: [
    NPM,
    {
      'src/cli.ts':
        "import { Command } from 'commander';\nimport { makeLog } from './log';\nconst app = new Command();\napp.command('init')\n«.option('-b, --branch <name>')»\n;\n‹app.command('sync');›\napp.addCommand(makeLog());",
      'src/log.ts':
        "import { Command, Option } from 'commander';\nexport function makeLog() { return new Command('log').addOption(new Option('--branch <name>')); }",
    },
  ],
  cac: [
    NPM,
    {
      'src/cli.ts':
        "import cac from 'cac';\nconst cli = cac('kit');\ncli.command('init', 'Start')\n«.option('--branch <name>', '')»\n;\n‹cli.command('sync', 'Sync');›\ncli.command('log', 'Log').option('--branch <name>', '');",
    },
  ],
  yargs: [
    NPM,
    {
      'src/cli.ts':
        "import yargs from 'yargs';\nimport { logCommand } from './log';\nyargs(args)\n.command('init', 'Start', (y) => y\n«.option('branch', { type: 'string' })»\n)\n‹.command('sync', 'Sync')›\n.command(logCommand).parse();",
      'src/log.ts':
        "export const logCommand = { command: 'log', builder: { branch: { type: 'string' } }, handler() {} };",
    },
  ],
  argparse: [
    PYPI,
    {
      'kit/cli.py':
        'import argparse\ndef main():\n    parser = argparse.ArgumentParser()\n    subs = parser.add_subparsers()\n    p = subs.add_parser("init")\n«    p.add_argument("--branch")»\n    p = subs.add_parser("log")\n    p.add_argument("--branch")\n‹    subs.add_parser("sync")›\n',
    },
  ],
  click: [
    PYPI,
    {
      'kit/cli.py':
        'import click\nfrom .log import show\n@click.group()\ndef main(): pass\n@main.command()\n«@click.option("--branch")\n»def init(): pass\n‹@main.command("sync")\ndef run(): pass›\nmain.add_command(show, "log")',
      'kit/log.py': 'import click\n@click.command()\n@click.option("--branch")\ndef show(branch): pass',
    },
  ],
  typer: [
    PYPI,
    {
      'kit/cli.py':
        'import typer\nmain = typer.Typer()\n@main.command()\ndef init(«branch: str = "a"»): pass\n@main.command()\ndef log(b: str = typer.Option("a", "--branch")): pass\n‹@main.command()\ndef sync(): pass›\n',
    },
  ],
  cleo: [
    PYPI,
    {
      'kit/cli.py':
        'from cleo.commands.command import Command\nclass A(Command):\n    name = "init"\n    options = [«option("branch", flag=False)»]\nclass B(Command):\n    name = "log"\n    options = [option("branch", flag=False)]\n‹class C(Command):\n    name = "sync"›\n',
    },
  ],
  cobra: [
    GO,
    {
      'main.go':
        'package main\nimport "github.com/spf13/cobra"\nvar root = &cobra.Command{Use: "kit"}\nvar initCmd = &cobra.Command{Use: "init"}\nvar syncCmd = &cobra.Command{Use: "sync"}\nfunc init() {\n«initCmd.Flags().StringP("branch", "b", "", "")»\nroot.AddCommand(initCmd, newLog())\n‹root.AddCommand(syncCmd)›\n}',
      'log.go':
        'package main\nimport "github.com/spf13/cobra"\nfunc newLog() *cobra.Command {\ncmd := &cobra.Command{Use: "log"}\nf := cmd.Flags()\nf.StringVar(&b, "branch", "", "")\nreturn cmd\n}',
    },
  ],
  'urfave/cli': [
    GO,
    {
      'main.go':
        'package main\nimport "github.com/urfave/cli/v2"\nvar app = &cli.App{Name: "kit", Commands: []*cli.Command{\n{Name: "init", Flags: []cli.Flag{«&cli.StringFlag{Name: "branch"}»}},\n{Name: "log", Flags: []cli.Flag{&cli.StringFlag{Name: "branch"}}},\n‹{Name: "sync"},›\n}}',
    },
  ],
  kong: [
    GO,
    {
      'main.go':
        'package main\nimport "github.com/alecthomas/kong"\ntype LogCmd struct {\nBranch string `help:"Which."`\n}\nvar cli struct {\nInit struct {\n«Branch string»\n} `cmd:""`\nLog LogCmd `cmd:""`\n‹Sync struct{} `cmd:""`›\n}',
    },
  ],
  'clap, derived': [
    CARGO,
    {
      'src/main.rs':
        '#[derive(Parser)]\nstruct Cli { #[command(subcommand)] what: What }\n#[derive(Subcommand)]\nenum What {\nInit {\n«#[arg(long)] branch: String»\n},\nLog(Logging),\n‹Sync,›\n}\ntype Logging = LogArgs;\n#[derive(clap::Args)]\nstruct LogArgs { #[arg(long = "branch")] b: String }',
    },
  ],
  'clap, built': [
    CARGO,
    {
      'src/main.rs':
        'use clap::{arg, Arg, Command};\nfn cli() -> Command {\nCommand::new("kit")\n.subcommand(Command::new("init")«.arg(Arg::new("b").long("branch"))»)\n‹.subcommand(Command::new("sync"))›\n.subcommand(Command::new("log").arg(arg!(--branch <B> "Which")))\n}',
    },
  ],
};
const CALLS = fence('kit sync\nkit init --branch a\nkit log --branch a');
const mapped = (files, change) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [path, change(text).replace(/[«»‹›]/g, '')]));

describe.each(Object.entries(PROGRAMS))('%s', (_, [manifests, sources]) => {
  const files = { ...manifests, ...mapped(sources, (text) => text) };
  const without = (part) =>
    findingsOf(
      { ...files, 'README.md': CALLS },
      mapped(sources, (text) => text.replace(part, '')),
    );

  test('a subcommand goes', async () => expect(await without(/‹[^]*›/)).toEqual(['error subcommand sync']));
  test('one subcommand loses a flag that another keeps', async () =>
    expect(await without(/«[^]*»/)).toEqual(['error flag --branch']));
  test('new text is held to the declarations', async () => {
    expect(
      await findingsOf(files, {
        'README.md': `${CALLS}\n${fence('kit synk\nkit init --brunch a\nother synk --brunch')}`,
      }),
    ).toEqual(['warning subcommand synk ~> sync', 'warning flag --brunch ~> --branch']);
  });
});

const commander = (...lines) => ({ 'src/cli.ts': ["import { program } from 'commander';", ...lines].join('\n') });
const SYNC = commander(
  "program.option('-C, --cwd <dir>');",
  "program.command('sync').option('--port <n>');",
  "program.command('log');",
);

testChange({ files: { ...NPM, ...SYNC } }, [
  [
    '`npx kit -C log sync`',
    commander("program.option('-C, --cwd <dir>');", "program.command('pull');", "program.command('log');"),
    'error subcommand sync ~> pull',
  ],
  ['`kit sync`', commander("program.command('pull').alias('sync');"), []],
  ['`kit sync`', commander("for (const name of ['sync', 'log']) program.command(name);"), []],
  ['`kit sync`', { 'src/cli.ts': 'run(process.argv[2]);' }, []],
  ['`kit sync`', { 'src/cli.ts': "program.command('log'" }, []],
  ['`kit sync --port 1`', commander("program.option('--port <n>');", "program.command('sync');"), []],
  [
    '`kit sync --port 1`',
    commander("const common = (command) => command.option('--port <n>');", "common(program.command('sync'));"),
    [],
  ],
  [
    '`kit sync --port 1`',
    { 'src/cli.ts': "import minimist from 'minimist';\nlisten(minimist(process.argv).port);" },
    [],
  ],
  ['', { 'README.md': '`kit help sync`, `kit <command> --port 1`, `kit sync here` and `kit --cwd a sync`' }, []],
  [
    fence('kit sync'),
    { 'package.json': manifest({}, { name: 'kit', bin: { kat: 'dist/cli.js' } }) },
    'error command kit sync ~> kat sync',
  ],
]);

testChange(
  {
    files: { ...NPM, 'src/cli.ts': "parseArgs({ options: { port: { type: 'string' }, host: { type: 'string' } } });" },
  },
  [
    [
      '`kit --port 1`',
      { 'src/cli.ts': "parseArgs({ options: { host: { type: 'string' } } });" },
      'error flag --port ~> --host',
    ],
  ],
);

const goFlags = (...names) => ({
  'main.go': `package main\nimport "flag"\n${names.map((name) => `var ${name} = flag.Int("${name}", 1, "")\n`).join('')}`,
});
testChange({ files: { ...GO, ...goFlags('port', 'depth') } }, [
  ['`kit -port 1 -depth 2`', goFlags('depth'), 'error flag -port'],
  ['`go run . --port 1`', goFlags('depth'), 'error flag --port'],
]);

const script = (flag) => ({
  'tools/load.py': `import argparse\np = argparse.ArgumentParser()\np.add_argument("${flag}")\n`,
});
testChange({ files: script('--limit') }, [
  ['`python tools/load.py --limit 1`', script('--most'), 'error flag --limit ~> --most'],
  ['`python tools/load.py --limit 1`', script('--limit-rows'), []],
]);
