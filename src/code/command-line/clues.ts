// A file that declares a command or a flag through a known library has one of these words.
export const MAY_DECLARE_COMMANDS =
  /\b(?:commander|cac|yargs|parseArgs|[oO]ption\(["'`](?:-|[\w-]+["'`], ?\{)|requiredOption|addOption|[aA]ddCommand|ArgumentParser|add_(?:argument|parser|command|typer)|click\b|typer|cleo|cobra|urfave|kong|clap|structopt|(?:Persistent)?Flags\(\)|p?flag\.[A-Z]|(?:cmd|help|arg):")|\.(?:command|group|callback)\(|#\[(?:arg|command)\(|derive\([^)]{0,200}\b(?:Parser|Args|Subcommand)\b|\bcommand ?[:=] ?\[?["'][^]{0,2000}\bhandler\b|Command\):/;
