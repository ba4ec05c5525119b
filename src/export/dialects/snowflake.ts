import { byUnit, concatSkippingNulls, datePartRules, doubleQuoted, UNITS, type Target } from './target.ts';

export const snowflake: Target = {
  name: 'Snowflake',
  shared:
    'any_value approx_count_distinct contains count_if ifnull last_day max_by md5 median min_by percentile_cont percentile_disc split_part',
  calls: {
    ...datePartRules({
      week: 'weekiso($2)',
      dow: 'mod(dayofweekiso($2), 7)',
      isodow: 'dayofweekiso($2)',
      doy: 'dayofyear($2)',
    }),
    'date_trunc|datetrunc': byUnit((unit) =>
      UNITS.includes(unit) ? `date_trunc('${unit}', $2)` : undefined,
    ),
    'date_diff|datediff': byUnit((unit) =>
      UNITS.includes(unit) && unit !== 'week' ? `datediff('${unit}', $2, $3)` : undefined,
    ),
    concat: concatSkippingNulls('VARCHAR'),
    // With no frame, it reads to the end of the partition there.
    last_value: () => undefined,
    if: 'iff($*)',
    greatest: 'greatest_ignore_nulls($*)',
    least: 'least_ignore_nulls($*)',
    bool_or: 'boolor_agg($*)',
    bool_and: 'booland_agg($*)',
    starts_with: 'startswith($*)',
    'ends_with|suffix': 'endswith($*)',
    strpos: 'charindex($2, $1)',
    'arg_max/2': 'max_by($*)',
    'arg_min/2': 'min_by($*)',
    'log|log10/1': 'log(10, $1)',
    make_date: 'date_from_parts($*)',
    today: 'current_date',
    now: 'current_timestamp',
    'timezone/2': "convert_timezone('UTC', $1, CAST($2 AS TIMESTAMP_NTZ))",
  },
  types: {
    'hugeint|ubigint|uinteger|usmallint|utinyint': 'NUMBER(38, 0)',
    'decimal|numeric': 'NUMBER(18, 3)',
    uuid: 'VARCHAR',
    bool: 'BOOLEAN',
    blob: 'BINARY',
  },
  lacks: ['distinct on'],
  // Snowflake folds bare names to upper case, so a quoted plain name must be folded to match them.
  quoteName: (name) => doubleQuoted(/^\w+$/.test(name) ? name.toUpperCase() : name),
  quoteText: (text) => `'${text.replaceAll('\\', '\\\\').replaceAll("'", "''")}'`,
  interval: (count, unit) => `INTERVAL '${count} ${unit}'`,
  nullsFirstIn: 'desc',
  exclude: 'EXCLUDE',
  hasFilterClause: false,
};
