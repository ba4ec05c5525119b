import type { ModelNode, TestNode } from '../compiler/manifest.ts';
import { fail, plural, QuernError, unknownName } from '../diagnostics/index.ts';
import { SCRATCH, type Column } from '../engine/types.ts';
import type { Json, UnitFixture } from '../project/types.ts';
import { isRecord } from '../project/yaml.ts';
import { literal, quoteName, relationSql, type Relation } from '../sql/quote.ts';
import type { TaskContext, TaskOutcome } from './context.ts';
import { runMapped, runtimeOf } from './run-sql.ts';

/** Where a unit test leaves the rows on which the model and the expectation differ. */
export function differencesTable(test: TestNode): Relation {
  return { ...SCRATCH, name: test.id };
}

/** Runs a model on given rows in place of its inputs. Only the columns that are expected are compared. */
export async function runUnitTest(test: TestNode, context: TaskContext): Promise<TaskOutcome> {
  const { catalog, compilation, signal } = context;
  const { given, expect, overrides } = test.unit!;
  const model = compilation.node(test.subject ?? '');
  if (model?.kind !== 'model')
    return fail('invalid-test', 'A unit test needs a model.', 'Name one in "model:".');
  if (model.error) throw new QuernError(model.error);
  const standIns = new Map<string, Relation>();
  const actual = catalog.scratch('actual');
  try {
    for (const fixture of given) {
      const input = compilation.node(fixture.id);
      if (!input || !('relation' in input) || !input.relation) continue;
      const isBuilt = input !== model && !(input.kind === 'model' && input.materialized === 'ephemeral');
      const columns = isBuilt ? catalog.columnsOf(input.relation) : shapeOf(input as ModelNode, context);
      const standIn = catalog.scratch('given');
      standIns.set(fixture.id, standIn);
      await catalog.createTable(standIn, fixtureSql(fixture, columns), { signal });
    }
    const own = compilation.optionsFor(model).node!;
    const select = compilation.renderAgain(model, {
      ...runtimeOf(context),
      overrides,
      isIncremental: isRecord(overrides.macros) && overrides.macros.is_incremental === true,
      node: { ...own, relation: standIns.get(model.id) ?? own.relation },
      substitute: (id) => standIns.get(id) ?? missingInput(id, context),
    });
    await catalog.replace(actual, 'table', (head) => runMapped(context, head, select));
    const differences = differencesTable(test);
    await catalog.createTable(differences, differencesSql(actual, expect, context), { signal });
    const count = catalog.rowCount(differences);
    if (count === 0) return { status: 'pass', failures: 0 };
    const first = context.engine
      .query(`FROM ${relationSql(differences)} LIMIT 4`)
      .rows.map(([side, ...row]) => `${String(side)} ${JSON.stringify(row)}`);
    return {
      status: 'fail',
      failures: 1,
      message: `The rows differ in ${plural(count, 'place')}: ${first.join('; ')}.`,
    };
  } finally {
    for (const table of [actual, ...standIns.values()]) catalog.drop(table);
  }
}

function shapeOf(model: ModelNode, context: TaskContext): Column[] {
  return context.engine.describe(context.compilation.renderAgain(model, runtimeOf(context)).text);
}

/** Real rows would make the test depend on the day's data. */
function missingInput(id: string, { compilation }: TaskContext): never {
  const name = compilation.node(id)?.name ?? id;
  return fail(
    'invalid-test',
    `The model reads ${name}, which this test does not give.`,
    'Add it under "given:", with "rows: []" for none.',
  );
}

function differencesSql(actual: Relation, expect: UnitFixture, { catalog, engine }: TaskContext): string {
  const all = catalog.columnsOf(actual);
  const named = expect.sql
    ? engine.describe(expect.sql).map(({ name }) => name)
    : (expect.rows ?? []).flatMap(Object.keys);
  requireColumns(named, all);
  const compared =
    named.length === 0 ? all : all.filter(({ name }) => named.some((other) => sameName(name, other)));
  const list = compared.map(({ name }) => quoteName(name)).join(', ');
  return `WITH got AS (SELECT ${list} FROM ${relationSql(actual)}), expected AS (SELECT ${list} FROM (${fixtureSql(expect, all)}\n))
    SELECT 'missing' AS difference, * FROM (FROM expected EXCEPT ALL FROM got)
    UNION ALL SELECT 'unexpected', * FROM (FROM got EXCEPT ALL FROM expected) ORDER BY ALL`;
}

/** The fixture's rows in the shape of `columns`, with NULL for what it leaves out. */
function fixtureSql({ rows = [], sql }: UnitFixture, columns: Column[]): string {
  if (sql !== undefined) return sql;
  requireColumns(rows.flatMap(Object.keys), columns);
  const select = (row: Record<string, Json>) => {
    const cell = (name: string) => Object.entries(row).find(([key]) => sameName(key, name))?.[1] ?? null;
    return `SELECT ${columns.map(({ name, type }) => `cast(${valueSql(cell(name))} AS ${type}) AS ${quoteName(name)}`).join(', ')}`;
  };
  return rows.length === 0 ? `${select({})} LIMIT 0` : rows.map(select).join('\nUNION ALL ');
}

/** A misspelt column would otherwise go uncompared, and the test would pass. */
function requireColumns(written: string[], columns: Column[]): void {
  const candidates = columns.map(({ name }) => name);
  const name = written.find((key) => !candidates.some((known) => sameName(known, key)));
  if (name === undefined) return;
  const message = `A fixture has the column ${name}, which its table does not.`;
  const remedy = `Use these: ${candidates.join(', ')}.`;
  throw new QuernError(unknownName({ code: 'unknown-column', message, name, candidates, remedy }));
}

function valueSql(value: Json): string {
  if (Array.isArray(value)) return `[${value.map(valueSql).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return literal(value);
  return `{${Object.entries(value)
    .map(([key, item]) => `${literal(key)}: ${valueSql(item)}`)
    .join(', ')}}`;
}

function sameName(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}
