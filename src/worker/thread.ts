import { proxy, wrap } from 'comlink';
import { python } from 'virtual:assets';
import type { EncodedHistory } from '../storage/types.ts';
import type { WorkspaceEvent } from '../workspace/types.ts';
import { carryDiagnostics } from './errors.ts';
import { openGate, type Gate } from './gate.ts';
import workerUrl from './main.ts?worker&url';
import type { Door, EventMessage, ReadEngine } from './protocol.ts';
import { StopFlag } from './stop-flag.ts';

const SETTLE_MS = 300;

carryDiagnostics();

export interface ThreadOptions {
  /** The other origins that the worker may reach. */
  origins: readonly string[];
  readEngine: ReadEngine;
  onEvent(event: WorkspaceEvent): void;
  onHistory(history: EncodedHistory): void;
  /** It ended by itself, or never started. */
  onDeath(): void;
}

type Callable = { [key: string]: Callable } & ((...args: unknown[]) => Promise<unknown>);

/** One worker, from its start to its end. Calls under way when it ends are rejected. */
export class Thread {
  readonly #door: Promise<Callable>;
  readonly #calls = new Map<Promise<unknown>, (reason: unknown) => void>();
  readonly #stopFlag = new StopFlag();
  #worker?: Worker;
  #port?: MessagePort;
  #gate?: Gate;
  #ended?: { reason: unknown };

  constructor(options: ThreadOptions) {
    const died = () => this.#ended ?? options.onDeath();
    this.#door = this.#start(options, died);
    this.#door.catch(died);
  }

  /** Calls the workspace's method at `path`. Calls arrive in the order they were made. */
  call(path: readonly string[], ...args: unknown[]): Promise<unknown> {
    if (this.#ended) return Promise.reject(this.#ended.reason);
    let abandon!: (reason: unknown) => void;
    const call = new Promise((resolve, reject) => {
      abandon = reject;
      this.#door
        .then((door) => path.reduce((at, key) => at[key]!, door.workspace!)(...args))
        .then(resolve, reject);
    });
    this.#calls.set(call, abandon);
    return call.finally(() => this.#calls.delete(call));
  }

  /** Asks for all work to end. Settles when the calls now under way have. */
  cancel(): Promise<unknown> {
    this.#stopFlag.raise();
    const { url } = this.#stopFlag;
    this.#door.then((door) => door.cancel!(url)).catch(() => {});
    return Promise.allSettled([...this.#calls.keys()]);
  }

  /** The status that the worker gets for a URL. */
  statusOf(url: string): Promise<unknown> {
    return this.#door.then((door) => door.statusOf!(url));
  }

  async untilIdle(): Promise<void> {
    while (this.#calls.size > 0) {
      await Promise.allSettled([...this.#calls.keys()]);
      // One call's reply often leads straight to the next.
      await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
    }
  }

  end(reason: unknown): void {
    this.#ended ??= { reason };
    this.#worker?.terminate();
    this.#port?.close();
    this.#gate?.close();
    for (const reject of this.#calls.values()) reject(reason);
    this.#calls.clear();
  }

  async #start(options: ThreadOptions, died: () => void): Promise<Callable> {
    if (options.origins.length > 0) this.#gate = await openGate(options.origins);
    if (this.#ended) {
      this.#gate?.close();
      throw this.#ended.reason;
    }
    // Only a worker from a blob: URL inherits the Content-Security-Policy of the window that made it.
    const owner = this.#gate?.window ?? globalThis;
    // The import is dynamic because Firefox sends a static one past the service worker.
    const main = JSON.stringify(new URL(workerUrl, document.baseURI).href);
    const script = `import(${main}).then(() => postMessage(true), () => postMessage(false));`;
    const url = owner.URL.createObjectURL(new owner.Blob([script], { type: 'text/javascript' }));
    const worker = (this.#worker = new owner.Worker(url, { type: 'module', name: 'quern' }));
    // An uncaught error leaves the worker in doubt.
    worker.addEventListener('error', died);
    const loaded = await new Promise((resolve) => (worker.onmessage = ({ data }) => resolve(data)));
    if (!loaded) throw new Error("the worker's script could not be loaded");
    // Through a port of the page's own, replies are made of the page's arrays and maps, not the gate's.
    const { port1: port, port2 } = new MessageChannel();
    worker.postMessage(undefined, [port2]);
    this.#port = port;
    port.addEventListener('message', ({ data }: MessageEvent<Partial<EventMessage>>) => {
      if (!data.event || this.#ended) return;
      if (data.history) options.onHistory(data.history);
      options.onEvent(data.event);
    });

    const door = wrap<Door>(port);
    const lifeLock = `quern-worker:${url}`;
    const pythonUrl = new URL(python.folder, document.baseURI).href;
    await door.start({ lifeLock, pythonUrl, stopUrl: this.#stopFlag.url }, proxy(options.readEngine));
    owner.URL.revokeObjectURL(url);
    // No event tells of a worker that was killed from outside, but its lock comes free.
    navigator.locks?.request(lifeLock, died).catch(() => {});
    // Wrapped, because a promise would ask Comlink's proxy for its `then`.
    return { workspace: door.workspace, cancel: door.cancel, statusOf: door.statusOf } as unknown as Callable;
  }
}
