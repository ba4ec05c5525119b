import { fail, warning, type Diagnostic } from '../diagnostics/index.ts';
import type { Column, Engine } from '../engine/types.ts';
import { quoteName, relationSql, type Relation } from '../sql/quote.ts';

export interface SchemaChange {
  added: Column[];
  removed: Column[];
  /** With the type that they have now, and had. */
  retyped: (Column & { was: string })[];
}

export function compareColumns(before: Column[], after: Column[]): SchemaChange {
  const find = (columns: Column[], { name }: Column) =>
    columns.find((column) => column.name.toLowerCase() === name.toLowerCase());
  return {
    added: after.filter((column) => !find(before, column)),
    removed: before.filter((column) => !find(after, column)),
    retyped: after.flatMap((column) => {
      const was = find(before, column)?.type;
      return was !== undefined && was !== column.type ? { ...column, was } : [];
    }),
  };
}

export function addColumnsSql(target: Relation, columns: Column[]): string[] {
  return columns.map(
    ({ name, type }) => `ALTER TABLE ${relationSql(target)} ADD COLUMN ${quoteName(name)} ${type}`,
  );
}

/**
 * Gives the columns of both tables one type, as an insert would round in silence and a match would take
 * '007' for 7. `incoming` is changed at once; the statements change `target`, in the caller's transaction.
 */
export function alignTypes(engine: Engine, target: Relation, incoming: Relation, { retyped }: SchemaChange) {
  const statements: string[] = [];
  const warnings: Diagnostic[] = [];
  const [kept, fresh] = [relationSql(target), relationSql(incoming)];
  const hasRow = (table: string, test: string) =>
    engine.query(`SELECT 1 FROM ${table} WHERE ${test} LIMIT 1`).rows.length > 0;
  for (const { name, type, was } of retyped) {
    const column = quoteName(name);
    const loses = (table: string, from: string, to: string) =>
      hasRow(table, `try_cast(try_cast(${column} AS ${to}) AS ${from}) IS DISTINCT FROM ${column}`);
    if (!hasRow(kept, `${column} IS NOT NULL`)) {
      // Its type was a guess.
      statements.push(`ALTER TABLE ${kept} ALTER ${column} TYPE ${type} USING NULL`);
      continue;
    }
    let common = was;
    if (loses(fresh, type, was)) {
      common = engine.describe(`SELECT ${column} FROM ${kept} UNION ALL SELECT ${column} FROM ${fresh}`)[0]!
        .type;
      const remedy = 'Cast it in the query to keep one type.';
      if (loses(kept, was, common) || loses(fresh, type, common))
        fail(
          'value-rounded',
          `${name} was ${was} and is now ${type}, and no type holds the values of both.`,
          remedy,
        );
      statements.push(`ALTER TABLE ${kept} ALTER ${column} TYPE ${common}`);
      warnings.push(
        warning(
          'column-widened',
          `The new values of ${name} do not fit ${was}, so it is now ${common}.`,
          remedy,
        ),
      );
    }
    engine.query(`ALTER TABLE ${fresh} ALTER ${column} TYPE ${common}`);
  }
  return { statements, warnings };
}
