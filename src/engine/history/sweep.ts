// Many searches of history run at once. Taking their steps in order lets them share each commit's trees, and then drop them.
import { remember } from '../../support/collections';

export class Sweep {
  private readonly waiting = new Map<number, (() => void)[]>();
  private running = 0;
  private isScheduled = false;

  /** Runs `work` together with all other work on that step, once nothing on an earlier step is left. */
  async at<T>(step: number, work: () => Promise<T>): Promise<T> {
    await new Promise<void>((start) => {
      remember(this.waiting, step, () => []).push(start);
      this.advanceSoon();
    });
    try {
      return await work();
    } finally {
      this.running--;
      this.advanceSoon();
    }
  }

  /** The pause lets a search that has just finished a step ask for its next one. */
  private advanceSoon(): void {
    if (this.isScheduled || this.running > 0) return;
    this.isScheduled = true;
    setImmediate(() => {
      this.isScheduled = false;
      const step = Math.min(...this.waiting.keys());
      const starts = this.waiting.get(step) ?? [];
      this.waiting.delete(step);
      this.running = starts.length;
      for (const start of starts) start();
    });
  }
}
