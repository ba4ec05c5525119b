import type { Column, Engine, RunOptions, Value } from '../../engine/types.ts';
import { literal, quoteName } from '../../sql/quote.ts';
import { isNumberType } from '../column-types.ts';

export interface ColumnProfile {
  nulls: number;
  distinct: number;
  /** Past `EXACT_UP_TO` rows, `distinct` is an estimate. */
  estimated: boolean;
  min: Value;
  max: Value;
  /** Only for numbers that are all finite. */
  mean?: number;
  /** The commonest values. All of them when there are no more than `TOP_VALUES`. */
  top: { value: Value; count: number }[];
  /** Counts in equal steps from the least finite value to the greatest, for numbers and times. */
  histogram?: number[];
}

const EXACT_UP_TO = 2_000_000;
const TOP_VALUES = 12;
const BINS = 24;
const TIME = /^(DATE|TIMESTAMP[\w ]*)$/;

export async function profileColumn(
  engine: Engine,
  table: { sql: string; rowCount: number },
  { name, type }: Column,
  options: RunOptions,
): Promise<ColumnProfile> {
  const values = `(SELECT ${quoteName(name)} AS v FROM ${table.sql} WHERE ${quoteName(name)} IS NOT NULL)`;
  const position = isNumberType(type)
    ? 'v::DOUBLE'
    : TIME.test(type)
      ? 'epoch(v::TIMESTAMP)'
      : 'NULL::DOUBLE';
  const finite = `CASE WHEN isfinite(${position}) THEN ${position} END`;
  const estimated = table.rowCount > EXACT_UP_TO;
  const distinctSql = estimated ? 'least(approx_count_distinct(v), count(*))' : 'count(DISTINCT v)';
  const summary = await engine.run(
    `SELECT count(*), ${distinctSql}, min(v), max(v), avg(${position}), min(${finite}), max(${finite}) FROM ${values}`,
    options,
  );
  const [count, distinct, min = null, max = null, mean, low, high] = summary.rows[0]!;
  const profile: ColumnProfile = {
    nulls: table.rowCount - Number(count),
    distinct: Number(distinct),
    estimated,
    min,
    max,
    top: [],
  };
  if (isNumberType(type) && typeof mean === 'number') profile.mean = mean;

  if (profile.distinct > TOP_VALUES && typeof low === 'number' && typeof high === 'number' && high > low) {
    // Halved first, so that the span of two huge doubles does not overflow.
    const [start, span] = [low / 2, high / 2 - low / 2].map((number) => `${literal(number)}::DOUBLE`);
    const bin = `least(${BINS - 1}, floor((${position} / 2 - ${start}) / ${span} * ${BINS}))::INTEGER`;
    const bins = await engine.run(
      `SELECT ${bin}, count(*) FROM ${values} WHERE isfinite(${position}) GROUP BY 1`,
      options,
    );
    const counts = new Map(bins.rows as [number, number][]);
    profile.histogram = Array.from({ length: BINS }, (_, index) => counts.get(index) ?? 0);
  } else if (!estimated || profile.distinct < EXACT_UP_TO) {
    const top = await engine.run(
      `SELECT v, count(*) FROM ${values} GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT ${TOP_VALUES}`,
      options,
    );
    profile.top = top.rows.map(([value = null, times]) => ({ value, count: Number(times) }));
  }
  return profile;
}
