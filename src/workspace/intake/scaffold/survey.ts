import { plural } from '../../../diagnostics/index.ts';
import type { Column, Engine, RunOptions } from '../../../engine/types.ts';
import { identifier, relationSql } from '../../../sql/quote.ts';
import { fieldsOf, isNumberType } from '../../column-types.ts';
import type { Field, Kind, LoadedTable, Survey } from './types.ts';
import { columnNames, entityOf } from './words.ts';

/** Past this many rows, distinct values are counted exactly only where a column may be a key. */
const EXACT_ROWS = 200_000;
const MAX_CATEGORIES = 8;
const MAX_KEY_PAIRS = 12;

export const IDENTIFIER = /(?:^|_)(?:id|key|code|no|nr|num|number|sku|uuid|guid|ref|isbn|ean|upc)$/;

export async function surveyTable(engine: Engine, table: LoadedTable, options: RunOptions): Promise<Survey> {
  const from = `FROM ${relationSql(table.relation)}`;
  const entity = entityOf(table.name);
  const columns = engine.describe(from).flatMap((column) => flatten(column, []));
  const names = columnNames(
    columns.map(({ path }) => path.join(' ')),
    entity,
  );
  const fields: Field[] = [];
  for (const [index, { path, type }] of columns.entries()) {
    const field = { name: names[index]!, sql: path.map(identifier).join('.'), kind: kindOf(type) };
    fields.push({ ...field, ...(await measure(engine, table, field, options)) });
  }
  return { ...table, entity, fields, key: [], links: [], findings: [] };
}

/** The fields of a struct become columns of their own. */
function flatten({ name, type }: Column, above: string[]): { path: string[]; type: string }[] {
  const path = [...above, name];
  return fieldsOf(type)?.flatMap((field) => flatten(field, path)) ?? [{ path, type }];
}

function kindOf(type: string): Kind {
  if (isNumberType(type)) return /INT|,0\)$/.test(type) ? 'integer' : 'fraction';
  if (/^(?:DATE|TIMESTAMP[\w ]*)$/.test(type)) return 'time';
  if (type === 'BOOLEAN') return 'boolean';
  return type === 'VARCHAR' || type === 'UUID' ? 'text' : 'other';
}

async function measure(
  engine: Engine,
  { relation, rowCount }: LoadedTable,
  { name, sql, kind }: Pick<Field, 'name' | 'sql' | 'kind'>,
  options: RunOptions,
): Promise<Omit<Field, 'name' | 'sql' | 'kind'>> {
  const from = `FROM ${relationSql(relation)}`;
  const first = async (select: string) => (await engine.run(`SELECT ${select} ${from}`, options)).rows[0]!;
  const exact = rowCount <= EXACT_ROWS;
  const distinctSql =
    kind === 'other' || kind === 'fraction'
      ? '0'
      : exact
        ? `count(DISTINCT ${sql})`
        : `approx_count_distinct(${sql})`;
  const daysSql = kind === 'time' ? `date_diff('day', min(${sql})::DATE, max(${sql})::DATE)` : '0';
  const [filled = 0, counted = 0, days] = (await first(`count(${sql}), ${distinctSql}, ${daysSql}`)).map(
    Number,
  );
  const mayBeKey = !exact && filled === rowCount && counted > rowCount * 0.6 && IDENTIFIER.test(name);
  const distinct = mayBeKey ? Number((await first(`count(DISTINCT ${sql})`))[0]) : counted;
  const found = {
    nulls: rowCount - filled,
    distinct,
    unique: (exact || mayBeKey) && rowCount > 0 && distinct === rowCount,
    days,
  };
  if (kind !== 'text' || distinct > MAX_CATEGORIES) return found;
  const { rows } = await engine.run(
    `SELECT DISTINCT ${sql} ${from} WHERE ${sql} IS NOT NULL ORDER BY 1`,
    options,
  );
  return { ...found, values: rows.flat() };
}

/** Whether a column is named as the identifier of the table's own rows. */
export function namesOwnRows({ entity, name: table }: Survey, { name }: Field): boolean {
  const stem = name.replace(IDENTIFIER, '').replace(/id$/, '');
  return (
    stem !== name && ['', entity, entity.replaceAll('_', ''), entity.split('_').at(-1), table].includes(stem)
  );
}

/** One column that is named like a key and is one; failing that, the first pair of likely columns that is. */
export async function findKey(engine: Engine, survey: Survey, options: RunOptions): Promise<Field[]> {
  const { fields, rowCount, links } = survey;
  const usable = fields.filter(({ kind }) => kind === 'integer' || kind === 'text');
  const own = usable.filter((field) => namesOwnRows(survey, field));
  const isLink = (field: Field) => links.some((link) => link.field === field);
  const [first] = fields;
  const leading = usable.filter(
    (field) =>
      field === first && (IDENTIFIER.test(field.name) || field.name === survey.entity) && !isLink(field),
  );
  const single = [...own, ...(own.length === 0 ? leading : [])].find(({ unique }) => unique);
  if (single) return [single];

  const from = `FROM ${relationSql(survey.relation)}`;
  const isPosition = ({ name }: Field) =>
    /(?:^|_)(?:line|seq|sequence|position|item|version|year|month|week)(?:_(?:no|nr|num|number))?$/.test(
      name,
    );
  const parts = fields.filter(
    (field) =>
      field.nulls === 0 &&
      field.distinct > 1 &&
      (IDENTIFIER.test(field.name) || isLink(field) || isPosition(field)),
  );
  const pairs = parts.flatMap((second, at) => parts.slice(0, at).map((other) => [other, second]));
  // Where a table has an identifier of its own that repeats, a pair is unique only by luck, unless it counts lines.
  const likely = pairs.filter(
    (pair) => !pair.some(({ unique }) => unique) && (own.length === 0 || pair.some(isPosition)),
  );
  likely.sort((a, b) => Number(b.some(isPosition)) - Number(a.some(isPosition)));
  for (const pair of likely.slice(0, MAX_KEY_PAIRS)) {
    const { rows } = await engine.run(
      `SELECT count(*) FROM (SELECT DISTINCT ${pair.map(({ sql }) => sql).join(', ')} ${from})`,
      options,
    );
    if (rows[0]![0] === rowCount) return pair;
  }
  const [expected] = own;
  if (expected && rowCount > 0) {
    const fault = expected.nulls > 0 ? `is empty in ${plural(expected.nulls, 'row')}` : 'repeats';
    survey.findings.push(`${expected.name} ${fault}, so it is not the key and nothing joins to it.`);
    return [];
  }
  return links
    .map(({ field }) => field)
    .filter(({ unique }) => unique)
    .slice(0, 1);
}
