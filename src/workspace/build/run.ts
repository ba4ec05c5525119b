import type { ManifestNode } from '../../compiler/manifest.ts';
import { fullMessage, isCancellation, toDiagnostic, type Diagnostic } from '../../diagnostics/index.ts';
import { runGraph } from '../../runner/graph.ts';
import type { Outcome } from '../../runner/types.ts';
import type { TaskContext, TaskOutcome } from '../../tasks/context.ts';
import { runNode } from '../../tasks/run-node.ts';
import { runHook } from '../../tasks/run-sql.ts';
import { TestScans } from '../../tasks/test-scans.ts';
import type { Step } from './plan.ts';
import { derivedRelation } from './tidy.ts';
import { contextFor } from './node-context.ts';
import { BuildTasks, hasNotRun, holdTask } from '../pipelines/build-tasks.ts';
import type { RunRecord } from '../pipelines/types.ts';
import type { Session, Turn } from '../session.ts';
import type { BuildOptions, NodeResult } from '../types.ts';

export interface Finished {
  ok: boolean;
  cancelled: boolean;
  results: { step: Step; result: NodeResult }[];
  /** Of hooks, nodes and cleanups, in the order they came up. */
  problems: Diagnostic[];
  record?: RunRecord;
}

function isFailure({ status }: NodeResult): boolean {
  return status === 'error' || status === 'fail';
}

/** Whether a command lists the node among its results. The others have nothing of their own to build. */
export function isReported(node: ManifestNode): boolean {
  if (node.kind === 'model') return node.materialized !== 'ephemeral' || node.error !== undefined;
  return !['cube', 'metric', 'exposure', 'analysis'].includes(node.kind);
}

/** Runs the steps of one build: decides which must run, and records and announces how each ended. */
export class BuildRun {
  private readonly scans: TestScans;
  private readonly tasks: BuildTasks | undefined;

  constructor(
    private readonly session: Session,
    private readonly turn: Turn,
    private readonly steps: Step[],
    private readonly options: BuildOptions,
  ) {
    this.scans = new TestScans(steps.map(({ node }) => node));
    const tasks = steps.flatMap(({ node, held }) => (node.kind === 'task' && !held ? [node] : []));
    const hasTaskOptions = Boolean(options.overrides?.length || Object.keys(options.inputs ?? {}).length);
    this.tasks =
      tasks.length > 0 || hasTaskOptions ? new BuildTasks(session, turn, tasks, options) : undefined;
  }

  get hasSteps(): boolean {
    return this.steps.length > 0;
  }

  /** Runs the hooks and the steps, and then the cleanups of the tasks among them. */
  async all(): Promise<Finished> {
    const { tasks, options, turn } = this;
    const finished: Finished = { ok: true, cancelled: false, results: [], problems: [] };
    const { problems } = finished;
    tasks?.run.announce();
    if (options.cleanup === 'pronto') await tasks?.cleanUpOnly();
    else {
      problems.push(...(await this.runHooks('start')));
      if (tasks && problems.length === 0) problems.push(...(await tasks.prepare('setup')));
      if (problems.length === 0) await this.runSteps(finished);
      if (!turn.signal.aborted) problems.push(...(await this.runHooks('end')));
    }
    finished.cancelled ||= turn.signal.aborted && finished.results.length === 0;
    finished.ok &&= !finished.cancelled && !problems.some(({ severity }) => severity === 'error');
    finished.record = await tasks?.run.finish(
      finished.cancelled ? 'cancelled' : finished.ok ? 'success' : 'error',
    );
    for (const { phase, error } of finished.record?.errors ?? []) {
      if (!problems.some((known) => known.message === error.message) || phase === 'cleanup')
        problems.push(error);
      finished.ok = false;
    }
    return finished;
  }

  private async runSteps(finished: Finished): Promise<void> {
    const { steps, turn, options } = this;
    const byId = new Map(steps.map((step) => [step.node.id, step]));
    const { cancelled } = await runGraph(
      steps.map((step) => ({
        id: step.node.id,
        dependsOn: step.dependsOn,
        continueOnFailure: step.node.kind === 'task' && !step.held && step.node.continueOnFailure,
        run: () => this.runStep(step),
      })),
      {
        signal: turn.signal,
        failFast: options.failFast,
        isFailure: (result) => this.blocks(byId.get(result.id)!, result),
        onEvent: (event) => {
          if (event.type !== 'end') return;
          const step = byId.get(event.id)!;
          const { outcome } = event;
          if (outcome.status === 'skipped') this.tasks?.skipNode(event.id);
          const result = outcome.status === 'success' ? outcome.value : this.skipStep(step, outcome);
          finished.results.push({ step, result });
          // The last failure of a task that is held is old news, unless nothing can go on without it.
          if (step.held && !this.blocks(step, result)) return;
          finished.ok &&= !isFailure(result);
          finished.problems.push(...result.diagnostics);
        },
      },
    );
    finished.cancelled = cancelled;
  }

  /** A task that is held blocks its readers until it has left them something to read. */
  private blocks({ node, held }: Step, result: NodeResult): boolean {
    return held && node.kind === 'task' ? hasNotRun(node, this.turn) : isFailure(result);
  }

  /** The nodes that are expected to run. */
  pendingIds(): string[] {
    const pending = new Set<string>();
    for (const step of this.steps) {
      if (step.node.dependsOn.some((id) => pending.has(id)) || !this.standingResult(step))
        pending.add(step.node.id);
    }
    return [...pending];
  }

  /** The project's hooks run around each Build. Other builds run the opening ones once, for what they set up. */
  private async runHooks(when: 'start' | 'end'): Promise<Diagnostic[]> {
    const { state } = this.session;
    const hooks = this.turn.compilation.manifest.project.hooks[when];
    const written = JSON.stringify(hooks.map(({ text }) => text));
    if (this.options.live && (when === 'end' || state.startHooks === written)) return [];
    for (const hook of hooks) {
      try {
        await runHook(hook, {}, this.contextFor(undefined, false));
      } catch (thrown) {
        return isCancellation(thrown) ? [] : [toDiagnostic(thrown, hook.location)];
      }
    }
    if (when === 'start') state.startHooks = written;
    return [];
  }

  private async runStep(step: Step): Promise<NodeResult> {
    const { node } = step;
    const { session, turn } = this;
    const standing = this.standingResult(step);
    if (standing) {
      const result = { ...standing, cached: true };
      if (session.state.clearSkip(node.id) || (step.selected && !this.options.live))
        session.emit({ type: 'node-end', result });
      return result;
    }
    await session.breathe();
    turn.signal.throwIfAborted();
    // A model may bring the engine down, and with it what tasks wrote that is not saved yet.
    if (node.kind !== 'task') this.tasks?.run.keeper.save();
    session.emit({ type: 'node-start', id: node.id });
    const started = performance.now();
    let outcome: TaskOutcome;
    try {
      if (node.kind === 'task') outcome = step.held ? holdTask(node, turn) : await this.tasks!.runNode(node);
      else outcome = await runNode(node, this.contextFor(node, this.isExplicit(step)));
      const relation = derivedRelation(node);
      if (relation) session.state.relations.set(node.id, relation);
    } catch (thrown) {
      if (isCancellation(thrown)) throw thrown;
      const problem = toDiagnostic(thrown);
      outcome = { status: 'error', message: fullMessage(problem), diagnostics: [problem] };
    }
    const result = resultOf(node, outcome, performance.now() - started);
    session.state.record(node, turn.files, result, outcome.held);
    session.emit({ type: 'node-end', result });
    return result;
  }

  private skipStep({ node, selected }: Step, outcome: Outcome<NodeResult>): NodeResult {
    const culprit = outcome.status === 'skipped' && 'id' in outcome.cause ? outcome.cause.id : undefined;
    const name = culprit && (this.turn.compilation.node(culprit)?.name ?? culprit);
    const cause =
      culprit && this.session.state.result(culprit)?.status === 'skipped' ? 'has not run yet' : 'failed';
    const result = resultOf(node, { status: 'skipped', message: name ? `${name} ${cause}.` : 'Stopped.' }, 0);
    // A superseded or on-demand build says nothing of the nodes that it never reached.
    if (this.options.live && !(selected && culprit)) return result;
    this.session.state.recordSkip(result);
    this.session.emit({ type: 'node-end', result });
    return result;
  }

  private isExplicit({ selected }: Step): boolean {
    return selected && !this.options.live;
  }

  /** The earlier result, if it will do. Build runs what it selects again, but for files that have loaded. */
  private standingResult(step: Step): NodeResult | undefined {
    const result = this.session.state.standingResult(step.node, this.turn.files);
    if (step.node.kind === 'task') {
      const isCurrent = result?.status !== 'skipped' || hasNotRun(step.node, this.turn);
      return step.held && isCurrent ? result : undefined;
    }
    const { id, kind } = step.node;
    const isLoaded =
      (kind === 'source' || kind === 'seed') &&
      result?.status === 'success' &&
      !this.session.state.isAltered(id);
    return !this.isExplicit(step) || (isLoaded && !this.options.fullRefresh) ? result : undefined;
  }

  private contextFor(node: ManifestNode | undefined, advanceHistory: boolean): TaskContext {
    return contextFor(this.session, this.turn, node, { ...this.options, advanceHistory, scans: this.scans });
  }
}

export function resultOf(
  { id, kind, name, location }: ManifestNode,
  outcome: TaskOutcome,
  milliseconds: number,
): NodeResult {
  const { status = 'success', failures = null, message = null, rowCount, read, diagnostics = [] } = outcome;
  const located = diagnostics.map((diagnostic) => ({
    ...diagnostic,
    location: diagnostic.location ?? location,
  }));
  return { id, kind, name, status, failures, message, milliseconds, rowCount, read, diagnostics: located };
}
