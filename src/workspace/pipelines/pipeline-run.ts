import { distinct } from '../../compiler/compilation.ts';
import type { Manifest } from '../../compiler/manifest.ts';
import { Planner, type PlannedStep } from '../../compiler/tasks/plan.ts';
import { error, fullMessage, QuernError, toDiagnostic, type Diagnostic } from '../../diagnostics/index.ts';
import type { InputDefinition } from '../../project/pipelines/types.ts';
import { plannedRun } from '../build/build.ts';
import { planBuild } from '../build/plan.ts';
import { isReported, resultOf } from '../build/run.ts';
import type { Session, Turn } from '../session.ts';
import type { BuildResult, NodeResult } from '../types.ts';
import { checkOptions, registerCleanups, runSequence, skipUnits, type SequenceHooks } from './sequence.ts';
import { TaskRun } from './task-run.ts';
import type { RunOptions, StepRecord } from './types.ts';
import { taskStepsIn, unitsOf, type BuildUnit, type Unit } from './units.ts';

export function plannerOf({ nodes, project }: Manifest): Planner {
  return new Planner(
    project.pipelines.pipelines,
    [...nodes.values()].flatMap((node) => ('task' in node ? [node.task] : [])),
  );
}

/** The inputs that pipelines and tasks declare, each name once. */
export function inputsIn(steps: PlannedStep[]): InputDefinition[] {
  const all = steps.flatMap((step) =>
    step.kind === 'build'
      ? []
      : step.kind === 'task'
        ? step.task.inputs
        : [...step.pipeline.inputs, ...inputsIn(step.steps)],
  );
  return all.filter((input, index) => all.findIndex(({ name }) => name === input.name) === index);
}

/** Runs pipelines and tasks in the order given. Nothing runs unless every step passes its checks. */
export class PipelineRun implements SequenceHooks {
  private readonly run: TaskRun;
  private readonly results: NodeResult[] = [];

  constructor(
    private readonly session: Session,
    private readonly turn: Turn,
    private readonly targets: string[],
    options: RunOptions,
  ) {
    this.run = new TaskRun(session, turn, options, targets);
  }

  async all(): Promise<BuildResult> {
    const { run, session, turn } = this;
    const steps = plannerOf(turn.compilation.manifest).plan(this.targets);
    const units = unitsOf(steps, run);
    checkOptions(run, units, inputsIn(steps));
    const ids = [...new Set(taskStepsIn(units).map(({ node }) => node.id))];
    session.emit({ type: 'build-start', ids, live: false });
    run.announce();
    if (run.options.cleanup === 'pronto') await registerCleanups(units, run);
    else if (await this.prepare(units)) await runSequence(units, run, this);
    else skipUnits(units, run, this);

    const wasCut = run.record.steps.some(({ status }) => status === 'cancelled' || status === 'skipped');
    const cancelled = turn.signal.aborted && wasCut;
    const record = await run.finish(
      cancelled ? 'cancelled' : run.record.errors.length > 0 ? 'error' : 'success',
    );
    const summary = { ok: record.status === 'success', cancelled, milliseconds: record.milliseconds };
    session.emit({ type: 'build-end', ...summary });
    return {
      ...summary,
      results: this.results,
      diagnostics: record.errors.map((each) => each.error),
      run: record,
    };
  }

  onStart(unit: Unit): void {
    if (unit.kind === 'task') this.session.emit({ type: 'node-start', id: unit.node.id });
  }

  onEnd(unit: Unit, { status, error: problem, milliseconds }: StepRecord): void {
    if (unit.kind !== 'task') return;
    const { node } = unit;
    const ran = status === 'success' || status === 'error';
    const success = node.kind === 'test' ? 'pass' : 'success';
    const outcome = problem
      ? { status: 'error' as const, message: fullMessage(problem), diagnostics: [problem] }
      : ({ status: ran ? success : 'skipped' } as const);
    const result = resultOf(node, outcome, milliseconds);
    // This makes stale whatever reads its tables, so that later steps see the new rows.
    if (status !== 'skipped') this.session.state.record(node, this.turn.files, result);
    this.results.push(result);
    this.session.emit({ type: 'node-end', result });
  }

  async build({ select, location }: BuildUnit, record: StepRecord): Promise<void> {
    const { session, turn, run } = this;
    const started = performance.now();
    const { fullRefresh, startDate, endDate } = run.options;
    run.keeper.save();
    const built = await plannedRun(session, turn, { select, fullRefresh, startDate, endDate }, true).all();
    const results = built.results
      .filter(({ step }) => step.selected && !step.held && isReported(step.node))
      .map(({ result }) => result);
    this.results.push(...results);
    record.milliseconds = performance.now() - started;
    record.attempts = 1;
    record.result = Object.fromEntries(results.map(({ id, status }) => [id, status]));
    const unmet = results.find(({ status }) => status === 'fail' || status === 'skipped');
    record.status = built.cancelled ? 'cancelled' : built.ok && !unmet ? 'success' : 'error';
    if (record.status !== 'error') return;
    const cause =
      `${unmet?.name} ${unmet?.status === 'fail' ? 'failed' : 'was skipped'}. ${unmet?.message ?? ''}`.trim();
    record.error =
      built.problems.find(({ severity }) => severity === 'error') ??
      error('build-failed', cause, 'Fix it, and run again.', location);
    run.addError('run', record.error, record);
  }

  /** Checks every step, then sets every step up. Returns whether all is well. */
  private async prepare(units: Unit[]): Promise<boolean> {
    const { run, turn } = this;
    const steps = taskStepsIn(units);
    for (const step of steps) await step.check();
    const problems = [...selectorProblems(units, turn.compilation.manifest)];
    if (problems.length === 0 && !steps.some(({ problem }) => problem)) {
      for (const step of steps) await step.prepare('setup');
    }
    for (const problem of distinct([...steps.flatMap((step) => step.problem ?? []), ...problems])) {
      run.addError('check', problem, {
        title: steps.find((step) => step.problem === problem)?.name ?? 'build',
      });
    }
    return run.record.errors.length === 0;
  }
}

function* selectorProblems(units: Unit[], manifest: Manifest): Generator<Diagnostic> {
  for (const unit of units) {
    if (unit.kind === 'repetition') yield* selectorProblems(unit.probes, manifest);
    if (unit.kind !== 'build') continue;
    try {
      planBuild(manifest, { select: unit.select });
    } catch (thrown) {
      if (!(thrown instanceof QuernError)) throw thrown;
      yield toDiagnostic(thrown, unit.location);
    }
  }
}
