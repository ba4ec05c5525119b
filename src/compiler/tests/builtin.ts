import { fail } from '../../diagnostics/index.ts';
import { quoteKeyword } from '../../project/properties/generic-tests.ts';
import type { Conventions, Json, JsonObject } from '../../project/types.ts';
import { literal, quoteName } from '../../sql/quote.ts';
import type { TestProbe } from '../manifest.ts';

interface BuiltinInput {
  /** What to select from. */
  table: string;
  column: string;
  arguments: JsonObject;
  conventions: Conventions;
  /** The table that `ref(…)` or `source(…)` names. */
  tableOf(expression: string): string;
}

type BuiltinTest = (input: BuiltinInput) => { sql: string } & Omit<TestProbe, 'table'>;

const nullCount = (column: string) => `count(*) - count(${column})`;

export const BUILTIN_TESTS: Record<string, { parameters: string[]; compile: BuiltinTest }> = {
  not_null: {
    parameters: [],
    compile: ({ table, column }) => ({
      sql: `select *\nfrom ${table}\nwhere (${column}) is null`,
      screen: nullCount(column),
    }),
  },

  unique: {
    parameters: [],
    compile: ({ table, column, conventions: { uniqueCountsNulls } }) => ({
      sql: lines(
        `select ${column} as unique_field, count(*) as n_records`,
        `from ${table}`,
        !uniqueCountsNulls && `where (${column}) is not null`,
        'group by 1',
        'having count(*) > 1',
      ),
      screen: `count(${column}) - count(distinct ${column})${uniqueCountsNulls ? ` + greatest(${nullCount(column)} - 1, 0)` : ''}`,
      value: 'unique_field',
    }),
  },

  accepted_values: {
    parameters: ['values', 'quote'],
    compile: ({ table, column, conventions, arguments: { values, quote } }) => {
      // A NULL in the list would make NOT IN pass every row.
      const listed = Array.isArray(values) ? values.filter((value) => value !== null) : [];
      if (listed.length === 0)
        fail('invalid-test', 'accepted_values has no values.', 'Add "values: [a, b]" below it.');
      const isWrong =
        quote === false ? `(${column}) not in (${listed.join(', ')})` : isNoneOf(column, listed.map(textOf));
      const probe = { screen: `count(*) filter (where ${isWrong})`, nulls: nullCount(column) };
      if (conventions.acceptedValuesCount === 'rows') {
        return { ...probe, sql: lines('select *', `from ${table}`, `where ${isWrong}`), value: column };
      }
      const select = `select ${column} as value_field, count(*) as n_records`;
      return {
        ...probe,
        sql: lines(select, `from ${table}`, `where ${isWrong}`, 'group by 1'),
        value: 'value_field',
      };
    },
  },

  relationships: {
    parameters: ['to', 'field'],
    compile: ({ table, column, tableOf, arguments: { to, field } }) => {
      if (typeof to !== 'string' || typeof field !== 'string') {
        const remedy = `Add "to: ref('model')" and "field: column" below it.`;
        return fail('invalid-test', 'relationships needs the table and the column to look in.', remedy);
      }
      const parent = withColumn(tableOf(to), columnSql(field));
      return {
        sql: lines(
          'select child.*',
          `from (select ${column} as from_field from ${table} where (${column}) is not null) as child`,
          `anti join (select ${columnSql(field)} as to_field from ${parent}) as parent`,
          '  on child.from_field = parent.to_field',
        ),
        nulls: nullCount(column),
        value: 'from_field',
      };
    },
  },
};

const EXPRESSION = /^[A-Za-z_][\w.]*$|\w\(|^\(|\|\||["',]|::|\s[-+*/]\s|^case\s/i;

/** A tested column may be an expression. A name such as `Order Date` or `order` is quoted. */
export function columnSql(column: string): string {
  return EXPRESSION.test(column) ? quoteKeyword(column) : quoteName(column);
}

/** DuckDB reads these as calls where no column has the name. */
const BARE_FUNCTIONS = /^(?:user|session_user|localtime(?:stamp)?|current_\w+)$/;

/**
 * The table, such that a test of this column fails if it is missing. DuckDB would otherwise take the table's
 * own name for its whole row, and `user` for a function, and the test would pass.
 */
export function withColumn(table: string, column: string): string {
  const name = column.replaceAll('"', '').toLowerCase();
  const namesTable = `.${table.replaceAll('"', '').trim().toLowerCase()}`.endsWith(`.${name}`);
  const isAmbiguous = namesTable || BARE_FUNCTIONS.test(name);
  return isAmbiguous ? `(select * replace (${column} as ${column}) from ${table})` : table;
}

/** Values that a narrower type would round, each with a type that holds them. */
const EXACT_TYPES: [RegExp, string][] = [
  [/^[-+]?(?:\d*\.\d+|\d*\.?\d+e-\d+)$/i, 'double'],
  [/^\d{4}-\d\d-\d\d[T ]\d\d:\d\d[\d:.]*$/, 'timestamp'],
];

/** The engine casts each value to the column's type, which by itself would let '1.6' match the integer 2. */
function isNoneOf(column: string, values: string[]): string {
  const plain: string[] = [];
  const conditions: string[] = [];
  for (const value of values) {
    const [, type] = EXACT_TYPES.find(([pattern]) => pattern.test(value)) ?? [];
    if (type === undefined) plain.push(literal(value));
    else {
      const [ours, theirs] = [`(${column})::varchar`, literal(value)].map(
        (sql) => `try_cast(${sql} as ${type})`,
      );
      conditions.push(`((${column}) <> ${literal(value)} or ${ours} <> ${theirs})`);
    }
  }
  if (plain.length > 0) conditions.unshift(`(${column}) not in (${plain.join(', ')})`);
  return conditions.join(' and ');
}

function textOf(value: Json): string {
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

function lines(...parts: (string | false)[]): string {
  return parts.filter(Boolean).join('\n');
}
