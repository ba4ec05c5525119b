import type { WorkspaceEvent } from '../types.ts';
import type { InterruptedRun } from './recover.ts';

/** Follows a run of tasks from outside its thread, so that its cleanups can be run if that thread is ended. */
export class RunTracker {
  #current: InterruptedRun | undefined;

  /** Cleanups are under way. They are what Stop asks for, so they get all the time that they need. */
  get isCleaning(): boolean {
    return this.#current?.run.steps.some(({ cleanup }) => cleanup !== undefined) ?? false;
  }

  receive(event: WorkspaceEvent): void {
    if (event.type === 'run') {
      const run = { ...event.run, steps: [...event.run.steps] };
      this.#current = run.status === 'running' ? { run, shared: {} } : undefined;
    } else if (event.type === 'run-step' && this.#current) {
      this.#current.run.steps[event.step.seq] = event.step;
      this.#current.shared = event.shared ?? this.#current.shared;
    }
  }

  /** The unfinished run, for `pipelines.recover`, which is then forgotten. */
  take(): InterruptedRun | undefined {
    const current = this.#current;
    this.#current = undefined;
    return current;
  }
}
