import { printable } from '../support/words';

/** Shows one line that is written over, and only at a terminal. */
export async function withProgress<T>(work: (progress: (text: string) => void) => Promise<T>): Promise<T> {
  const { stderr } = process;
  const show = (text: string): void => {
    if (stderr.isTTY) stderr.write(`\r\x1b[K${printable(text).slice(0, (stderr.columns || 80) - 1)}`);
  };
  try {
    return await work(show);
  } finally {
    show('');
  }
}
