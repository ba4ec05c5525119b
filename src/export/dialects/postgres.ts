import { is, made, type Item } from '../../compiler/dialects/items.ts';
import { literal } from '../../sql/quote.ts';
import { boundaries, byUnit, datePartRules, doubleQuoted, UNITS, type Target } from './target.ts';

export const postgres: Target = {
  name: 'Postgres',
  shared: `array_agg bool_and bool_or concat concat_ws generate_series greatest least log log10 make_date md5 now
    percentile_cont percentile_disc split_part starts_with string_agg/2 strpos timezone to_char to_date to_timestamp`,
  calls: {
    ...datePartRules({
      week: 'EXTRACT(WEEK FROM $2)',
      dow: 'EXTRACT(DOW FROM $2)',
      isodow: 'EXTRACT(ISODOW FROM $2)',
      doy: 'EXTRACT(DOY FROM $2)',
      epoch: 'EXTRACT(EPOCH FROM $2)',
    }),
    // A date would be taken for a time in the session's zone.
    'date_trunc|datetrunc': byUnit((unit) =>
      UNITS.includes(unit) ? `date_trunc('${unit}', CAST($2 AS TIMESTAMP))` : undefined,
    ),
    'date_diff|datediff': boundaries('(CAST($3 AS DATE) - CAST($2 AS DATE))'),
    // generate_series gives rows there, not a list.
    unnest: ([list]) =>
      is(list?.[0]?.parts?.[1] as Item | undefined, 'generate_series') ? '$1' : 'unnest($*)',
    // It rounds a float's half to the even number, and only a NUMERIC's away from zero.
    'round/1': 'round(CAST($1 AS NUMERIC))',
    'round/2': 'round(CAST($1 AS NUMERIC), $2)',
    if: 'CASE WHEN $1 THEN $2 ELSE $3 END',
    ifnull: 'coalesce($*)',
    contains: '(strpos($1, $2) > 0)',
    'ends_with|suffix': '(right($1, length($2)) = $2)',
    'count_if|countif': 'count(CASE WHEN $1 THEN 1 END)',
    approx_count_distinct: 'count(DISTINCT $1)',
    median: 'percentile_cont(0.5) WITHIN GROUP (ORDER BY $1)',
    dayname: "to_char($1, 'FMDay')",
    monthname: "to_char($1, 'FMMonth')",
    today: 'current_date',
    regexp_matches: '($1 ~ $2)',
  },
  types: {
    'double|float8': 'DOUBLE PRECISION',
    float: 'REAL',
    string: 'TEXT',
    'tinyint|utinyint': 'SMALLINT',
    'usmallint|uinteger': 'BIGINT',
    'hugeint|ubigint': 'NUMERIC(39)',
    'decimal|numeric': 'NUMERIC(18, 3)',
    datetime: 'TIMESTAMP',
    blob: 'BYTEA',
  },
  lacks: ['qualify', 'exclude', 'replace', 'by all', 'try_cast', 'ignore nulls'],
  quoteName: doubleQuoted,
  quoteText: literal,
  interval: (count, unit) =>
    /^\d+$/.test(count) ? `INTERVAL '${count} ${unit}'` : `(${count} * INTERVAL '1 ${unit}')`,
  nullsFirstIn: 'desc',
  hasFilterClause: true,
  dividesIntegers: true,
  rewrite: hashableFullJoins,
};

/** A FULL JOIN there takes only plain equalities. Arrays are equal when both hold NULL. */
function hashableFullJoins(items: Item[]): Item[] {
  if (!items.some((item) => is(item, 'full'))) return items;
  const result: Item[] = [];
  for (let at = 0; at < items.length; at++) {
    const run = items.slice(at, at + 10);
    const matches =
      run.length === 10 &&
      ['.', '', 'is', 'not', 'distinct', 'from', '', '.'].every(
        (word, index) => !word || is(run[index + 1], word),
      );
    const isCondition =
      matches &&
      is(items[at - 1], 'on', 'and') &&
      items[at + 10]?.kind !== 'group' &&
      (items[at + 10]?.kind !== 'symbol' || is(items[at + 10], ')'));
    result.push(
      isCondition ? made(items[at]!, 'ARRAY[$1] = ARRAY[$2]', [run.slice(0, 3), run.slice(7)]) : items[at]!,
    );
    if (isCondition) at += 9;
  }
  return result;
}
