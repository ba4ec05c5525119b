import { toDiagnostic, type Diagnostic } from '../../diagnostics/index.ts';
import type { ClientEvent } from '../../worker/client.ts';
import type { BuildOptions, BuildResult, NodeResult, ProjectView } from '../../workspace/types.ts';
import type { NodeState } from '../kit/status.ts';
import { nextTask, pause } from '../kit/timing.ts';
import { toastFailure } from '../kit/toasts.svelte.ts';
import { project } from '../project/project.svelte.ts';
import { api, client, engineStatus, onEvent } from '../project/worker.svelte.ts';
import { BuildNews } from './build-news.svelte.ts';
import { liveMode } from './preferences.svelte.ts';
import { ProjectIndex } from './project-index.ts';

/** An edit is acted on at once, unless it follows another this closely, as when a key is held down. */
const BURST_MS = 50;
/** How long the visible preview may keep the rest of the project waiting. */
const HEAD_START_MS = 150;
/** Live builds that take longer than this wait as long for a lull in the typing, or each key would wait for one. */
const LULL_MS = 300;

/** The compiled project and its builds. It keeps both up to date as files change. */
class Workbench {
  /** Undefined until the open project has been compiled. */
  view = $state.raw<ProjectView>();
  /** No file has changed since `view` was compiled. */
  viewIsCurrent = $state(false);
  readonly index = $derived(new ProjectIndex(this.view));
  /** Goes up whenever tables or definitions may have changed: whatever shows rows reads them again. */
  version = $state(0);

  /** An edit has not yet reached everything that it affects. */
  catchingUp = $state(false);
  /** Counts changes to the files. */
  edits = 0;
  /** After Stop or a crash nothing is built unasked until the next edit: it would hit the same statement. */
  halted = $state(false);
  /** Runs ahead of the live build after an edit, and resolves when what is on screen has been painted. */
  firstInLine: (() => Promise<void>) | undefined;

  /** What events have said since `view` was compiled. */
  readonly #news = new BuildNews();
  /** The last view, of which the next sends only what differs. */
  #received?: ProjectView & { token: string };
  #askedFor = $state(0);
  #openings = 0;
  #editedAt = -Infinity;
  #liveBuildsAreSlow = false;

  constructor() {
    onEvent((event) => this.#receive(event));
    project.subscribe(({ type }) => (type === 'open' ? this.#open() : this.#edited()));
  }

  /** A build that the user asked for is waiting or running. */
  get building(): boolean {
    return this.#askedFor > 0;
  }

  /** The build under way, live or asked for. */
  get progress() {
    return this.#news.progress;
  }

  stateOf(id: string): NodeState {
    const news = this.#news.get(id);
    if (news) return typeof news === 'string' ? news : news.status;
    return this.compiledStateOf(id);
  }

  /** As of the last compile, whatever a build has said since. */
  compiledStateOf(id: string): NodeState {
    const node = this.index.node(id);
    if (!node?.result) return 'idle';
    return node.stale && node.result.status !== 'skipped' ? 'stale' : node.result.status;
  }

  /** Stale, and not about to be rebuilt. */
  isOutOfDate(id: string): boolean {
    return !(liveMode.current && this.catchingUp) && this.stateOf(id) === 'stale';
  }

  resultOf(id: string): NodeResult | undefined {
    const news = this.#news.get(id);
    return typeof news === 'object' ? news : this.index.node(id)?.result;
  }

  /** Resolves to undefined if it could not start; the user has then been told why. */
  build(options: BuildOptions = {}): Promise<BuildResult | undefined> {
    return this.run(() => api.build($state.snapshot(options)));
  }

  /** Does work in the worker that may build things, with Stop on offer and a refresh after it. */
  async run<T>(work: () => Promise<T>): Promise<T | undefined> {
    this.#askedFor++;
    this.halted = false;
    try {
      return await work().catch(report);
    } finally {
      this.#askedFor--;
      await this.#settle();
    }
  }

  stop(): Promise<void> {
    this.halted = true;
    return client.stop();
  }

  setLive(on: boolean): void {
    liveMode.current = on;
    if (on) void this.#edited();
  }

  #open(): void {
    this.#openings++;
    this.view = undefined;
    this.halted = false;
    this.#news.clear();
    void this.#refresh(++this.edits, true);
  }

  async #edited(): Promise<void> {
    const edit = ++this.edits;
    const inBurst = performance.now() - this.#editedAt < BURST_MS;
    this.#editedAt = performance.now();
    this.halted = this.viewIsCurrent = false;
    this.catchingUp = true;
    // Even with no pause, whoever made the edit finishes first.
    await (inBurst ? pause(BURST_MS) : undefined);
    if (edit !== this.edits) return;
    await Promise.race([this.firstInLine?.(), pause(HEAD_START_MS)]);
    if (edit === this.edits) await this.#refresh(edit, liveMode.current);
  }

  async #refresh(edit: number, rebuild: boolean): Promise<void> {
    this.catchingUp = true;
    if (rebuild) {
      await this.#compile();
      const untilLull = this.#editedAt + LULL_MS - performance.now();
      if (this.#liveBuildsAreSlow && untilLull > 0) await pause(untilLull);
      if (edit !== this.edits) return;
      const built = this.halted ? undefined : await api.build({ live: true }).catch(report);
      if (built && !built.cancelled) this.#liveBuildsAreSlow = built.milliseconds > LULL_MS;
    }
    if (edit === this.edits) await this.#settle();
    if (edit !== this.edits) return;
    this.catchingUp = false;
    if (rebuild) performance.mark('quern:built');
  }

  async #settle(): Promise<void> {
    await this.#compile();
    this.version++;
  }

  async #compile(): Promise<void> {
    const [edits, openings] = [this.edits, this.#openings];
    const known = this.#received;
    const update = await api.compileSince(known?.token).catch(report);
    if (!update) return;
    const nodes = update.nodes.map((node) => (typeof node === 'number' ? known!.nodes[node]! : node));
    const view = (this.#received = { ...update, nodes });
    const { results } = this.#news;
    // Receiving a large project and drawing it are each a task's worth of work.
    await nextTask();
    if (openings !== this.#openings) return;
    this.viewIsCurrent = edits === this.edits;
    this.view = view;
    this.#news.forget(results);
  }

  #receive(event: ClientEvent): void {
    this.#news.add(event);
    switch (event.type) {
      case 'build-end':
        if (!event.cancelled && this.building) performance.mark('quern:built');
        break;
      case 'engine':
        if (event.state === 'ready') performance.mark('quern:engine');
        break;
      case 'restarted':
        this.halted = event.cause !== 'request';
        void this.#refresh(++this.edits, !this.halted);
    }
  }
}

function report(thrown: unknown): undefined {
  if (!noteEngineFailure(toDiagnostic(thrown))) toastFailure(thrown);
}

/** Any request can be the one that finds the engine missing. Returns whether this one did. */
export function noteEngineFailure(problem: Diagnostic): boolean {
  if (problem.code !== 'engine-download') return false;
  Object.assign(engineStatus, { state: 'failed', problem });
  return true;
}

export const workbench = new Workbench();
