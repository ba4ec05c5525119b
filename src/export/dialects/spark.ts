import {
  boundaries,
  byPattern,
  byUnit,
  concatSkippingNulls,
  datePartRules,
  UNITS,
  withBackslashes,
  type Target,
} from './target.ts';

export const spark: Target = {
  name: 'Spark',
  shared: `any_value approx_count_distinct bool_and bool_or concat_ws contains count_if greatest if ifnull last_day least
    log10 log2 make_date max_by md5 median min_by now percentile_cont percentile_disc split_part try_cast`,
  calls: {
    ...datePartRules({
      week: 'weekofyear($2)',
      dow: '(dayofweek($2) - 1)',
      isodow: '(weekday($2) + 1)',
      doy: 'dayofyear($2)',
    }),
    'date_trunc|datetrunc': byUnit((unit) =>
      UNITS.includes(unit) ? `date_trunc('${unit}', $2)` : undefined,
    ),
    'date_diff|datediff': boundaries('datediff($3, $2)'),
    concat: concatSkippingNulls('STRING'),
    starts_with: 'startswith($*)',
    'ends_with|suffix': 'endswith($*)',
    strpos: 'instr($*)',
    'arg_max/2': 'max_by($*)',
    'arg_min/2': 'min_by($*)',
    'log/1': 'log10($1)',
    dayname: "date_format($1, 'EEEE')",
    monthname: "date_format($1, 'MMMM')",
    to_char: byPattern({
      Day: "rpad(date_format($1, 'EEEE'), 9)",
      FMDay: "date_format($1, 'EEEE')",
      'YYYY-MM': "date_format($1, 'yyyy-MM')",
      'YYYY-MM-DD': "date_format($1, 'yyyy-MM-dd')",
    }),
    today: 'current_date',
    'timezone/2': 'from_utc_timestamp($2, $1)',
    regexp_matches: 'regexp_like($*)',
    'generate_series/3': 'sequence($*)',
    unnest: 'explode($*)',
  },
  types: {
    'varchar|varchar()|text|uuid|json': 'STRING',
    float8: 'DOUBLE',
    'int4|usmallint|utinyint': 'INT',
    'int8|uinteger': 'BIGINT',
    'hugeint|ubigint': 'DECIMAL(38, 0)',
    'decimal|numeric': 'DECIMAL(18, 3)',
    'datetime|timestamptz': 'TIMESTAMP',
    bool: 'BOOLEAN',
    blob: 'BINARY',
  },
  lacks: ['qualify', 'replace', 'distinct on'],
  quoteName: (name) => `\`${name.replaceAll('`', '``')}\``,
  quoteText: withBackslashes,
  interval: (count, unit) =>
    /^\d+$/.test(count)
      ? `INTERVAL ${count} ${unit.toUpperCase()}`
      : `(${count} * INTERVAL 1 ${unit.toUpperCase()})`,
  nullsFirstIn: 'asc',
  exclude: 'EXCEPT',
  hasFilterClause: true,
  datesDifferByInterval: true,
};
