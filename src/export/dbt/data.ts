import type { DataNode } from '../../compiler/manifest.ts';
import type { Column } from '../../engine/types.ts';
import { identifier, literal, quoteName, relationSql } from '../../sql/quote.ts';
import { sourceNames } from '../places.ts';
import type { DbtExport } from './scope.ts';

/** dbt reads a seed in Python and sends it as INSERTs, which is slow past this. */
const LARGE_SEED = 100_000;

async function writeCsv({ relation }: DataNode, path: string, scope: DbtExport): Promise<Column[]> {
  scope.files[path] = await scope.csvOf(relation);
  return scope.engine.describe(`FROM ${relationSql(relation)}`);
}

/** Writes the file, and returns the statements by which DuckDB loads it with the same types. */
export async function duckDbLoad(node: DataNode, scope: DbtExport): Promise<string> {
  const path = `data/${sourceNames(node)
    .map((name) => name.replace(/[^\w-]+/g, '_'))
    .join('/')}.csv`;
  const columns = await writeCsv(node, path, scope);
  const types = columns.map(({ name, type }) => `${literal(name)}: ${literal(type)}`).join(', ');
  const schema = identifier(node.relation.schema);
  return `create schema if not exists ${schema};
create or replace table ${schema}.${identifier(node.relation.name)} as from read_csv(
  ${literal(path)}, auto_detect = false, header = true, allow_quoted_nulls = false,
  columns = { ${types} }
);`;
}

/** Writes the seed, and returns its `column_types`. */
export async function writeSeed(
  node: DataNode,
  name: string,
  scope: DbtExport,
): Promise<Record<string, string>> {
  const { translator, notes, engine } = scope;
  const path = `seeds/${name}.csv`;
  const columns = await writeCsv(node, path, scope);
  if (
    engine.query(`SELECT 1 FROM ${relationSql(node.relation)} LIMIT 1 OFFSET ${LARGE_SEED}`).rows.length > 0
  )
    notes.add(path, "It is large for a seed. Load it with the warehouse's own tools instead.");
  for (const column of lostAsNull(node, columns, scope)) {
    notes.add(path, `dbt reads the blank or "null" texts in ${column} as NULL.`);
  }
  const types = columns.map(({ name: column, type }) => {
    const theirs = translator.type(type);
    if (theirs === undefined) notes.add(path, `${column} is ${type}, and is loaded as text.`);
    return [column, theirs ?? translator.type('VARCHAR')!];
  });
  return Object.fromEntries(types) as Record<string, string>;
}

function lostAsNull({ relation }: DataNode, columns: Column[], { engine }: DbtExport): string[] {
  const texts = columns.filter(({ type }) => type === 'VARCHAR').map(({ name }) => name);
  if (texts.length === 0) return [];
  const checks = texts.map((name) => `bool_or(lower(trim(${quoteName(name)})) IN ('', 'null'))`);
  const [found = []] = engine.query(`SELECT ${checks.join(', ')} FROM ${relationSql(relation)}`).rows;
  return texts.filter((_, index) => found[index] === true);
}
