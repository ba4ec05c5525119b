import type { ModelNode } from '../compiler/manifest.ts';
import { fail, plural, warning, type Diagnostic } from '../diagnostics/index.ts';
import type { Column } from '../engine/types.ts';
import { asList } from '../project/config.ts';
import { quoteName, relationSql, type Relation } from '../sql/quote.ts';
import type { MappedText } from '../template/source-map.ts';
import type { TaskContext, TaskOutcome } from './context.ts';
import { checkConstraints, hasContract } from './contract.ts';
import { runMapped } from './run-sql.ts';
import { addColumnsSql, alignTypes, compareColumns } from './schema-change.ts';

const STRATEGIES = ['append', 'merge', 'delete+insert'];
const SCHEMA_POLICIES = ['ignore', 'fail', 'append_new_columns', 'sync_all_columns'];
const REBUILD = 'Build with a full refresh (--full-refresh) to start the table again';

/** dbt's names for the two sides, which `incremental_predicates` may use. */
const [OLD, NEW] = ['DBT_INTERNAL_DEST', 'DBT_INTERNAL_SOURCE'];

/** Checked from the first build on, so that a mistake does not wait for the second. */
export function checkIncremental({ config }: ModelNode): void {
  for (const [key, choices] of [
    ['incremental_strategy', STRATEGIES],
    ['on_schema_change', SCHEMA_POLICIES],
  ] as const) {
    const value = config[key] ?? 'default';
    if (value === 'default' || choices.includes(String(value))) continue;
    fail(
      'unsupported-config',
      `The ${key} ${String(value)} is not supported.`,
      `Use one of: ${choices.join(', ')}.`,
    );
  }
}

/** Adds the rows of `select` to the model's table: all of them, or none. */
export async function advanceIncremental(
  node: ModelNode,
  select: MappedText,
  context: TaskContext,
): Promise<TaskOutcome> {
  const { engine, catalog, signal } = context;
  const incoming = catalog.scratch('incoming');
  try {
    const { rows } = await catalog.replace(incoming, 'table', (head) => runMapped(context, head, select));
    const { statements, columns, diagnostics } = reconcileColumns(node, incoming, context);
    const writes = writeStatements(node, incoming, columns, context);
    await catalog.transaction(async () => {
      await engine.execute([...statements, ...writes].join(';\n'), { signal });
      if (hasContract(node)) await checkConstraints(node, node.relation, context);
    });
    return { message: `${plural(Number(rows[0]?.[0]), 'row')} came in.`, diagnostics };
  } finally {
    catalog.drop(incoming);
  }
}

function reconcileColumns(
  { config, relation, name }: ModelNode,
  incoming: Relation,
  { engine, catalog }: TaskContext,
) {
  const policy = config.on_schema_change ?? 'ignore';
  const columns = catalog.columnsOf(incoming);
  const change = compareColumns(catalog.columnsOf(relation), columns);
  const { added, removed, retyped } = change;
  const names = (list: Column[]) => list.map((column) => column.name).join(', ');
  const remedy = `${REBUILD}, or set on_schema_change to sync_all_columns.`;
  if (policy === 'fail' && added.length + removed.length + retyped.length > 0) {
    fail(
      'schema-changed',
      `These columns of ${name} have changed: ${names([...added, ...removed, ...retyped])}.`,
      remedy,
    );
  }
  if (policy === 'ignore' && removed.length > 0)
    fail('schema-changed', `${name} no longer gives ${names(removed)}.`, remedy);

  const { statements, warnings } = alignTypes(engine, relation, incoming, change);
  const diagnostics: Diagnostic[] = warnings;
  if (policy === 'ignore') {
    if (added.length > 0)
      diagnostics.push(warning('schema-changed', `The table does not get the new ${names(added)}.`, remedy));
    return { statements, diagnostics, columns: columns.filter((column) => !added.includes(column)) };
  }
  statements.push(...addColumnsSql(relation, added));
  if (policy === 'sync_all_columns') {
    statements.push(
      ...removed.map(
        (column) => `ALTER TABLE ${relationSql(relation)} DROP COLUMN ${quoteName(column.name)}`,
      ),
    );
  }
  return { statements, diagnostics, columns };
}

function writeStatements(
  { config, relation }: ModelNode,
  incoming: Relation,
  columns: Column[],
  context: TaskContext,
) {
  const [target, source] = [relationSql(relation), relationSql(incoming)];
  const list = columns.map((column) => quoteName(column.name)).join(', ');
  const insert = `INSERT INTO ${target} (${list}) SELECT ${list} FROM ${source} AS ${NEW}`;
  const keys = asList(config.unique_key).map(String);
  if (keys.length === 0 || config.incremental_strategy === 'append') return [insert];

  // A NULL key matches a NULL key; plain equality would add that row again on every run.
  const matches = [
    ...keys.map((key) => `${keyOf(key, OLD, columns)} IS NOT DISTINCT FROM ${keyOf(key, NEW, columns)}`),
    ...asList(config.incremental_predicates ?? config.predicates).map(
      (predicate) => `(${String(predicate)})`,
    ),
  ].join(' AND ');
  if (config.incremental_strategy !== 'merge') {
    return [`DELETE FROM ${target} AS ${OLD} USING ${source} AS ${NEW} WHERE ${matches}`, insert];
  }

  const keyList = keys.map((key) => keyOf(key, NEW, columns)).join(', ');
  const [repeated] = context.engine.query(
    `SELECT ${keyList} FROM ${source} AS ${NEW} GROUP BY ALL HAVING count(*) > 1 LIMIT 1`,
  ).rows;
  if (repeated) {
    const message = `The key ${JSON.stringify(repeated)} comes more than once, so a merge cannot tell which row wins.`;
    fail('duplicate-key', message, 'Keep one row for each key, or use the strategy delete+insert.');
  }
  const listed = (key: string, column: Column) =>
    asList(config[key]).some((name) => String(name).toLowerCase() === column.name.toLowerCase());
  const assignments = columns
    .filter((column) =>
      config.merge_update_columns
        ? listed('merge_update_columns', column)
        : !listed('merge_exclude_columns', column),
    )
    .map(({ name }) => `${quoteName(name)} = ${NEW}.${quoteName(name)}`);
  const update = assignments.length > 0 ? `WHEN MATCHED THEN UPDATE SET ${assignments.join(', ')}` : '';
  const values = columns.map(({ name }) => `${NEW}.${quoteName(name)}`).join(', ');
  return [
    `MERGE INTO ${target} AS ${OLD} USING ${source} AS ${NEW} ON ${matches} ${update}
     WHEN NOT MATCHED THEN INSERT (${list}) VALUES (${values})`,
  ];
}

/** A key is a column, or an expression over columns. */
function keyOf(key: string, alias: string, columns: Column[]): string {
  const column = columns.find(({ name }) =>
    [name, quoteName(name)].some((form) => form.toLowerCase() === key.toLowerCase()),
  );
  if (column) return `${alias}.${quoteName(column.name)}`;
  if (/^\w+$/.test(key)) {
    const remedy = `Use one of: ${columns.map(({ name }) => name).join(', ')}.`;
    fail('unknown-column', `The unique_key ${key} is not a column of the model.`, remedy);
  }
  return `(SELECT (${key}) FROM (SELECT ${columns.map(({ name }) => `${alias}.${quoteName(name)}`).join(', ')}))`;
}
