import { byUnit, concatSkippingNulls, datePartRules, UNITS, withBackslashes, type Target } from './target.ts';

const partName = (unit: string) => (unit === 'week' ? 'ISOWEEK' : unit.toUpperCase());

export const bigQuery: Target = {
  name: 'BigQuery',
  shared:
    'any_value approx_count_distinct countif ends_with if ifnull last_day log10 max_by min_by starts_with string_agg strpos',
  calls: {
    ...datePartRules({
      week: 'EXTRACT(ISOWEEK FROM $2)',
      dow: '(EXTRACT(DAYOFWEEK FROM $2) - 1)',
      isodow: '(mod(EXTRACT(DAYOFWEEK FROM $2) + 5, 7) + 1)',
      doy: 'EXTRACT(DAYOFYEAR FROM $2)',
    }),
    'date_trunc|datetrunc': byUnit((unit) =>
      UNITS.includes(unit) ? `datetime_trunc(CAST($2 AS DATETIME), ${partName(unit)})` : undefined,
    ),
    'date_diff|datediff': byUnit((unit) =>
      UNITS.includes(unit) && unit !== 'week'
        ? `datetime_diff(CAST($3 AS DATETIME), CAST($2 AS DATETIME), ${partName(unit)})`
        : undefined,
    ),
    concat: concatSkippingNulls('STRING'),
    try_cast: 'safe_cast($*)',
    bool_or: 'logical_or($*)',
    bool_and: 'logical_and($*)',
    count_if: 'countif($*)',
    contains: '(strpos($1, $2) > 0)',
    'arg_max/2': 'max_by($*)',
    'arg_min/2': 'min_by($*)',
    'log/1': 'log10($1)',
    md5: 'to_hex(md5($1))',
    make_date: 'date($*)',
    dayname: "format_date('%A', CAST($1 AS DATE))",
    monthname: "format_date('%B', CAST($1 AS DATE))",
    today: 'current_date',
    now: 'current_timestamp',
    'timezone/2': 'datetime($2, $1)',
    regexp_matches: 'regexp_contains($*)',
  },
  types: {
    'varchar|varchar()|text|uuid': 'STRING',
    'double|float|float8|real': 'FLOAT64',
    'int4|int8|uinteger|usmallint|utinyint': 'INT64',
    'hugeint|ubigint': 'BIGNUMERIC',
    'decimal|decimal()|numeric()': 'NUMERIC',
    timestamp: 'DATETIME',
    timestamptz: 'TIMESTAMP',
    blob: 'BYTES',
  },
  lacks: ['distinct on', 'ilike', '%', 'values'],
  quoteName: (name) => `\`${name.replace(/[\\`]/g, '\\$&')}\``,
  quoteText: withBackslashes,
  interval: (count, unit) => `INTERVAL ${count} ${unit.toUpperCase()}`,
  nullsFirstIn: 'asc',
  exclude: 'EXCEPT',
  hasFilterClause: false,
  datesDifferByInterval: true,
  spellsUnionDistinct: true,
};
