import type { ClientEvent } from '../../worker/client.ts';
import { attempt, writeFiles } from '../files/operations.ts';
import { Redraw } from '../kit/timing.ts';
import { nameOf } from '../pipelines/status.ts';
import { project } from '../project/project.svelte.ts';
import { api, client } from '../project/worker.svelte.ts';
import { navigation, show } from '../state/navigation.svelte.ts';
import { workbench } from '../state/workbench.svelte.ts';
import { Run } from './run.ts';

const MOST_RUNS = 30;

/** The builds and commands of this visit. Live builds replace one another, or they would bury the rest. */
class RunLog {
  /** Newest first. Runs change in place, and a new list tells the page so. */
  runs = $state.raw<Run[]>([]);
  #building?: Run;
  #command?: Run;
  #inBuild = false;
  #count = 0;
  readonly #redraw = new Redraw(() => (this.runs = [...this.runs]));

  constructor() {
    client.subscribe((events) => {
      events.forEach((event) => this.#receive(event));
      if (!workbench.catchingUp && this.#building?.isIdle) this.#finishOnDemand();
      if (this.#building) this.#redraw.soon();
      else this.#redraw.now();
    });
    project.subscribe(({ type }) => type === 'open' && (this.runs = []));
  }

  /** Runs a line of the command bar, and shows what it does. */
  async command(line: string): Promise<void> {
    const run = this.#begin(line, false);
    this.#command = run;
    show('runs', run.id);
    const output = await workbench.run(() => api.command(line));
    if (this.#command === run) this.#command = undefined;
    run.output = output?.text;
    run.finish({
      ok: output?.ok ?? false,
      cancelled: !output || workbench.halted,
      milliseconds: Date.now() - run.startedAt,
    });
    this.#redraw.now();
    if (output) await attempt(() => writeFiles(output.files));
  }

  #begin(title: string, live: boolean): Run {
    const run = new Run(String(++this.#count), title, live);
    this.runs = [run, ...this.runs.filter((other) => !(live && other.live))].slice(0, MOST_RUNS);
    return run;
  }

  #receive(event: ClientEvent): void {
    if (event.type === 'download' || event.type === 'restarted' || event.type === 'failed') return;
    if (event.type === 'build-start' && !event.live) {
      this.#finishOnDemand();
      this.#building = this.#command ?? this.#begin('Build', false);
      if (!this.#command && navigation.view === 'runs') show('runs', '', { replace: true });
    } else if (event.type === 'node-start' || (event.type === 'build-start' && event.ids.length > 0)) {
      // A preview builds what it shows just before the live build starts, so both go in one run.
      this.#building ??= this.#command ?? this.#begin('Live build', true);
    }
    if (event.type === 'build-start') this.#inBuild = true;
    const run = this.#building;
    run?.add(event);
    if (event.type === 'run' && run && run !== this.#command) run.title = nameOf(event.run);
    if (event.type !== 'build-end') return;
    if (run !== this.#command) run?.finish(event);
    this.#building = undefined;
    this.#inBuild = false;
  }

  /** Nodes that a query built for itself have no event that ends their run. */
  #finishOnDemand(): void {
    if (this.#inBuild || !this.#building?.live) return;
    this.#building.finish({ ok: true, cancelled: false, milliseconds: 0 });
    this.#building = undefined;
  }
}

export const runLog = new RunLog();
