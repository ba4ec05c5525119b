import { keepMeaning } from '../../compiler/tasks/dialect.ts';
import { fail } from '../../diagnostics/index.ts';
import type { Column, Table } from '../../engine/types.ts';
import { literal, quoteName, relationSql, type Relation } from '../../sql/quote.ts';
import { codeTokens, isName, tokenize, unquote } from '../../sql/tokens.ts';
import { concat } from '../../template/source-map.ts';
import { engineType } from '../pipeline/column-types.ts';
import type { TaskDatabase } from '../pipeline/database.ts';

interface Script {
  connection: string;
  sql: string;
  parameters: Record<string, { type: string; text: string | null }>;
}

interface Load {
  connection: string;
  table: string;
  /** `found` is the type that fits Python's values. */
  columns: { name: string; found: string; declared: string | null }[];
  /** With no header, and a first column to ignore. An unquoted empty cell is NULL. */
  csv: string;
  replace: boolean;
}

const MAX_ROW_BYTES = 16 * 2 ** 20;
const DECIMAL = /^(DECIMAL|NUMERIC)/;
const WHOLE_NUMBER = /^U?(TINY|SMALL|BIG|HUGE)?INT(EGER)?$/;

/** `execute`, `read_data` and `load_data`. */
export function databaseServices(database: TaskDatabase) {
  function read({ connection: name, sql, parameters }: Script): Table {
    const connection = database.tables.connection(name);
    const script = keepMeaning(concat(withParameters(sql, parameters)), connection.type);
    let last: Table = { columns: [], rows: [] };
    for (const { text } of database.statements(script, connection))
      last = database.context.engine.query(text);
    return last;
  }
  return { read, execute: (script: Script) => void read(script), load: (rows: Load) => load(rows, database) };
}

/** Puts a typed literal in the place of each `:name` or `%(name)s` that is outside strings and comments. */
function withParameters(sql: string, parameters: Script['parameters']): string {
  if (Object.keys(parameters).length === 0) return sql;
  let result = '';
  let end = 0;
  for (const { kind, start } of tokenize(sql)) {
    const mark =
      kind === 'symbol' && start >= end && /^(?::(\w+)|%\((\w+)\)s)/.exec(sql.slice(start, start + 200));
    const name = mark && (mark[1] ?? mark[2]!);
    if (!name || !Object.hasOwn(parameters, name)) continue;
    const { type, text } = parameters[name]!;
    result +=
      sql.slice(end, start) + (type === 'VARCHAR' ? literal(text) : `CAST(${literal(text)} AS ${type})`);
    end = start + mark[0].length;
  }
  return result + sql.slice(end);
}

function load({ connection: name, table, columns, csv, replace }: Load, database: TaskDatabase): void {
  const { engine, catalog } = database.context;
  const connection = database.tables.connection(name);
  database.enter(connection);
  const target = database.relation(partsOf(table), connection);
  const bytes = new TextEncoder().encode(csv);
  const path = engine.registerFile(bytes);
  try {
    const cells = ['first', ...columns.map((_, index) => `cell${index}`)].map(
      (cell) => `'${cell}': 'VARCHAR'`,
    );
    const values = columns.map(
      ({ name, found }, index) => `CAST(cell${index} AS ${found}) AS ${quoteName(name)}`,
    );
    const rows = `(SELECT ${values.join(', ')} FROM read_csv(${literal(path)}, auto_detect = false, header = false,
      delim = ',', quote = '"', escape = '"', new_line = '\\n', allow_quoted_nulls = false,
      max_line_size = ${Math.min(bytes.length + 1024, MAX_ROW_BYTES)}, columns = {${cells.join(', ')}}))`;
    const kind = catalog.kindOf(target);
    const isNew = replace || kind === undefined;
    const typed = columns.map(({ name, found, declared }) => ({
      name,
      type: declared ? engineType(declared) : found,
    }));
    refuseRounding(columns, isNew ? typed : catalog.columnsOf(target), rows, target, database);

    catalog.ensureSchema(target);
    database.note(target);
    if (isNew) {
      if (kind === 'view') catalog.drop(target);
      const cast = typed.map(({ name, type }) => `CAST(${quoteName(name)} AS ${type}) AS ${quoteName(name)}`);
      engine.query(
        `CREATE OR REPLACE TABLE ${relationSql(target)} AS SELECT ${cast.join(', ')} FROM ${rows}`,
      );
      catalog.refresh();
    } else engine.query(`INSERT INTO ${relationSql(target)} BY NAME SELECT * FROM ${rows}`);
  } finally {
    engine.dropFile(path);
  }
}

/** The engine would round these, or cut off their time of day, without a word. */
function refuseRounding(
  given: Load['columns'],
  existing: Column[],
  rows: string,
  target: Relation,
  { context: { engine } }: TaskDatabase,
): void {
  for (const { name, found } of given) {
    const type =
      existing.find((column) => column.name.toLowerCase() === name.toLowerCase())?.type.toUpperCase() ?? '';
    const column = quoteName(name);
    const isRounded = roundingTest(column, found, type);
    const [row] = isRounded
      ? engine.query(`SELECT ${column} FROM ${rows} WHERE ${isRounded} LIMIT 1`).rows
      : [];
    if (!row) continue;
    const remedy = `Create the table with a wider type, as in columns=[{"name": "${name}", "type": "${found}"}], or round the values.`;
    fail('value-rounded', `${target.name}.${name} is ${type}, which cannot hold ${row[0]}.`, remedy);
  }
}

/** A float is never exact, so a DECIMAL column may round one. */
function roundingTest(column: string, found: string, type: string): string | undefined {
  if (found === type) return undefined;
  if (WHOLE_NUMBER.test(type) && !WHOLE_NUMBER.test(found)) return `TRY_CAST(${column} AS DOUBLE) % 1 <> 0`;
  const isCut = type === 'DATE' ? found === 'TIMESTAMP' : DECIMAL.test(type) && DECIMAL.test(found);
  return isCut ? `TRY_CAST(${column} AS ${type}) <> ${column}` : undefined;
}

function partsOf(table: string): string[] {
  const tokens = codeTokens(table);
  const isPlain = tokens.every((token, at) => (at % 2 === 0 ? isName(token) : token.text === '.'));
  return isPlain ? tokens.filter(isName).map(unquote) : table.split('.');
}
