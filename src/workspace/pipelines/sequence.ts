import { isCancellation, QuernError, toDiagnostic, unknownName } from '../../diagnostics/index.ts';
import type { InputDefinition } from '../../project/pipelines/types.ts';
import { runGraph } from '../../runner/graph.ts';
import type { TaskRun } from './task-run.ts';
import type { StepRecord } from './types.ts';
import { taskStepsIn, type BuildUnit, type Repetition, type Unit } from './units.ts';

export interface SequenceHooks {
  /** Fills in the record of a step that builds models. */
  build?(unit: BuildUnit, record: StepRecord): Promise<void>;
  onStart?(unit: Unit): void;
  onEnd?(unit: Unit, record: StepRecord): void;
}

/** Throws for an override or an input that nothing in the run has a use for. */
export function checkOptions(run: TaskRun, units: Unit[], pipelineInputs: InputDefinition[] = []): void {
  const tasks = [...new Set(taskStepsIn(units).map(({ node }) => node.task))];
  run.overrides.requireTargets(tasks);
  // Python that could not be read may declare anything, and says so itself.
  if (tasks.some(({ type, declared }) => type === 'python' && !declared)) return;
  const candidates = [...pipelineInputs, ...tasks.flatMap(({ inputs }) => inputs)].map(({ name }) => name);
  const name = Object.keys(run.options.inputs ?? {}).find((given) => !candidates.includes(given));
  if (name === undefined) return;
  const message = `Nothing in this run declares the input ${name}.`;
  throw new QuernError(
    unknownName({
      code: 'unknown-input',
      message,
      name,
      candidates,
      remedy: 'Remove it, or declare it under inputs.',
    }),
  );
}

/** Runs units in order. A failure skips the rest, unless its task says `no_skip`. Returns whether it blocks. */
export async function runSequence(units: Unit[], run: TaskRun, hooks: SequenceHooks = {}): Promise<boolean> {
  let blocked = false;
  const tasks = units.map((unit, index) => ({
    id: String(index),
    dependsOn: [String(index - 1)],
    async run() {
      await run.session.breathe();
      run.turn.signal.throwIfAborted();
      return (blocked = await runUnit(unit, run, hooks));
    },
  }));
  const { errors } = await runGraph(tasks, {
    signal: run.turn.signal,
    isFailure: (blocks) => blocks,
    onEvent(event) {
      const neverRan = event.type === 'end' && ['skipped', 'cancelled'].includes(event.outcome.status);
      if (neverRan) skipUnits([units[Number(event.id)]!], run, hooks);
    },
  });
  if (errors[0]) throw errors[0].error;
  return blocked;
}

export function skipUnits(units: Unit[], run: TaskRun, hooks: SequenceHooks = {}): void {
  for (const unit of units) {
    const record = unit.kind === 'task' ? unit.skip() : run.addStep({ name: unit.name, status: 'skipped' });
    if (unit.kind !== 'task') run.update(record);
    hooks.onEnd?.(unit, record);
  }
}

/** For `pronto`: runs nothing, and gives every step its cleanup. */
export async function registerCleanups(units: Unit[], run: TaskRun): Promise<void> {
  for (const unit of units) {
    if (unit.kind === 'task') unit.skip(true);
    else if (unit.kind === 'repetition' && taskStepsIn(unit.probes).some((step) => step.hasCleanup)) {
      await registerCleanups((await expand(unit, run)) ?? [], run);
    }
  }
}

async function runUnit(unit: Unit, run: TaskRun, hooks: SequenceHooks): Promise<boolean> {
  if (unit.kind === 'repetition') {
    const units = await expand(unit, run);
    return units ? runSequence(units, run, hooks) : true;
  }
  hooks.onStart?.(unit);
  let record: StepRecord;
  if (unit.kind === 'task') record = await unit.execute();
  else {
    record = run.addStep({ name: unit.name, status: 'running' });
    run.update(record);
    await hooks.build?.(unit, record);
    run.update(record);
  }
  hooks.onEnd?.(unit, record);
  return record.status === 'error' && !(unit.kind === 'task' && unit.continuesOnFailure);
}

/** Items that cannot be listed are a failed step of their own. */
async function expand(unit: Repetition, run: TaskRun): Promise<Unit[] | undefined> {
  try {
    return await unit.expand();
  } catch (thrown) {
    if (isCancellation(thrown)) return [];
    if (unit.standIn && run.options.cleanup !== 'pronto') {
      unit.standIn.problem = toDiagnostic(thrown);
      return [unit.standIn];
    }
    const record = run.addStep({ name: unit.name, status: 'error' });
    record.error = toDiagnostic(thrown);
    run.addError('run', record.error, record);
    run.update(record);
    return undefined;
  }
}
