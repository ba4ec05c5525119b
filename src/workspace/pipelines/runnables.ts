import type { Manifest } from '../../compiler/manifest.ts';
import type { PlannedStep } from '../../compiler/tasks/plan.ts';
import { toDiagnostic } from '../../diagnostics/index.ts';
import type { Items } from '../../project/pipelines/types.ts';
import { inputsIn, plannerOf } from './pipeline-run.ts';
import type { RunnableView, StepView } from './types.ts';

/** The pipelines, and then the tasks. */
export function listRunnables(manifest: Manifest): RunnableView[] {
  const planner = plannerOf(manifest);
  const pipelines = manifest.project.pipelines.pipelines.map(
    ({ name, description, location }): RunnableView => {
      const view = { kind: 'pipeline' as const, name, target: name, description, location };
      try {
        const [root] = planner.plan([name]);
        return {
          ...view,
          ...viewOf(root!),
          steps: stepView(root!).steps ?? [],
          repeats: stepView(root!).repeats,
        };
      } catch (thrown) {
        return { ...view, steps: [], inputs: [], usesPython: false, error: toDiagnostic(thrown, location) };
      }
    },
  );
  const tasks = [...manifest.nodes.values()].flatMap((node): RunnableView[] => {
    if (node.kind !== 'task') return [];
    const { name, description, location, task, error } = node;
    const step: PlannedStep = { kind: 'task', task, parameters: {} };
    return [
      {
        kind: 'task',
        name,
        target: `task:${name}`,
        description,
        location,
        error,
        steps: [],
        repeats: describe(task.items),
        ...viewOf(step),
      },
    ];
  });
  return [...pipelines, ...tasks];
}

function viewOf(step: PlannedStep): Pick<RunnableView, 'inputs' | 'usesPython'> {
  const usesPython = (inner: PlannedStep): boolean =>
    inner.kind === 'pipeline'
      ? inner.steps.some(usesPython)
      : inner.kind === 'task' && inner.task.type === 'python';
  return { inputs: inputsIn([step]), usesPython: usesPython(step) };
}

function stepView(step: PlannedStep): StepView {
  if (step.kind === 'build')
    return { kind: 'build', name: step.select.join(' '), repeats: describe(step.items) };
  const { name, items } = step.kind === 'task' ? step.task : step.pipeline;
  const steps = step.kind === 'pipeline' ? step.steps.map(stepView) : undefined;
  return { kind: step.kind, name, repeats: describe(step.items ?? items), steps };
}

function describe(items: Items | undefined): string | undefined {
  if (!items) return undefined;
  if ('list' in items) return `for each of ${items.list.length} items`;
  return 'query' in items ? 'for each row of a query' : `for each of ${items.expression.text}`;
}
