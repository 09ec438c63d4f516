import { type GitContext, type GitServer, startGit } from './process';

interface Request {
  id: string;
  answer: (content: Buffer | undefined) => void;
}

/** Reads any number of blobs through one `git cat-file --batch`, started on first use. */
export class BlobReader {
  private child: GitServer | undefined;
  private waiting: Request[] = [];
  private answered = 0;
  private chunks: Buffer[] = [];
  private buffered = 0;
  private needed = 1;
  private isClosed = false;

  constructor(private readonly context: GitContext) {}

  /** `undefined` if this clone does not have the blob. */
  read(id: string): Promise<Buffer | undefined> {
    return new Promise((answer) => this.send({ id, answer }));
  }

  /** Starts git ahead of the first read. */
  open(): void {
    this.child ??= this.start();
  }

  close(): void {
    this.isClosed = true;
    this.child?.stdin.end();
  }

  private send(request: Request): void {
    if (this.isClosed) return request.answer(undefined);
    this.waiting.push(request);
    const { stdin } = (this.child ??= this.start());
    // Requests made in one turn go out in one write.
    stdin.cork();
    stdin.write(`${request.id}\n`);
    process.nextTick(() => stdin.uncork());
  }

  private start(): GitServer {
    const child = startGit(this.context, ['cat-file', '--batch']);
    child.stdout.on('data', (chunk: Buffer) => this.receive(chunk));
    child.on('error', () => undefined);
    // git dies on a blob that a partial clone cannot fetch. The requests behind it get a new process.
    child.on('close', () => {
      const [failed, ...rest] = this.waiting.slice(this.answered);
      Object.assign(this, { child: undefined, waiting: [], answered: 0, chunks: [], buffered: 0, needed: 1 });
      failed?.answer(undefined);
      for (const request of rest) this.send(request);
    });
    return child;
  }

  private receive(chunk: Buffer): void {
    this.chunks.push(chunk);
    this.buffered += chunk.length;
    if (this.buffered < this.needed) return;
    let data = Buffer.concat(this.chunks);
    this.needed = 1;
    for (let headerEnd = data.indexOf(10); headerEnd !== -1; headerEnd = data.indexOf(10)) {
      const size = /^[0-9a-f]+ \w+ (\d+)$/.exec(data.toString('latin1', 0, headerEnd))?.[1];
      const end = size === undefined ? headerEnd + 1 : headerEnd + Number(size) + 2;
      if (data.length < end) {
        this.needed = end;
        break;
      }
      this.waiting[this.answered++]?.answer(size === undefined ? undefined : data.subarray(headerEnd + 1, end - 1));
      data = data.subarray(end);
    }
    if (this.answered === this.waiting.length) [this.waiting, this.answered] = [[], 0];
    this.chunks = [data];
    this.buffered = data.length;
  }
}
