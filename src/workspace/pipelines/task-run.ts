import { defaultValues, type RunValues } from '../../compiler/tasks/templates.ts';
import { fail, QuernError, toDiagnostic, unknownName, type Diagnostic } from '../../diagnostics/index.ts';
import { isDate } from '../../project/pipelines/inputs.ts';
import type { Json, JsonObject } from '../../project/types.ts';
import { runGraph, wantsCleanup } from '../../runner/graph.ts';
import type { Session, Turn } from '../session.ts';
import { TableKeeper } from './keeper.ts';
import { Overrides } from './overrides.ts';
import { PythonRun } from './python.ts';
import { recall, remember, withRun } from './store.ts';
import type { RunOptions, RunRecord, StepRecord } from './types.ts';

/** A step that has started, and has something to undo. */
export interface Cleanup {
  record: StepRecord;
  cleanup(): Promise<void>;
}

/** One run of tasks, in a build or a pipeline: its record, what its steps share, and their cleanups. */
export class TaskRun {
  readonly record: RunRecord;
  readonly values: RunValues;
  readonly overrides: Overrides;
  readonly python: PythonRun;
  readonly keeper: TableKeeper;
  /** In the order that their steps started. */
  readonly cleanups: Cleanup[] = [];
  readonly succeeded = new Set<string>();
  private readonly started = performance.now();
  private sentShared: JsonObject | undefined;

  /** It throws for options that make no sense. */
  constructor(
    readonly session: Session,
    readonly turn: Turn,
    readonly options: RunOptions,
    targets: string[],
    readonly command: 'run' | 'compile' = 'run',
  ) {
    const { cleanup, overrides, inputs, fullRefresh, startDate, endDate, upstreamProd } = options;
    this.values = runValuesOf(options);
    this.overrides = new Overrides(overrides);
    this.python = new PythonRun(session, turn);
    this.keeper = new TableKeeper(session, turn);
    this.record = {
      id: runIdOf(options, recall(turn.history.extra).runs),
      targets,
      startedAt: new Date().toISOString(),
      milliseconds: 0,
      status: 'running',
      options: { cleanup, overrides, inputs, fullRefresh, startDate, endDate, upstreamProd },
      steps: [],
      errors: [],
    };
  }

  announce(): void {
    this.session.emit({ type: 'run', run: structuredClone(this.record) });
  }

  /** Gives the next step its place in the run. */
  addStep(step: Pick<StepRecord, 'name' | 'nodeId' | 'item' | 'status'>): StepRecord {
    const seq = this.record.steps.length;
    const key = `${step.name}.${seq}.${this.record.id}`;
    const record: StepRecord = {
      ...step,
      key,
      seq,
      title: step.name,
      milliseconds: 0,
      attempts: 0,
      parts: [],
      logs: [],
    };
    this.record.steps.push(record);
    return record;
  }

  update(step: StepRecord): void {
    const { shared } = this.python;
    this.session.emit({
      type: 'run-step',
      step: structuredClone(step),
      ...(shared !== this.sentShared && { shared }),
    });
    this.sentShared = shared;
  }

  addError(
    phase: 'check' | 'run' | 'cleanup',
    error: Diagnostic,
    step: { title: string; seq?: number },
  ): void {
    this.record.errors.push({ seq: step.seq, title: step.title, phase, error });
  }

  /** The result of an earlier step: by position, counting back if negative, by key, or the latest by name. */
  resultOf(reference: Json | undefined = -1, from = this.record.steps.length): Json {
    const earlier = this.record.steps.slice(0, from);
    const past = () => recall(this.turn.history.extra).runs.flatMap(({ steps }) => steps);
    const step =
      typeof reference === 'number'
        ? earlier.at(reference)
        : (earlier.findLast(({ name, key }) =>
            [name, name.split('.').at(-1), key].includes(reference as string),
          ) ?? past().find(({ key }) => key === reference));
    if (!step) {
      throw new QuernError(
        unknownName({
          code: 'unknown-result',
          message: `No step ${JSON.stringify(reference)} has run before this one.`,
          name: String(reference),
          candidates: earlier.map(({ name }) => name),
          remedy: 'Put it earlier in the pipeline, or list it under parents and select it.',
        }),
      );
    }
    if (step.status !== 'success')
      fail('unknown-result', `${step.title} did not succeed, so it has no result.`, 'Fix it first.');
    if (step.resultOmitted)
      fail('unknown-result', `The result of ${step.key} was too large to keep.`, 'Put it in a table.');
    return step.result ?? null;
  }

  /** Runs the cleanups that the mode calls for, last first, and saves the run. */
  async finish(status: 'success' | 'error' | 'cancelled'): Promise<RunRecord> {
    const { record, turn } = this;
    if (wantsCleanup(this.options.cleanup ?? 'always', status === 'success')) await this.runCleanups();
    this.keeper.save();
    record.status = status === 'success' && record.errors.length > 0 ? 'error' : status;
    record.milliseconds += performance.now() - this.started;
    const { runs, succeeded } = recall(turn.history.extra);
    remember(turn.history, {
      runs: withRun(runs, record),
      succeeded: [...new Set([...succeeded, ...this.succeeded])],
    });
    this.session.emit({ type: 'history' });
    for (const step of record.steps) delete step.recovery;
    this.announce();
    return record;
  }

  private async runCleanups(): Promise<void> {
    const tasks = this.cleanups.map(({ cleanup }, index) => ({
      id: String(index),
      dependsOn: [],
      run() {},
      cleanup,
    }));
    await runGraph(tasks, {
      cleanup: 'pronto',
      onEvent: (event) => {
        const { record } = this.cleanups[Number(event.id)]!;
        if (event.type === 'cleanup-start') record.cleanup = { status: 'running', milliseconds: 0, logs: [] };
        else if (event.type === 'cleanup-end' && event.outcome.status !== 'skipped') {
          const { outcome } = event;
          const error = outcome.status === 'failure' ? toDiagnostic(outcome.error) : undefined;
          Object.assign(record.cleanup!, {
            status: error ? 'error' : 'success',
            milliseconds: outcome.milliseconds,
            error,
          });
          if (error) this.addError('cleanup', error, record);
        } else return;
        this.update(record);
      },
    });
  }
}

export function runValuesOf({ startDate, endDate, fullRefresh = false }: RunOptions): RunValues {
  const defaults = defaultValues();
  const values = {
    fullLoad: fullRefresh,
    startDate: startDate ?? defaults.startDate,
    endDate: endDate ?? defaults.endDate,
  };
  for (const date of [values.startDate, values.endDate]) {
    if (!isDate(date)) fail('invalid-date', `${date} is not a date.`, 'Write it as 2024-03-01.');
  }
  if (values.startDate > values.endDate) {
    const cause = `The start date ${values.startDate} is after the end date ${values.endDate}.`;
    fail('invalid-date', cause, 'Give both: each defaults to yesterday.');
  }
  return values;
}

function runIdOf({ runId }: RunOptions, past: RunRecord[]): string {
  if (runId === undefined)
    return [...crypto.getRandomValues(new Uint8Array(4))]
      .map((byte) => byte.toString(16).padStart(2, '0'))
      .join('');
  if (!/^[\w-]{1,64}$/.test(runId))
    fail('invalid-run-id', `${runId} cannot be a run id.`, 'Use up to 64 letters, digits, - and _.');
  if (past.some(({ id }) => id === runId))
    fail('invalid-run-id', `A run with the id ${runId} is in the history.`, 'Choose another.');
  return runId;
}
