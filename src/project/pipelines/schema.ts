import { z } from 'zod';

export const INPUT_TYPES = ['text', 'integer', 'number', 'boolean', 'date', 'list', 'map'] as const;
export const MATERIALISATIONS = ['script', 'table', 'view', 'incremental'] as const;

const templated = z.string().regex(/\{[{%]/);
const names = z.union([z.array(z.string()), z.string().transform((name) => [name])]);
const values = z.record(z.string(), z.json());
const description = z.string().describe('What it is for.');
const title = z
  .string()
  .describe('The name shown in a run. It may use run_id, seq, task_key, task.name and item.');

const inputType = z.enum(INPUT_TYPES);
const inputs = z
  .record(
    z.string(),
    z.union([
      inputType,
      z.object({
        type: inputType.describe('The kind of value.'),
        default: z.json().optional().describe('Used when none is given. Without one, the input is required.'),
        choices: z.array(z.json()).optional().describe('The only values allowed.'),
        description: description.optional(),
      }),
    ]),
  )
  .describe('Typed values that are given when the run starts, by name.');

const forEach = z
  .union([
    z.array(z.json()),
    templated,
    z.object({ query: z.string().describe('A SELECT with a row per item.') }),
  ])
  .describe('Runs once per item of a list, of a Jinja expression that gives one, or of a query.');

const columnTest = z.union([
  z.enum(['unique', 'not_null']),
  z.object({
    name: z.enum(['unique', 'not_null', 'allowed_values']).optional(),
    allowed_values: z.array(z.union([z.string(), z.number(), z.boolean()])).optional(),
    execute: z.boolean().optional().describe('False leaves the test out.'),
  }),
]);

const column = z.object({
  name: z.string(),
  type: z.string().optional().describe('The type that a copy gives the column.'),
  description: description.optional(),
  dst_name: z.string().optional().describe('The name that a copy gives the column.'),
  tests: z.array(columnTest).optional(),
  primary: z.boolean().optional().describe('Part of the key. It is tested for nulls.'),
  unique: z.boolean().optional().describe('The same as the test unique.'),
  not_null: z.boolean().optional().describe('The same as the test not_null.'),
});
const columns = z
  .array(z.union([z.string().transform((name): z.output<typeof column> => ({ name })), column]))
  .describe('Columns with their tests. In a copy, the columns to take.');

const staging = z.string().describe('Accepted, and not needed: tables are replaced atomically.');
const table = z.object({
  table: z.string(),
  schema: z.string().optional(),
  db: z.string().optional().describe('The connection.'),
  db_name: z.string().optional().describe('The database within the connection.'),
  tmp_schema: staging.optional(),
});

/** Keys of every task, as SAYN has them. */
export const commonKeys = {
  type: z
    .enum(['sql', 'autosql', 'copy', 'python', 'dummy', 'test'])
    .describe('The kind of task. It follows from the other keys when left out.'),
  preset: z.string().describe('A preset whose keys it starts from.'),
  parents: names.describe('Tasks or models that run first.'),
  sources: names.describe('Tables that it reads. Whatever makes them runs first.'),
  outputs: names.describe('Tables that it writes.'),
  tags: names.describe('Labels for the selector tag:.'),
  parameters: values.describe('Values for its templates and its Python code.'),
  on_fail: z.enum(['skip', 'no_skip']).describe('Whether its failure skips what comes after it.'),
  class: z.string().describe('A PythonTask in python/, as module.Class.'),
};

/** Keys that the runner adds to every task. */
export const runnerKeys = {
  description,
  title,
  inputs,
  for_each: forEach,
  cleanup: z.string().describe('SQL that undoes what it set up, run when the whole run ends.'),
  retries: z.int().min(0).max(100).describe('How many more attempts follow a failure.'),
  retry_delay: z.number().min(0).describe('Seconds between attempts.'),
  timeout: z.number().positive().describe('Seconds that each attempt may take.'),
  manual: z.boolean().describe('Runs only in a pipeline, or when selected.'),
};

export const taskSchema = z
  .object({
    ...commonKeys,
    ...runnerKeys,
    function: z.string().describe('A function in python/, as module.function.'),
    module: z.string().describe('In a group: a module in python/, with a task per @task function.'),
    sql: z.string().describe('The SQL itself, in place of a file.'),
    file_name: z.string().describe('A file in sql/. In a group: a glob, with a task per file.'),
    materialisation: z
      .union([z.enum(MATERIALISATIONS), templated])
      .describe('What to make of the SQL. Default: table with a destination, else script.'),
    destination: z.union([z.string(), table]).describe('The table or view to make.'),
    source: z.union([z.string(), table]).describe('The table to copy.'),
    db: z.string().describe('The connection that it runs on.'),
    delete_key: z.string().describe('New rows replace the rows that have the same value in this column.'),
    incremental_key: z.string().describe('A copy reads only rows from the highest value it has.'),
    append: z.boolean().describe('An incremental copy adds its rows, with the time in _sayn_load_ts.'),
    columns,
    ddl: z.looseObject({ columns: columns.optional() }).describe('The older home of columns.'),
    tmp_schema: staging,
    tmp_db: staging,
    max_merge_rows: z.int().describe('Accepted, and not needed: a copy is one statement.'),
    max_batch_rows: z.int().describe('Accepted, and not needed: a copy is one statement.'),
    table_properties: z.json().describe('Accepted, and ignored: it tunes other warehouses.'),
    post_hook: z.json().describe('Accepted, and never run, as in SAYN.'),
  })
  .partial();

export type TaskKeys = z.output<typeof taskSchema>;

const stepSchema = z
  .object({
    task: z.string().describe('A task to run.'),
    pipeline: z.string().describe('Another pipeline to run.'),
    group: z.string().describe('Runs every task of a group. parameters then has a key per task.'),
    build: names.describe('Selectors of models to build and test.'),
    parameters: values.describe("Values on top of the task's own."),
    title,
    for_each: forEach,
  })
  .partial();

export const pipelineSchema = z.object({
  description: description.optional(),
  inputs: inputs.optional(),
  for_each: forEach.optional(),
  steps: z.array(z.union([z.string(), stepSchema])).describe('What to run, in order.'),
});

function fileOf<Task extends z.ZodType, Pipeline extends z.ZodType>(task: Task, pipeline: Pipeline) {
  const byName = z.record(z.string(), task);
  return z
    .object({
      presets: byName.describe('Keys that several tasks share, by name.'),
      groups: byName.describe('A task per SQL file of a glob, or per @task function of a module.'),
      tasks: byName.describe('Tasks, by name.'),
      tests: byName.describe('Queries that must return no rows, by name.'),
      pipelines: z.record(z.string(), pipeline).describe('Ordered lists of tasks, by name.'),
    })
    .partial();
}

/** A file in pipelines/ or tasks/. */
export const pipelineFileSchema = fileOf(taskSchema, z.union([pipelineSchema, pipelineSchema.shape.steps]));

/** Only its outline. Entries are checked one by one, so that a broken one spares the others. */
export const fileOutlineSchema = fileOf(z.unknown(), z.unknown());
