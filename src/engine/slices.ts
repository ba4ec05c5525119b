import type { Steps } from './native/connection.ts';

/** How long the thread may go without answering messages. */
const SLICE_MS = 30;

/**
 * Drives work in slices. The clock runs on from one statement to the next, so a run of tiny
 * statements also lets messages in, and pays for that once a slice.
 */
export class Slicer {
  private sliceStart = performance.now();

  constructor(private readonly milliseconds = SLICE_MS) {}

  get isOver(): boolean {
    return performance.now() - this.sliceStart > this.milliseconds;
  }

  /** Lets the thread look at its messages, which is how a cancel arrives. */
  async startAnother(): Promise<void> {
    await nextTask();
    this.sliceStart = performance.now();
  }

  async drive<T>(steps: Steps<T>, signal: AbortSignal | undefined): Promise<T> {
    for (;;) {
      if (this.isOver) await this.startAnother();
      const step = signal?.aborted ? steps.throw(signal.reason) : steps.next();
      if (step.done) return step.value;
    }
  }
}

/** A message, because browsers delay timers by 4 ms, and by a second in a hidden tab. */
function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}
