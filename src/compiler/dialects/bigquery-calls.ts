import { literal } from '../../sql/quote.ts';
import { inside, is, made, respelled, type Item } from './items.ts';
import {
  concatenation,
  nullIfAnyIsNull,
  refused,
  stringOf,
  timeAt,
  Untranslatable,
  type CallRule,
} from './rules.ts';

const MICROSECONDS = new Map(
  Object.entries({ microsecond: 1, millisecond: 1e3, second: 1e6, minute: 6e7, hour: 36e8, day: 864e8 }),
);
const PARTS = [...MICROSECONDS.keys(), 'week', 'isoweek', 'month', 'quarter', 'year', 'isoyear'];

/** Undefined when it is no date part: the call is then DuckDB's own, from one of dbt's macros. */
function partOf([word, start]: Item[] = []): string | undefined {
  if (!word || !is(word, ...PARTS)) return undefined;
  if (!start || is(inside(start)[0], 'sunday')) return word.text.toLowerCase();
  if (is(inside(start)[0], 'monday')) return 'isoweek';
  throw new Untranslatable('a week that starts on this day', word);
}

/** A plain week starts on Sunday. */
function startOf(part: string, time: string): string {
  if (part === 'week') return `(date_trunc('week', ${time} + INTERVAL 1 day) - INTERVAL 1 day)`;
  return `date_trunc('${part === 'isoweek' ? 'week' : part}', ${time})`;
}

const typeOf = (name: Item) => (/^date_/i.test(name.text) ? 'DATE' : 'TIMESTAMP');

const shift: CallRule = (args, name) => {
  const [time = [], [keyword, ...interval] = []] = args;
  const part = partOf(interval.slice(-1));
  if (!is(keyword, 'interval') || !part) return undefined;
  const value = timeAt(args, 1, typeOf(name));
  const sum = `${value} ${/sub$/i.test(name.text) ? '-' : '+'} ($2)::BIGINT * INTERVAL 1 ${part}`;
  return made(name, `cast_to_type(${sum}, ${value})`, [time, interval.slice(0, -1)]);
};

const EXTRACTIONS = new Map(
  Object.entries({
    dayofweek: '(dayofweek($1) + 1)',
    week: "strftime($1, '%U')::BIGINT",
    isoweek: 'week($1)',
    date: '($1)::DATE',
    time: '($1)::TIME',
    millisecond: '(millisecond($1) % 1000)',
    microsecond: '(microsecond($1) % 1000000)',
  }),
);

const SHORTHANDS = new Map(
  Object.entries({ F: '%Y-%m-%d', T: '%H:%M:%S', R: '%H:%M', D: '%m/%d/%y', x: '%m/%d/%y', E4Y: '%Y' }),
);

/** A rule whose first argument is a format. Codes that DuckDB reads otherwise are refused. */
const formatted =
  (template: string): CallRule =>
  ([format, value = []], name) => {
    const written = stringOf(format);
    if (written === undefined) throw new Untranslatable(`a computed format in ${name.text}()`, name);
    const codes = written.replace(/%(E4Y|.)/g, (whole, code: string) => {
      if (SHORTHANDS.has(code) || /[aAbBdGHIjmMpSuUVwWXyY%]/.test(code)) return SHORTHANDS.get(code) ?? whole;
      throw new Untranslatable(`the format code ${whole}`, name);
    });
    return made(name, template, [[respelled(format![0]!, 'string', literal(codes))], value]);
  };

/** The first group when the pattern has one, else the whole match. */
const matches =
  (suffix: string): CallRule =>
  ([, pattern], name) => {
    const written = stringOf(pattern);
    if (written === undefined) throw new Untranslatable(`a computed pattern in ${name.text}()`, name);
    const hasGroup = /\((?!\?[^P])/.test(written.replace(/\\.|\[[^\]]*\]/g, ''));
    return `regexp_extract_all($*, ${Number(hasGroup)})${suffix}`;
  };

export const bigQueryCalls: Record<string, CallRule> = {
  safe_cast: 'try_cast($*)',
  'safe_divide/2': '(($1) / nullif($2, 0))',
  'ieee_divide/2': '(($1) / ($2))',
  'safe_add/2': 'try(($1) + ($2))',
  'safe_subtract/2': 'try(($1) - ($2))',
  'safe_multiply/2': 'try(($1) * ($2))',
  'div/2': 'divide($*)',
  'log/1': 'ln($1)',
  'log/2': 'log($2, $1)',
  rand: 'random()',
  is_nan: 'isnan($*)',
  'greatest|least': nullIfAnyIsNull,
  // DuckDB's count_if gives NULL for no rows.
  'countif/1': 'count(CASE WHEN $1 THEN 1 END)',
  logical_or: 'bool_or($*)',
  logical_and: 'bool_and($*)',
  array_agg: (args, name) => {
    const items = args[0] ?? [];
    const at = items.findIndex((item) => is(item, 'ignore'));
    if (at === -1) return undefined;
    const value = items.slice(is(items[0], 'distinct') ? 1 : 0, at);
    const kept = [items.toSpliced(at, 2), ...args.slice(1)];
    return made(name, '$1 FILTER (WHERE ($2) IS NOT NULL)', [[made(name, 'list($*)', kept)], value]);
  },
  struct: (args, name) => {
    if (!args.every((field) => is(field.at(-2), 'as'))) return undefined;
    const fields = args.map((field) => [made(field[0]!, '$1 := $2', [field.slice(-1), field.slice(0, -2)])]);
    return made(name, 'struct_pack($*)', fields);
  },
  generate_array: 'generate_series($*)',
  'generate_date_array/2': 'generate_series(($1)::DATE, ($2)::DATE, INTERVAL 1 day)::DATE[]',
  'generate_date_array/3': 'generate_series(($1)::DATE, ($2)::DATE, $3)::DATE[]',
  generate_uuid: 'uuid()::VARCHAR',

  concat: concatenation,
  'split/1': "string_split($1, ',')",
  'lpad|rpad/2': (_, name) => `${name.text}($1, $2, ' ')`,
  'substr|substring/2': 'substr($1, if(($2) = 0, 1, $2))',
  'substr|substring/3': 'substr($1, if(($2) = 0, 1, $2), $3)',
  'regexp_contains/2': 'regexp_matches($*)',
  'regexp_replace/3': "regexp_replace($*, 'g')",
  'regexp_extract|regexp_substr/2': matches('[1]'),
  'regexp_extract_all/2': matches(''),
  'regexp_extract|regexp_substr|format': refused,
  'md5|sha1|sha256/1': (_, name) => `unhex(${name.text}($1))`,
  'to_hex/1': 'lower(hex($1))',
  'json_value|json_extract_scalar/2': 'json_extract_string($*)',
  'json_query/2': 'json_extract($*)',

  'current_timestamp/0': 'now()',
  'current_datetime/0': 'now()::TIMESTAMP',
  'date/1': '($1)::DATE',
  'date/2': 'timezone($2, ($1)::TIMESTAMPTZ)::DATE',
  'date/3': 'make_date($*)',
  'datetime|timestamp/1': '($1)::TIMESTAMP',
  'datetime/2': 'timezone($2, ($1)::TIMESTAMPTZ)',
  'datetime/6': 'make_timestamp($*)',
  'timestamp_seconds/1': 'make_timestamp(($1)::BIGINT * 1000000)',
  'timestamp_millis/1': 'make_timestamp(($1)::BIGINT * 1000)',
  'timestamp_micros/1': 'make_timestamp($1)',
  'unix_seconds/1': 'floor(epoch($1))::BIGINT',
  'unix_millis/1': 'epoch_ms($1)',
  'unix_micros/1': 'epoch_us($1)',
  'date_add|date_sub|datetime_add|datetime_sub|timestamp_add|timestamp_sub/2': shift,
  'date_trunc|datetime_trunc|timestamp_trunc/2': (args, name) => {
    const [part, time] = [partOf(args[1]), timeAt(args, 1, typeOf(name))];
    return part && !PARTS.includes(stringOf(args[0]) ?? '')
      ? `cast_to_type(${startOf(part, time)}, ${time})`
      : undefined;
  },
  'date_diff|datetime_diff/3': (args) => {
    const part = PARTS.includes(stringOf(args[0]) ?? '') ? undefined : partOf(args[2]);
    const starts = part && ['($2)::TIMESTAMP', '($1)::TIMESTAMP'].map((time) => startOf(part, time));
    return starts && `date_diff('${part === 'isoweek' ? 'week' : part}', ${starts.join(', ')})`;
  },
  // Whole units that have passed, where the others count the boundaries crossed.
  'timestamp_diff/3': (args) => {
    const unit = MICROSECONDS.get(partOf(args[2]) ?? '');
    return unit ? `divide(epoch_us(($1)::TIMESTAMP) - epoch_us(($2)::TIMESTAMP), ${unit})` : undefined;
  },
  'last_day/2': (args) => {
    const part = partOf(args[1]);
    return (
      part &&
      `(${startOf(part, timeAt(args, 1))} + INTERVAL 1 ${part.replace('iso', '')} - INTERVAL 1 day)::DATE`
    );
  },
  'extract/1': (args, name) => {
    const [part, from, ...value] = args[0] ?? [];
    const template = is(from, 'from') ? EXTRACTIONS.get(part?.text.toLowerCase() ?? '') : undefined;
    return template && made(name, template, [value]);
  },
  'format_date|format_datetime|format_timestamp/2': formatted('strftime(($2)::TIMESTAMP, $1)'),
  'parse_date/2': formatted('strptime($2, $1)::DATE'),
  'parse_datetime|parse_timestamp/2': formatted('strptime($2, $1)'),
};
