import type { SelectAction } from '../../compiler/tasks/actions.ts';
import { writtenNames } from '../../compiler/tasks/writes.ts';
import { fail, fullMessage } from '../../diagnostics/index.ts';
import type { Column, Table } from '../../engine/types.ts';
import type { Connection } from '../../project/pipelines/types.ts';
import type { Json, JsonObject } from '../../project/types.ts';
import { quoteName, relationSql, type Relation } from '../../sql/quote.ts';
import { codeTokens } from '../../sql/tokens.ts';
import type { MappedText } from '../../template/source-map.ts';
import type { TaskContext } from '../context.ts';
import { requireOneQuery, runMapped } from '../run-sql.ts';
import { alignTypes, compareColumns } from '../schema-change.ts';
import type { TaskDatabase } from './database.ts';

/** The most rows in a step's result, and the most items of a `for_each`. */
export const MAX_ROWS = 10_000;

/** If its last statement is a query, the rows of that are its result. */
export async function runScriptTask(
  script: MappedText,
  connection: Connection,
  database: TaskDatabase,
  context: TaskContext,
): Promise<Json> {
  let rows: JsonObject[] | undefined;
  for (const statement of database.statements(script, connection)) {
    const reads = /^(select|with|from|values)$/i.test(codeTokens(statement.text)[0]!.text);
    if (reads && writtenNames(statement.text).length === 0)
      rows = records(await firstRows(statement, context));
    else rows = void (await runMapped(context, statement));
  }
  if (!rows || rows.length <= MAX_ROWS) return rows ?? null;
  context.log(
    'warning',
    `The last query has over ${MAX_ROWS} rows, so the step has no result. Put them in a table.`,
  );
  return null;
}

/** A query's rows as items: the value where it has one column, else a map. */
export async function readItems(query: MappedText, context: TaskContext): Promise<Json[]> {
  const table = await firstRows(requireOneQuery(query, 'for_each'), context);
  if (table.rows.length > MAX_ROWS) {
    fail(
      'too-many-items',
      `The query of for_each has over ${MAX_ROWS} rows.`,
      'Group the items, or handle them in one task.',
    );
  }
  return table.columns.length === 1 ? table.rows.map(([value]) => value ?? null) : records(table);
}

/** Makes a table or view, or merges into one. Returns how many rows it wrote, but for a view. */
export async function runSelectTask(action: SelectAction, context: TaskContext): Promise<number | undefined> {
  const { catalog, fullRefresh } = context;
  const { kind, target, deleteKey } = action;
  const sql = requireOneQuery(action.sql, `A ${kind}`);
  if (kind === 'incremental' && !fullRefresh && catalog.kindOf(target) === 'table') {
    return merge(target, deleteKey, context, (head) => runMapped(context, head, sql));
  }
  await catalog.replace(target, kind === 'view' ? 'view' : 'table', (head) => runMapped(context, head, sql));
  return kind === 'view' ? undefined : catalog.rowCount(target);
}

/** Stages rows, deletes those of the target that share a key with them, and inserts them by position. */
export async function merge(
  target: Relation,
  deleteKey: string | undefined,
  context: TaskContext,
  stage: (head: string) => Promise<unknown>,
): Promise<number> {
  const { catalog, engine, signal } = context;
  const staged = catalog.scratch('staged');
  try {
    await catalog.replace(staged, 'table', stage);
    const [before, after] = [catalog.columnsOf(target), catalog.columnsOf(staged)];
    requireSamePlaces(target, before, after);
    // A column that has only a new name is still the one in that place.
    const renamed = after.map((column, at) => ({ ...column, name: before[at]!.name }));
    const [into, from] = [relationSql(target), relationSql(staged)];
    for (const [at, { name }] of after.entries()) {
      if (name !== renamed[at]!.name)
        engine.query(`ALTER TABLE ${from} RENAME ${quoteName(name)} TO ${quoteName(renamed[at]!.name)}`);
    }
    const { statements, warnings } = alignTypes(engine, target, staged, compareColumns(before, renamed));
    for (const warning of warnings) context.log('warning', fullMessage(warning));
    await catalog.transaction(async () => {
      for (const statement of statements) await engine.execute(statement, { signal });
      if (deleteKey !== undefined) {
        const key = quoteName(deleteKey);
        await engine.execute(
          `DELETE FROM ${into} WHERE ${key} IN (SELECT fresh.${key} FROM ${from} AS fresh)`,
          { signal },
        );
      }
      await engine.execute(`INSERT INTO ${into} FROM ${from}`, { signal });
    });
    return catalog.rowCount(staged);
  } finally {
    catalog.drop(staged);
  }
}

function requireSamePlaces(target: Relation, before: Column[], after: Column[]): void {
  const namesOf = (columns: Column[]) => columns.map(({ name }) => name.toLowerCase());
  const [old, fresh] = [namesOf(before), namesOf(after)];
  if (old.length === fresh.length && fresh.every((name, at) => name === old[at] || !old.includes(name)))
    return;
  const cause = `${target.name} has the columns ${old.join(', ')}, and the new rows have ${fresh.join(', ')}.`;
  fail('columns-changed', cause, 'Run it once with --full-refresh.');
}

function firstRows(query: MappedText, context: TaskContext): Promise<Table> {
  return runMapped(context, 'SELECT * FROM (\n', query, `\n) LIMIT ${MAX_ROWS + 1}`);
}

function records({ columns, rows }: Table): JsonObject[] {
  return rows.map((row) => Object.fromEntries(columns.map(({ name }, index) => [name, row[index] ?? null])));
}
