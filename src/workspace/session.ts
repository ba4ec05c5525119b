import type { Compilation } from '../compiler/compilation.ts';
import { compileProject } from '../compiler/compile.ts';
import type { Manifest } from '../compiler/manifest.ts';
import { Slicer } from '../engine/slices.ts';
import type { Engine } from '../engine/types.ts';
import { PersistentMap } from '../project/persistent-map.ts';
import { rereadProject, type Reading } from '../project/read.ts';
import type { FileContent, Files, ProjectSettings } from '../project/types.ts';
import { Catalog } from '../tasks/catalog.ts';
import { Preloaded } from '../tasks/preloaded.ts';
import { buildMissing } from './build/build.ts';
import { BuildState } from './build/state.ts';
import type { History } from './history/service.ts';
import { HistoryTables } from './history/tables.ts';
import { prepareTurn } from './pipelines/prepare.ts';
import { recall } from './pipelines/store.ts';
import type { Permissions } from './pipelines/types.ts';
import type { Host, WorkspaceEvent } from './types.ts';

/** A key that is pressed during a build waits this long, and then for the statement under way. */
const BREATH_MILLISECONDS = 15;

/** An engine, and what goes when it does. */
interface Booted {
  engine: Engine;
  catalog: Catalog;
  preloaded: Preloaded;
}

/** The engine to oneself, and the project as it stood when the turn began. */
export interface Turn extends Booted {
  compilation: Compilation;
  files: Files;
  history: HistoryTables;
  signal: AbortSignal;
  /** Builds these nodes and their ancestors where missing or stale. Throws the cause if one fails. */
  ensureBuilt(ids: string[]): Promise<void>;
}

export interface TurnOptions {
  /** A newer turn on the same channel cancels this one, running or waiting. */
  channel?: string;
}

/** The state that a workspace's services share. They reach the engine only by taking turns. */
export class Session {
  readonly state = new BuildState();
  history = new HistoryTables();
  /** Counts engine boots. Whatever was put in an earlier engine is gone. */
  generation = 0;
  settings: ProjectSettings = {};
  permissions: Permissions;

  private currentFiles = PersistentMap.from<string, FileContent>([]);
  private compiled: { compilation: Compilation; reading: Reading } | undefined;
  private booted: Promise<Booted> | undefined;
  /** The history that the engine was filled with, once it has had a turn. */
  private loadedHistory: HistoryTables | undefined;
  private readonly breaths = new Slicer(BREATH_MILLISECONDS);
  private queue: Promise<unknown> = Promise.resolve();
  private readonly turns = new Map<AbortController, string | undefined>();
  private readonly listeners = new Set<(event: WorkspaceEvent) => void>();

  constructor(readonly host: Host) {
    this.permissions = host.permissions ?? { trusted: false, origins: [] };
  }

  /** Never changed in place: an edit makes a new map. */
  get files(): Files {
    return this.currentFiles;
  }

  /** As of the last compile, for code that cannot wait for one. */
  get lastManifest(): Manifest | undefined {
    return this.compiled?.compilation.manifest;
  }

  /** Starts over with another project, and forgets the tables of this one. */
  open(files: Record<string, FileContent>, settings: ProjectSettings): void {
    this.currentFiles = PersistentMap.from(Object.entries(files));
    this.configure(settings);
    this.startOver({ tables: [], extra: {} });
  }

  /** Stops all work. The next turn begins on an engine that holds this history and nothing else. */
  startOver(history: History): void {
    this.cancel();
    // A new object, so that a node which is still finishing cannot add its table to another project.
    this.history = new HistoryTables();
    this.history.replace(history);
    this.state.clear();
    this.invalidate();
  }

  update(changes: Record<string, FileContent | null>): void {
    this.currentFiles = this.currentFiles.with(Object.entries(changes));
  }

  configure(settings: ProjectSettings): void {
    this.settings = settings;
    this.invalidate();
  }

  /** Makes the next compile start afresh, for when something other than the files has changed. */
  invalidate(): void {
    this.compiled = undefined;
  }

  /** The same object until a file changes. */
  async compile(): Promise<Compilation> {
    const { compiled, currentFiles: files, settings } = this;
    if (compiled?.reading.files === files) return compiled.compilation;
    const reading = rereadProject(files, settings, compiled?.reading);
    reading.project.pipelines.discovery = recall(this.history.extra).discovery;
    const compilation = compileProject(reading.project, compiled?.compilation);
    this.compiled = { compilation, reading };
    return compilation;
  }

  /** Runs `work` when the engine is free. Never start a turn inside a turn: it would wait for ever. */
  turn<T>(work: (turn: Turn) => Promise<T> | T, { channel }: TurnOptions = {}): Promise<T> {
    if (channel !== undefined) this.cancel(channel);
    const controller = new AbortController();
    this.turns.set(controller, channel);
    return this.enqueue(async () => {
      try {
        return await work(await this.beginTurn(controller.signal));
      } finally {
        this.turns.delete(controller);
      }
    });
  }

  /** Cancels the turns of one channel, or all. They reject with an `AbortError`. */
  cancel(channel?: string): void {
    for (const [controller, itsChannel] of this.turns) {
      if (channel === undefined || channel === itsChannel) controller.abort();
    }
  }

  /** Boots the engine, if it has not been. */
  boot(): Promise<Booted> {
    this.booted ??= (async () => {
      this.emit({ type: 'engine', state: this.generation === 0 ? 'starting' : 'restarting' });
      const engine = await this.host.bootEngine();
      this.generation++;
      const catalog = new Catalog(engine);
      this.emit({ type: 'engine', state: 'ready' });
      return { engine, catalog, preloaded: new Preloaded(catalog) };
    })().catch((thrown: unknown) => {
      this.booted = undefined;
      throw thrown;
    });
    return this.booted;
  }

  /** Lets messages in, Stop among them, when many quick steps have kept the thread busy. */
  async breathe(): Promise<void> {
    if (this.breaths.isOver) await this.breaths.startAnother();
  }

  subscribe(listener: (event: WorkspaceEvent) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  emit(event: WorkspaceEvent): void {
    for (const listener of this.listeners) listener(event);
  }

  close(): Promise<void> {
    this.cancel();
    return this.enqueue(() => this.discardEngine());
  }

  private enqueue<T>(work: () => Promise<T>): Promise<T> {
    const done = this.queue.then(work);
    this.queue = done.catch(() => undefined);
    return done;
  }

  private async beginTurn(signal: AbortSignal): Promise<Turn> {
    signal.throwIfAborted();
    const { broken } = (await this.boot()).engine;
    if (broken || (this.loadedHistory && this.loadedHistory !== this.history)) await this.discardEngine();
    const { engine, catalog, preloaded } = await this.boot();
    signal.throwIfAborted();
    if (!this.loadedHistory) {
      this.history.restoreInto(engine);
      this.loadedHistory = this.history;
      catalog.refresh();
    }
    const { files } = this;
    const compilation = await this.compile();
    signal.throwIfAborted();
    catalog.use(compilation.manifest.project.target);
    const turn: Turn = {
      engine,
      catalog,
      preloaded,
      compilation,
      files,
      history: this.history,
      signal,
      ensureBuilt: (ids) => buildMissing(this, turn, ids),
    };
    await prepareTurn(this, turn);
    return turn;
  }

  /** Tables are derived, so this loses nothing: those that hold history are restored at the next boot. */
  private async discardEngine(): Promise<void> {
    const booted = await this.booted?.catch(() => undefined);
    this.booted = this.loadedHistory = undefined;
    this.state.clear();
    this.state.relations.clear();
    booted?.engine.close();
  }
}
