import type { Item } from '../../compiler/dialects/items.ts';
import { stringOf, type CallRule } from '../../compiler/dialects/rules.ts';

/** How DuckDB's SQL is written for a warehouse. In a template, `$1` is the first argument. */
export interface Target {
  name: string;
  /** Functions that mean the same there, besides those that all share. */
  shared: string;
  /** Keys are names with bars between them, and may end in a count of arguments. Undefined gives a note. */
  calls: Record<string, CallRule>;
  /** By name, or by name with `()` when a size follows. */
  types: Record<string, string>;
  /** Syntax that it lacks and that no rule rewrites. */
  lacks: string[];
  quoteName(name: string): string;
  quoteText(text: string): string;
  interval(count: string, unit: string): string;
  nullsFirstIn: 'asc' | 'desc';
  /** Its word for `* EXCLUDE`. */
  exclude?: string;
  hasFilterClause: boolean;
  /** One date minus another is an interval there, and not a number of days. */
  datesDifferByInterval?: boolean;
  /** `7 / 2` is 3 there. */
  dividesIntegers?: boolean;
  spellsUnionDistinct?: boolean;
  /** Rewrites syntax that only this warehouse needs, in one level of brackets. */
  rewrite?(items: Item[]): Item[];
}

export const SHARED_FUNCTIONS = `abs acos ascii asin atan avg cast ceil ceiling coalesce corr cos count covar_pop covar_samp
  cume_dist dense_rank exp first_value floor grouping lag last_value lead left length ln lower lpad max min mod
  ntile nullif percent_rank pow power rank repeat replace reverse right round row_number rpad sign sin sqrt
  stddev stddev_pop stddev_samp substr/2 substr/3 substring sum tan trim/1 ltrim/1 rtrim/1 upper var_pop var_samp variance`;

export const UNITS = ['year', 'quarter', 'month', 'week', 'day', 'hour', 'minute', 'second'];

/** `month` for `'Months'`. */
function unitOf(argument: Item[] | undefined): string | undefined {
  return (stringOf(argument) ?? (argument?.length === 1 ? argument[0]!.text : undefined))
    ?.toLowerCase()
    .replace(/s$/, '');
}

/** A rule for a function whose first argument is a date part. */
export function byUnit(templates: (unit: string) => string | undefined): CallRule {
  return ([first]) => {
    const unit = unitOf(first);
    return unit === undefined ? undefined : templates(unit);
  };
}

/** Rules for `date_part`, and for `year(x)` and its kin, from a template for each part with the date as `$2`. */
export function datePartRules(parts: Record<string, string>): Record<string, CallRule> {
  const all: Record<string, string> = {
    ...Object.fromEntries(
      ['year', 'quarter', 'month', 'day', 'hour', 'minute'].map((unit) => [
        unit,
        `EXTRACT(${unit.toUpperCase()} FROM $2)`,
      ]),
    ),
    ...parts,
  };
  const named = {
    ...all,
    dayofweek: all.dow!,
    dayofyear: all.doy!,
    dayofmonth: all.day!,
    weekofyear: all.week!,
  };
  const find = new Map(Object.entries(named));
  return {
    'date_part|datepart|extract': byUnit((unit) => find.get(unit)),
    ...Object.fromEntries(
      [...find].map(([unit, template]) => [`${unit}/1`, template.replaceAll('$2', '$1')]),
    ),
  };
}

/** DuckDB counts the boundaries that lie between two times, not the whole units. */
export function boundaries(days: string): CallRule {
  const part = (unit: string) => `(EXTRACT(${unit} FROM $3) - EXTRACT(${unit} FROM $2))`;
  const templates = new Map([
    ['day', days],
    ['year', part('YEAR')],
    ['quarter', `(4 * ${part('YEAR')} + ${part('QUARTER')})`],
    ['month', `(12 * ${part('YEAR')} + ${part('MONTH')})`],
  ]);
  return byUnit((unit) => templates.get(unit));
}

/** DuckDB's `concat` skips NULLs. */
export function concatSkippingNulls(textType: string): CallRule {
  return (args) =>
    `(${args.map((_, index) => `coalesce(CAST($${index + 1} AS ${textType}), '')`).join(' || ')})`;
}

/** A rule for `to_char` with one of the few patterns that have a counterpart. */
export function byPattern(templates: Record<string, string>): CallRule {
  return ([, pattern]) => new Map(Object.entries(templates)).get(stringOf(pattern) ?? '');
}

export const doubleQuoted = (name: string) => `"${name.replaceAll('"', '""')}"`;
export const withBackslashes = (text: string) =>
  `'${text.replace(/[\\']/g, '\\$&').replaceAll('\n', '\\n')}'`;
