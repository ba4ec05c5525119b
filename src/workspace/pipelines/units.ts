import type { TaskNode, TaskTestNode } from '../../compiler/pipelines.ts';
import { idOf } from '../../compiler/tasks/edges.ts';
import type { PlannedStep } from '../../compiler/tasks/plan.ts';
import { TaskTemplates } from '../../compiler/tasks/templates.ts';
import { fail, QuernError, toDiagnostic, type Location } from '../../diagnostics/index.ts';
import type { Items } from '../../project/pipelines/types.ts';
import type { Json } from '../../project/types.ts';
import { MAX_ROWS, readItems } from '../../tasks/pipeline/sql.ts';
import { buildInputs } from '../build/build.ts';
import { contextFor } from '../build/node-context.ts';
import { declaredInputs, renderIn, valuesIn, type Scope } from './scope.ts';
import { TaskStep } from './step.ts';
import type { TaskRun } from './task-run.ts';

/** Steps whose items are known only when their turn comes. */
export interface Repetition {
  kind: 'repetition';
  name: string;
  /** The steps for one made-up item, to check what can be checked beforehand. */
  probes: Unit[];
  expand(): Promise<Unit[]>;
  /** For a single task, the step that fails if the items cannot be listed. */
  standIn?: TaskStep;
}

export interface BuildUnit {
  kind: 'build';
  name: string;
  select: string[];
  location?: Location;
}

/** What a run does next. A tree of pipelines becomes one flat list of these. */
export type Unit = TaskStep | Repetition | BuildUnit;

/** Throws for an input that a pipeline declares and the run does not have. */
export function unitsOf(
  steps: PlannedStep[],
  run: TaskRun,
  scope: Scope = { inputs: {}, layers: [] },
): Unit[] {
  const units: Unit[] = [];
  for (const step of steps) {
    for (const unit of repeated(step, run, scope)) units.push(unit);
    requireFew(units);
  }
  return units;
}

/** Every task step, with the probes of those that are yet to be repeated. */
export function taskStepsIn(units: Unit[]): TaskStep[] {
  return units.flatMap((unit) =>
    unit.kind === 'task' ? [unit] : unit.kind === 'repetition' ? taskStepsIn(unit.probes) : [],
  );
}

function repeated(step: PlannedStep, run: TaskRun, outer: Scope): Unit[] {
  const own = step.kind === 'task' ? step.task : step.kind === 'pipeline' ? step.pipeline : undefined;
  const scope =
    step.kind === 'pipeline' ? { ...outer, inputs: { ...outer.inputs, ...inputsOf(step, run) } } : outer;
  const items = step.items ?? own?.items;
  if (!items) return once(step, run, scope);
  const forEach = (list: Json[], probe = scope.probe) => {
    const units: Unit[] = [];
    for (const item of list) {
      units.push(
        ...once(step, run, {
          ...scope,
          item,
          probe,
          ...(step.kind === 'pipeline' && { pipelineItem: item }),
        }),
      );
      requireFew(units);
    }
    return units;
  };
  if ('list' in items) return forEach(items.list);
  const name = own?.name ?? 'build';
  const expand = async () => {
    const inputs = step.kind === 'task' && !step.items ? declaredInputs(step.task.inputs, run) : scope.inputs;
    return forEach(await itemsOf(items, name, { ...scope, inputs }, run));
  };
  const probes = forEach([null], true);
  const standIn = step.kind === 'task' ? taskStepsIn(probes)[0] : undefined;
  return [{ kind: 'repetition', name, probes, expand, standIn }];
}

function once(step: PlannedStep, run: TaskRun, outer: Scope): Unit[] {
  const { parameters, location, title } = step;
  if (step.kind === 'build')
    return [{ kind: 'build', name: `build ${step.select.join(' ')}`, select: step.select, location }];
  const scope = { ...outer, title, layers: [...outer.layers, { parameters, location, scope: outer }] };
  if (step.kind === 'pipeline') return unitsOf(step.steps, run, scope);
  return [new TaskStep(run.turn.compilation.node(idOf(step.task)) as TaskNode | TaskTestNode, scope, run)];
}

function inputsOf({ pipeline }: PlannedStep & { kind: 'pipeline' }, run: TaskRun) {
  try {
    return declaredInputs(pipeline.inputs, run);
  } catch (thrown) {
    throw new QuernError(toDiagnostic(thrown, pipeline.location));
  }
}

async function itemsOf(
  items: Exclude<Items, { list: unknown }>,
  name: string,
  scope: Scope,
  run: TaskRun,
): Promise<Json[]> {
  const { session, turn, options } = run;
  const values = valuesIn(scope, run);
  if ('expression' in items) {
    const { text, location } = items.expression;
    const list = renderIn(text, location, values, run);
    if (Array.isArray(list)) return list;
    return fail(
      'invalid-items',
      `for_each gave ${JSON.stringify(list).slice(0, 80)}.`,
      'Make it give a list.',
      location,
    );
  }
  const { manifest, linker } = turn.compilation;
  const query = new TaskTemplates(manifest.project, linker, { name, group: '' }, values).sql(items.query);
  try {
    await buildInputs(session, turn, query.dependsOn);
    return await readItems(
      query,
      contextFor(session, turn, undefined, { ...options, advanceHistory: false }),
    );
  } catch (thrown) {
    throw thrown instanceof QuernError ? new QuernError(toDiagnostic(thrown, items.query.location)) : thrown;
  }
}

function requireFew(units: Unit[]): void {
  if (units.length > MAX_ROWS)
    fail('too-many-steps', `This run has over ${MAX_ROWS} steps.`, 'Handle more items in each task.');
}
