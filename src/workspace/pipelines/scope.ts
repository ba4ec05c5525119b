import type { RunValues } from '../../compiler/tasks/templates.ts';
import { fail, type Location, type Snippet } from '../../diagnostics/index.ts';
import { inputValue } from '../../project/pipelines/inputs.ts';
import type { InputDefinition } from '../../project/pipelines/types.ts';
import type { Json, JsonObject } from '../../project/types.ts';
import { isRecord } from '../../project/yaml.ts';
import { hasJinja, renderValue } from '../../template/index.ts';
import type { TaskRun } from './task-run.ts';
import type { StepRecord } from './types.ts';

/** What the pipelines around a step give it. */
export interface Scope {
  item?: Json;
  pipelineItem?: Json;
  /** Its items are not known yet, so it can only be checked in part. */
  probe?: boolean;
  /** Those that the pipelines declare. */
  inputs: JsonObject;
  /** The parameters of each step around it, outermost first, with the scope that they are rendered in. */
  layers: { parameters: JsonObject; location?: Location; scope: Scope }[];
  title?: Snippet;
}

/** The run's inputs that are declared here, checked, and no others. */
export function declaredInputs(
  declared: InputDefinition[],
  { options: { inputs = {} } }: TaskRun,
): JsonObject {
  return Object.fromEntries(
    declared.map((input) => [
      input.name,
      inputValue(input, Object.hasOwn(inputs, input.name) ? inputs[input.name] : undefined),
    ]),
  );
}

/** The names that templates see. A step has its position and key once it has started. */
export function valuesIn(scope: Omit<Scope, 'layers'>, run: TaskRun, step?: StepRecord): RunValues {
  const { item, pipelineItem, inputs } = scope;
  return {
    ...run.values,
    variables: {
      inputs,
      run_id: run.record.id,
      shared: run.python.shared,
      ...(item !== undefined && { item }),
      ...(pipelineItem !== undefined && { pipeline_item: pipelineItem }),
      ...(step && { seq: step.seq, task_key: step.key }),
    },
    functions: { result: ([reference]) => run.resultOf(reference, step?.seq) },
  };
}

/** Renders every string in a value of a pipeline's YAML. A lone `{{ x }}` keeps its type. */
export function renderIn(value: Json, location: Location, values: RunValues, run: TaskRun): Json {
  const each = (inner: Json) => renderIn(inner, location, values, run);
  if (Array.isArray(value)) return value.map(each);
  if (isRecord(value))
    return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, each(inner)]));
  if (typeof value !== 'string' || !hasJinja(value)) return value;
  const { vars, env } = run.turn.compilation.manifest.project;
  const lookUp = (known: JsonObject, kind: string) => (args: Json[]) => {
    const name = String(args[0]);
    if (Object.hasOwn(known, name)) return known[name];
    return args.length > 1
      ? args[1]
      : fail('unknown-var', `There is no ${kind} ${name}.`, 'Set it, or give a default.');
  };
  return renderValue(
    { text: value, location },
    {
      undefined: 'strict',
      variables: { ...vars, ...values.variables },
      functions: {
        ...values.functions,
        var: lookUp(vars, 'var'),
        env_var: lookUp(env, 'environment variable'),
      },
    },
  );
}
