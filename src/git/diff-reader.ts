import { diffCommits, type FileChange, RAW_DIFF, readDiffs, type Renames } from './diff';
import { type GitContext, type GitServer, startGit } from './process';

// git echoes a line that names no commit, and flushes its output. No path can start with a slash.
const END = '/end\n';
const COLON = 0x3a;

interface Request {
  from: string;
  to: string;
  answer: (output: Buffer | undefined) => void;
}

/** Gives any number of diffs through one `git diff-tree --stdin`. Starting a git for each costs more than the diff. */
export class DiffReader {
  private child: GitServer | undefined;
  private readonly waiting: Request[] = [];
  private readonly asked = new Set<string>();
  private unread: Buffer = Buffer.of();
  private hasEnded = false;

  constructor(
    private readonly context: GitContext,
    private readonly renames: Renames,
  ) {}

  async read(from: string, to: string): Promise<FileChange[]> {
    const output = await new Promise<Buffer | undefined>((answer) => this.send({ from, to, answer }));
    // git answers a tree in place of a commit with silence or a header.
    if (output?.[0] !== COLON) return diffCommits(this.context, from, to, this.renames);
    return readDiffs(output.toString().split('\0').slice(0, -1))[0] ?? [];
  }

  close(): void {
    this.hasEnded = true;
    this.child?.stdin.end();
  }

  private send(request: Request): void {
    const { from, to, answer } = request;
    // git remembers the parent that it is given for a commit, so one process can take each commit only once.
    if (this.hasEnded || this.asked.has(to)) return answer(undefined);
    this.asked.add(to);
    this.waiting.push(request);
    (this.child ??= this.start()).stdin.write(`${to} ${from}\n${END}`);
  }

  private start(): GitServer {
    const child = startGit(this.context, ['diff-tree', '--stdin', '--no-commit-id', '-r', ...RAW_DIFF, this.renames]);
    child.stdout.on('data', (chunk: Buffer) => this.receive(chunk));
    child.on('error', () => undefined);
    // git dies on a blob that a partial clone lacks. The requests behind that one get a new process.
    child.on('close', () => {
      const [failed, ...rest] = this.waiting.splice(0);
      [this.child, this.unread] = [undefined, Buffer.of()];
      this.asked.clear();
      failed?.answer(undefined);
      for (const request of rest) this.send(request);
    });
    return child;
  }

  private receive(chunk: Buffer): void {
    let from = Math.max(0, this.unread.length - END.length);
    this.unread = Buffer.concat([this.unread, chunk]);
    for (let at; (at = this.unread.indexOf(END, from)) !== -1;) {
      from = at + 1;
      if (at > 0 && this.unread[at - 1] !== 0) continue;
      this.waiting.shift()?.answer(this.unread.subarray(0, at));
      [this.unread, from] = [this.unread.subarray(at + END.length), 0];
    }
  }
}
