import type { TaskNode, TaskTestNode } from '../../compiler/pipelines.ts';
import { needsEarlierSteps } from '../../compiler/tasks/draft.ts';
import {
  parameterisedTemplates,
  resolveCleanup,
  resolveTask,
  type Resolution,
  type ResolvedTask,
} from '../../compiler/tasks/resolve.ts';
import { Tables } from '../../compiler/tasks/tables.ts';
import { fail, isCancellation, QuernError, toDiagnostic, type Diagnostic } from '../../diagnostics/index.ts';
import type { Json, JsonObject } from '../../project/types.ts';
import { isRecord } from '../../project/yaml.ts';
import { runAttempts } from '../../runner/attempts.ts';
import type { Attempt } from '../../runner/types.ts';
import type { TaskContext } from '../../tasks/context.ts';
import { runCopyTask } from '../../tasks/pipeline/copy.ts';
import { TaskDatabase } from '../../tasks/pipeline/database.ts';
import { runScriptTask, runSelectTask } from '../../tasks/pipeline/sql.ts';
import { runTaskTest } from '../../tasks/pipeline/test.ts';
import { runtimeOf } from '../../tasks/run-sql.ts';
import { buildInputs } from '../build/build.ts';
import { contextFor } from '../build/node-context.ts';
import { PythonStep, type HookOptions } from './python-step.ts';
import { declaredInputs, renderIn, valuesIn, type Scope } from './scope.ts';
import { StepLog } from './step-log.ts';
import type { TaskRun } from './task-run.ts';
import type { StepRecord } from './types.ts';

/** One task with one set of values: checked, set up, run and cleaned up, in that order. */
export class TaskStep {
  readonly kind = 'task';
  /** What checking or setting it up found. It fails with this when its turn comes. */
  problem?: Diagnostic;
  private record?: StepRecord;
  private python?: PythonStep;
  private readonly log: StepLog;
  private readonly database: TaskDatabase;

  constructor(
    readonly node: TaskNode | TaskTestNode,
    private readonly scope: Scope,
    private readonly run: TaskRun,
  ) {
    this.log = new StepLog(run.session, node.id);
    this.database = new TaskDatabase(run.turn, new Tables(run.turn.compilation.manifest.project));
  }

  get name(): string {
    return this.node.name;
  }

  get hasCleanup(): boolean {
    const { keys, declared } = this.node.task;
    return keys.cleanup !== undefined || (declared?.hasCleanup ?? false);
  }

  get continuesOnFailure(): boolean {
    return this.node.kind === 'task'
      ? this.node.continueOnFailure
      : this.node.task.keys.on_fail === 'no_skip';
  }

  /** Finds what can be found without running it. Values that only earlier steps can give are left for later. */
  check(): Promise<void> {
    return this.noteProblem(async () => {
      const { node, scope, run } = this;
      if (node.error) throw new QuernError(node.error);
      const resolution = this.resolution();
      const around = scope.layers.map(({ parameters }) => parameters);
      if (!scope.probe && !needsEarlierSteps(node.task, resolution.project, around)) {
        await this.openPython(resolveTask(node.task, resolution), resolution, {});
      } else if (node.task.type === 'python') await run.python.begin();
    });
  }

  /** Calls a hook of its Python, if that could be checked. */
  prepare(hook: 'setup' | 'compile'): Promise<void> {
    return this.noteProblem(() => this.tracked(async () => this.python?.call(hook, {})));
  }

  async execute(): Promise<StepRecord> {
    const { node, run } = this;
    const { retries, retry_delay: delay = 0, timeout } = node.task.keys;
    const record = this.begin('running');
    await this.noteProblem(() => buildInputs(run.session, run.turn, node.dependsOn));
    const policy = {
      retries: this.problem ? 0 : retries,
      retryDelayMs: delay * 1000,
      timeoutMs: timeout ? timeout * 1000 : undefined,
    };
    const outcome = await runAttempts(
      (attempt) => this.attempt(record, attempt),
      policy,
      run.turn.signal,
      (attempt, thrown) =>
        this.log.log(
          'warning',
          `${toDiagnostic(thrown).message} Trying again (${attempt} of ${retries! + 1}).`,
        ),
    );
    Object.assign(record, {
      attempts: outcome.attempts,
      milliseconds: outcome.milliseconds,
      status: outcome.status,
    });
    if (outcome.status === 'success') {
      record.result = outcome.value;
      run.succeeded.add(node.id);
    } else if (outcome.status === 'failure') {
      record.status = 'error';
      record.error = toDiagnostic(outcome.error, node.location);
      run.addError('run', record.error, record);
    }
    run.update(record);
    return record;
  }

  /** Takes its place in the run without running. With `cleanUp`, its cleanup will run all the same. */
  skip(cleanUp = false): StepRecord {
    const record = this.begin('skipped');
    if (cleanUp) this.registerCleanup(record);
    this.run.update(record);
    return record;
  }

  /** Takes over a step that another thread had started, for its cleanup alone. */
  resume(record: StepRecord): void {
    this.record = record;
    this.registerCleanup(record);
  }

  private begin(status: 'running' | 'skipped'): StepRecord {
    const { node, scope, run, log } = this;
    const record = (this.record = run.addStep({
      name: node.name,
      nodeId: node.id,
      item: scope.probe ? undefined : scope.item,
      status,
    }));
    Object.assign(record, { logs: log.lines, parts: log.parts, title: this.title(record) });
    return record;
  }

  /** A title that cannot be rendered is no reason to fail the step. */
  private title({ item }: StepRecord): string {
    const { node, scope } = this;
    const written = scope.title ?? node.task.places.title;
    try {
      if (written?.text && !scope.probe) {
        const resolution = this.resolution();
        const variables: JsonObject = scope.title ? { inputs: scope.inputs } : {};
        return parameterisedTemplates(node.task, resolution).text(written, variables);
      }
    } catch (thrown) {
      if (this.record?.status === 'running')
        this.log.log('warning', `The title was not used. ${toDiagnostic(thrown).message}`);
    }
    const label = isRecord(item) ? Object.values(item)[0] : item;
    return label === undefined
      ? node.name
      : `${node.name} [${(typeof label === 'string' ? label : JSON.stringify(label)).slice(0, 40)}]`;
  }

  private async attempt(record: StepRecord, { signal, attempt }: Attempt): Promise<Json> {
    const { node, run } = this;
    const { timeout } = node.task.keys;
    const how = { record, attempt, timeoutAt: timeout ? performance.now() + timeout * 1000 : undefined };
    const context = this.context(signal);
    let resolved: ResolvedTask;
    try {
      signal.throwIfAborted();
      if (this.problem) throw new QuernError(this.problem);
      const resolution = this.resolution(context);
      resolved = resolveTask(node.task, resolution);
      if ('sql' in resolved.action) await buildInputs(run.session, run.turn, resolved.action.sql.dependsOn);
      if (!this.python) await this.openPython(resolved, resolution, how);
      if (!record.recovery) this.registerCleanup(record, resolved);
    } finally {
      record.attempts = attempt;
      run.update(record);
    }
    return this.tracked(() => this.perform(resolved, context, how), resolved);
  }

  private async perform(resolved: ResolvedTask, context: TaskContext, how: HookOptions): Promise<Json> {
    const { database, node } = this;
    const { action, templates } = resolved;
    if (node.kind === 'test') {
      const { status, failures } = await runTaskTest(node, context, resolved);
      if (status === 'fail')
        fail(
          'test-failed',
          `The test ${node.name} found ${failures} rows.`,
          'Correct the data, or the test.',
        );
    }
    database.enter(templates.connection);
    if (action.kind === 'python') return this.python!.call('run', how);
    if (action.kind === 'script') return runScriptTask(action.sql, templates.connection, database, context);
    if (!('target' in action)) return null;
    const rows = await (action.kind === 'copy'
      ? runCopyTask(action, context)
      : runSelectTask(action, context));
    database.note(action.target);
    return rows === undefined ? null : { rows };
  }

  private registerCleanup(record: StepRecord, resolved?: ResolvedTask): void {
    const { scope, run } = this;
    if (!this.hasCleanup) return;
    const extras = resolved?.action.kind === 'python' ? resolved.action.extras : undefined;
    if (resolved)
      record.recovery = {
        parameters: resolved.templates.parameters,
        extras,
        pipelineItem: scope.pipelineItem,
      };
    run.cleanups.push({ record, cleanup: () => this.cleanUp(record) });
  }

  /** Python's hook and then the SQL, which runs even if the hook fails. Neither heeds Stop. */
  private async cleanUp(record: StepRecord): Promise<void> {
    const { node, run } = this;
    const context = this.context(new AbortController().signal);
    const how = { record, unstoppable: true };
    this.log.lines = record.cleanup!.logs;
    try {
      await this.tracked(async () => {
        const resolution = this.resolution(context);
        const { templates, cleanup } = resolveCleanup(node.task, resolution);
        try {
          if (!node.task.declared?.hasCleanup) return;
          if (!this.python) await this.openPython(resolveTask(node.task, resolution), resolution, how);
          await this.python!.call('cleanup', how);
        } finally {
          if (cleanup) {
            // After Stop nothing more is built, and the SQL says so if it needed that.
            await buildInputs(run.session, run.turn, cleanup.dependsOn).catch(() => undefined);
            await runScriptTask(cleanup, templates.connection, this.database, context);
          }
        }
      });
    } catch (thrown) {
      throw new QuernError(toDiagnostic(thrown, node.task.places.cleanup?.location ?? node.location));
    }
  }

  private async openPython(
    { action, templates }: ResolvedTask,
    { values }: Resolution,
    how: HookOptions,
  ): Promise<void> {
    if (action.kind !== 'python') return;
    const python = new PythonStep(this.run, templates, this.database, this.log);
    await this.tracked(() => python.open(this.node.task, action, values, how));
    this.python = python;
  }

  /** Hands what `work` wrote to the history, however it ends. */
  private async tracked<T>(work: () => Promise<T>, resolved?: ResolvedTask): Promise<T> {
    const { database, run, node } = this;
    try {
      return await work();
    } finally {
      const place = database.tables.placeOf(resolved?.templates.connection ?? database.tables.connection());
      run.keeper.note(database.leave(), node, place);
    }
  }

  private async noteProblem(work: () => Promise<unknown>): Promise<void> {
    try {
      if (!this.problem && !this.run.turn.signal.aborted) await work();
    } catch (thrown) {
      // After Stop, the run skips every step.
      if (isCancellation(thrown)) return;
      this.problem = toDiagnostic(thrown, this.scope.layers.at(-1)?.location ?? this.node.location);
    }
  }

  private context(signal: AbortSignal): TaskContext {
    const { session, turn, options } = this.run;
    const context = contextFor(session, turn, this.node, { ...options, advanceHistory: true });
    return { ...context, signal, log: (level, message) => this.log.log(level, message) };
  }

  /** With a context, templates can query the database. */
  private resolution(context?: TaskContext): Resolution {
    const { node, scope, run, record } = this;
    const { manifest, linker } = run.turn.compilation;
    const inputs = declaredInputs(node.task.inputs, run);
    const { query, log } = context ? runtimeOf(context) : {};
    return {
      project: manifest.project,
      linker,
      values: { ...valuesIn({ ...scope, inputs }, run, record), query, log },
      adjust({ parameters, extras }) {
        for (const layer of scope.layers.toReversed()) {
          const values = valuesIn(layer.scope, run, record);
          Object.assign(parameters, renderIn(layer.parameters, layer.location ?? node.location, values, run));
        }
        run.overrides.apply(node.task, { parameters, extras });
        Object.assign(parameters, record?.recovery?.parameters);
        Object.assign(extras, record?.recovery?.extras);
      },
    };
  }
}
