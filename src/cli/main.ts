import { notice, noticeOfError } from '../report/notice';
import { markOwnProcess } from '../support/build';
import { codeOf } from '../support/errors';
import { runCommandLine } from './command-line';

async function main(args: string[]): Promise<number> {
  const [command, hook] = args;
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
  if (major < 20 || (major === 20 && minor < 6)) {
    const cause = `Node 20.6 or later is needed, and ${process.execPath} is ${process.versions.node}`;
    notice(command === 'hook' ? `${hook ?? 'hook'} skipped, because ${cause}` : cause);
    return command === 'hook' ? 0 : 2;
  }
  markOwnProcess();
  return runCommandLine(args);
}

// hooks/run hides the variable while node starts; the programs that we start should see it again.
if (process.env.PLUMBHOOK_CA_CERTS) process.env.NODE_EXTRA_CA_CERTS = process.env.PLUMBHOOK_CA_CERTS;

// Windows would else start a git.exe that lies in the repository, which a checkout may have brought.
if (process.platform === 'win32') process.env.NoDefaultCurrentDirectoryInExePath = '1';

process.on('uncaughtException', (error) => {
  // Whoever reads our output has stopped, as `| head` does. The exit status still counts.
  if (codeOf(error) === 'EPIPE') return;
  noticeOfError(error);
  process.exit(2);
});

void main(process.argv.slice(2)).then((status) => (process.exitCode = status));
