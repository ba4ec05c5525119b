export function pause(milliseconds: number): Promise<void> {
  return new Promise((resume) => setTimeout(resume, milliseconds));
}

/** Unlike a timer, it is not slowed in a hidden tab. */
export function nextTask(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(undefined);
  return new Promise((resume) => (port1.onmessage = resume)).finally(() => port1.close());
}

/** Never resolves while the tab is hidden. */
export function afterPaint(): Promise<void> {
  return new Promise((resume) => requestAnimationFrame(() => setTimeout(resume)));
}

/** Nobody reads a running build faster than this. */
const REDRAW_MS = 120;

/** Paces the drawing of something that a build changes hundreds of times a second. */
export class Redraw {
  #timer?: ReturnType<typeof setTimeout>;

  constructor(private readonly draw: () => void) {}

  soon(): void {
    this.#timer ??= setTimeout(() => this.now(), REDRAW_MS);
  }

  now(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.draw();
  }
}
