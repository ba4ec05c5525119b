import { engine } from 'virtual:assets';
import { error, isCancellation, QuernError, toDiagnostic, type Diagnostic } from '../diagnostics/index.ts';
import type { FileContent, Files } from '../project/types.ts';
import { PROBE } from '../storage/cache-names.ts';
import { applyChanges } from '../storage/changes.ts';
import type { EncodedHistory, FileChanges, ProjectInfo } from '../storage/types.ts';
import { RunTracker } from '../workspace/pipelines/tracker.ts';
import type { WorkspaceEvent } from '../workspace/types.ts';
import { Download, type Progress } from './download.ts';
import { cancellation } from './errors.ts';
import type { Remote, ServedWorkspace } from './protocol.ts';
import { Thread } from './thread.ts';

const BATCH_MS = 25;
/** How long Stop waits for the work to end by itself. */
const GRACE_MS = 3000;
/** So many deaths within `DEATH_WINDOW_MS` mean that another restart would not help. */
const MAX_DEATHS = 5;
const DEATH_WINDOW_MS = 10_000;

/** Files and events go through the client, which has to replay them. */
export type Api = Remote<Omit<ServedWorkspace, 'session' | 'subscribe' | 'setFiles' | 'updateFiles'>>;

export type Permissions = Pick<ProjectInfo, 'trusted' | 'origins'>;

export type ClientEvent =
  | WorkspaceEvent
  | ({ type: 'download' } & Progress)
  /** A new worker has the files and the table history, and no other table. */
  | { type: 'restarted'; cause: 'stop' | 'crash' | 'request' }
  /** The engine cannot be downloaded, or the worker keeps dying. `restart()` tries again. */
  | { type: 'failed'; diagnostic: Diagnostic };

export interface OpenProject {
  files: Files;
  history?: EncodedHistory;
  permissions: Permissions;
}

/** The page's side of the worker. It keeps what a new worker needs, so that losing one loses nothing. */
export class WorkspaceClient {
  readonly api = this.#remote([]) as Api;
  /** Called ahead of the events, so that a build never shows as done before it shows as being saved. */
  onHistory?: (history: EncodedHistory) => void;
  readonly #listeners = new Set<(events: ClientEvent[]) => void>();
  readonly #download = new Download(new URL(engine.path, document.baseURI), engine.bytes, (progress) =>
    this.#emit({ type: 'download', ...progress }),
  );
  #permissions: Permissions = { trusted: false, origins: [] };
  #thread = this.#spawn();
  #files?: Map<string, FileContent>;
  #history?: EncodedHistory;
  #synced: Promise<unknown> = Promise.resolve();
  #batch: ClientEvent[] = [];
  #buildStart?: number;
  readonly #runs = new RunTracker();
  #stopping?: Thread;
  #deaths: number[] = [];

  /** As of the last `history` event. */
  get history(): EncodedHistory | undefined {
    return this.#history;
  }

  /** Events come in batches, and always before the reply of the call that caused them. */
  subscribe(listener: (events: ClientEvent[]) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Each project gets a worker of its own, so that nothing of one is left for the next to read. */
  open({ files, history, permissions: { trusted, origins } }: OpenProject): void {
    this.#permissions = { trusted, origins };
    if (this.#files || origins.length > 0) {
      this.#replace(cancellation());
      this.#emit({ type: 'engine', state: 'starting' });
    }
    this.#flush();
    this.#runs.take();
    this.#files = new Map(files);
    this.#history = history;
    this.#replay();
  }

  /** A change of origins takes a new worker, as a worker's policy is fixed when it starts. */
  permit({ trusted, origins }: Permissions): void {
    const before = this.#permissions;
    this.#permissions = { trusted, origins };
    if (origins.join() !== before.origins.join()) this.restart();
    else if (trusted !== before.trusted) this.#send(['pipelines', 'permit'], this.#permissions);
  }

  replaceHistory(history: EncodedHistory): void {
    this.#history = history;
    this.#restoreHistory();
  }

  updateFiles(changes: FileChanges): void {
    if (this.#files) applyChanges(this.#files, changes);
    this.#send(['updateFiles'], Object.fromEntries(changes));
  }

  /** Resolves when the worker has every edit so far. Later calls see them without waiting for this. */
  async synced(): Promise<void> {
    await this.#synced;
  }

  /**
   * Cancels the work under way. If it does not end in time, the worker is replaced and the new one
   * runs the cleanups. Those get all the time that they need, until a second Stop, which kills at once.
   */
  async stop(): Promise<void> {
    const thread = this.#thread;
    if (this.#stopping === thread)
      return this.#restart('stop', cancellation(), { cleanUp: !this.#runs.isCleaning });
    this.#stopping = thread;
    const ended = thread.cancel().then(() => true);
    while (!(await Promise.race([ended, new Promise((late) => setTimeout(late, GRACE_MS))]))) {
      if (thread === this.#thread && !this.#runs.isCleaning) this.#restart('stop', cancellation());
    }
    if (this.#stopping === thread) this.#stopping = undefined;
  }

  /** Firefox leaves a worker that is older than the service worker outside it, so that one is replaced. */
  async joinServiceWorker(): Promise<void> {
    const thread = this.#thread;
    const status = thread.statusOf(new URL(PROBE.path, document.baseURI).href).catch(() => undefined);
    if ((await status) === PROBE.status) return;
    await thread.untilIdle();
    if (thread === this.#thread) this.restart();
  }

  /** Replaces the worker, which frees its memory. */
  restart(): void {
    this.#deaths = [];
    this.#restart('request', cancellation());
  }

  #spawn(): Thread {
    return new Thread({
      origins: this.#permissions.origins,
      readEngine: (offset) =>
        this.#download.read(offset).catch((thrown: unknown) => {
          this.#emit({ type: 'failed', diagnostic: toDiagnostic(thrown) });
          throw thrown;
        }),
      onEvent: (event) => this.#receive(event),
      onHistory: (history) => {
        this.#history = history;
        this.onHistory?.(history);
      },
      onDeath: () => this.#recover(),
    });
  }

  #end(reason: unknown): void {
    this.#thread.end(reason);
    if (this.#buildStart === undefined) return;
    const milliseconds = performance.now() - this.#buildStart;
    this.#receive({ type: 'build-end', ok: false, cancelled: true, milliseconds });
  }

  #replace(reason: unknown): void {
    this.#end(reason);
    this.#thread = this.#spawn();
  }

  #restart(cause: 'stop' | 'crash' | 'request', reason: unknown, { cleanUp = true } = {}): void {
    this.#replace(reason);
    this.#emit({ type: 'engine', state: 'restarting' });
    this.#replay();
    const interrupted = this.#runs.take();
    if (interrupted) this.#send(['pipelines', 'recover'], interrupted, cleanUp);
    this.#emit({ type: 'restarted', cause });
  }

  #recover(): void {
    const now = performance.now();
    this.#deaths = [...this.#deaths.filter((time) => now - time < DEATH_WINDOW_MS), now];
    if (this.#deaths.length < MAX_DEATHS) {
      const cause = 'The engine stopped unexpectedly and was restarted.';
      this.#restart(
        'crash',
        new QuernError(error('worker-crashed', cause, 'Your files are safe: run it again.')),
      );
      return;
    }
    this.#giveUp(
      error('worker-failed', 'The engine keeps stopping.', 'Your files are safe: reload the page.'),
    );
  }

  #giveUp(diagnostic: Diagnostic): void {
    this.#end(new QuernError(diagnostic));
    this.#emit({ type: 'failed', diagnostic });
  }

  #replay(): void {
    if (this.#files) this.#send(['setFiles'], Object.fromEntries(this.#files));
    if (this.#history) this.#restoreHistory();
    this.#send(['pipelines', 'permit'], this.#permissions);
  }

  /** A worker that went on without the history would start it afresh, and that would be saved over it. */
  #restoreHistory(): void {
    const thread = this.#thread;
    thread.call(['encodedHistory', 'restore'], this.#history).catch((thrown: unknown) => {
      if (thread === this.#thread) this.#giveUp(toDiagnostic(thrown));
    });
  }

  /** If the worker dies first, the replay makes up for it. */
  #send(path: string[], ...args: unknown[]): void {
    const thread = this.#thread;
    const sent = thread.call(path, ...args).catch((thrown: unknown) => {
      if (thread === this.#thread && !isCancellation(thrown)) console.error(thrown);
    });
    if (path[0] !== 'pipelines') this.#synced = sent;
  }

  #receive(event: WorkspaceEvent): void {
    if (event.type === 'build-start') this.#buildStart = performance.now();
    if (event.type === 'build-end') this.#buildStart = undefined;
    this.#runs.receive(event);
    this.#emit(event);
  }

  #emit(event: ClientEvent): void {
    if (this.#batch.push(event) === 1) setTimeout(() => this.#flush(), BATCH_MS);
  }

  #flush(): void {
    const events = this.#batch.splice(0);
    if (events.length > 0) for (const listener of this.#listeners) listener(events);
  }

  /** Stands for whichever worker is current when a call is made. */
  #remote(path: string[]): unknown {
    return new Proxy(() => {}, {
      get: (_, key) => (typeof key === 'string' && key !== 'then' ? this.#remote([...path, key]) : undefined),
      apply: (_, __, args) => this.#thread.call(path, ...args).finally(() => this.#flush()),
    });
  }
}
