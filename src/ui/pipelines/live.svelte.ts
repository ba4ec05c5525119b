import type { ClientEvent } from '../../worker/client.ts';
import type { RunOptions, RunRecord, StepRecord } from '../../workspace/pipelines/types.ts';
import { project } from '../project/project.svelte.ts';
import { api, onEvent } from '../project/worker.svelte.ts';
import { workbench } from '../state/workbench.svelte.ts';

const SHOWN_LINES = 200;

/** The latest run of tasks as it happens, and what it was not allowed to do. */
class LiveRun {
  run = $state<RunRecord>();
  /** Goes up when a run has ended, and so is in the history. */
  ended = $state(0);
  /** The target that was asked for, until its run starts. Loading Python comes in between. */
  starting = $state<string>();
  needsTrust = $state(false);
  refusedOrigins = $state<string[]>([]);
  /** Starts again what needed the permission. */
  retry: (() => void) | undefined;
  /** The step that logs belong to. */
  #active: StepRecord | undefined;

  constructor() {
    onEvent((event) => this.#receive(event));
    project.subscribe(({ type }) => {
      if (type !== 'open') return;
      this.run = this.retry = undefined;
      this.dismiss();
    });
  }

  /** Asks for trust first, where it will be needed. */
  start(target: { target: string; usesPython: boolean }, options: RunOptions): void {
    this.retry = () => {
      this.starting = target.target;
      void workbench.run(() =>
        api.pipelines.run([target.target], options).finally(() => (this.starting = undefined)),
      );
    };
    if (target.usesPython && !project.trusted) this.needsTrust = true;
    else this.retry();
  }

  dismiss(): void {
    this.needsTrust = false;
    this.refusedOrigins = [];
  }

  #receive(event: ClientEvent): void {
    const active = this.#active;
    if (event.type === 'run') {
      this.run = event.run;
      this.retry = () => runAgain(event.run);
      this.#active = this.starting = undefined;
      if (event.run.status !== 'running') this.ended++;
    } else if (event.type === 'run-step' && this.run) {
      this.run.steps[event.step.seq] = event.step;
      this.#active = this.run.steps[event.step.seq];
    } else if (event.type === 'log' && active && event.id === active.nodeId) {
      const phase = active.cleanup ?? active;
      phase.logs = [...phase.logs.slice(1 - SHOWN_LINES), { level: event.level, message: event.message }];
    } else if (event.type === 'node-step' && active) {
      if (event.state === 'start')
        active.parts = [...active.parts.slice(1 - SHOWN_LINES), { name: event.step }];
      else if (active.parts.length > 0) active.parts.at(-1)!.milliseconds = event.milliseconds;
    } else if (event.type === 'permission') {
      if (event.needs === 'trust') this.needsTrust = true;
      else if (!this.refusedOrigins.includes(event.origin)) this.refusedOrigins.push(event.origin);
    }
  }
}

export function runAgain(run: RunRecord): void {
  const { targets, build, options } = $state.snapshot(run as unknown) as RunRecord;
  if (build) void workbench.build({ ...build, ...options });
  else void workbench.run(() => api.pipelines.run(targets, options));
}

export const live = new LiveRun();
