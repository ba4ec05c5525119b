import { fail, formatCount } from '../../diagnostics/index.ts';
import { GRAIN_SECONDS, type Grain } from '../../project/cubes/time.ts';
import { literal } from '../../sql/quote.ts';
import { indent } from '../../sql/select.ts';
import type { Writer } from '../sql/writer.ts';
import type { Axis } from './axis.ts';
import { bucketSql, intervalSql, isFiner, one, timeLiteral, truncate, truncateSql } from './calendar.ts';
import { lastMoment } from './spans.ts';

const MAX_BUCKETS = 1_000_000;
const TOO_MANY = `The query spans over ${formatCount(MAX_BUCKETS)} time buckets.`;
const REMEDY = 'Use a coarser grain or a shorter date range.';

/** A CTE with one row for each bucket of the date range. */
export interface Buckets {
  name: string;
  /** The start of the bucket. */
  start: string;
  /** For each of the query's groups, its SQL if it comes from the bucket. */
  groups: (string | undefined)[];
}

export function isOpen({ range }: Axis): boolean {
  return !range.from || !range.to;
}

/** Where the range is open, the buckets run to the first or last time in `data`. */
export function defineBuckets(axis: Axis, data: { name: string; time: string }[], writer: Writer): Buckets {
  const { range, yearStart } = axis;
  const grain = axis.grain!;
  const [first, last] = [range.from?.local, range.to && lastMoment(range.to)].map((time) =>
    time === undefined ? undefined : truncate(time, grain, yearStart),
  );
  if (
    first !== undefined &&
    last !== undefined &&
    (last - first) / 1000 / GRAIN_SECONDS[grain] > MAX_BUCKETS
  ) {
    fail('too-large', TOO_MANY, REMEDY);
  }
  const time = data.length === 1 ? data[0]!.time : 'times.bucket';
  const from = first === undefined ? truncateSql(`min(${time})`, grain, yearStart) : timeLiteral(first);
  const to = last === undefined ? `max(${time})` : timeLiteral(last);
  const series = [from, isOpen(axis) ? limited(from, to, grain) : to, intervalSql(one(grain))].join(', ');
  const selects = data.map(
    (source, at) => `${at > 0 ? 'UNION ALL ' : ''}SELECT ${source.time} AS bucket FROM ${source.name}`,
  );
  const source = data.length === 1 ? [`FROM ${data[0]!.name}`] : ['FROM (', ...indent(selects), ') AS times'];
  const name = writer.define('buckets', [
    `SELECT unnest(generate_series(${series})) AS bucket`,
    ...(isOpen(axis) ? source : []),
  ]);
  const start = `${name}.bucket`;
  const groupSql = (at: Grain) =>
    at !== grain ? bucketSql(start, at, yearStart) : isFiner(at, 'day') ? start : `CAST(${start} AS DATE)`;
  return { name, start, groups: axis.groupGrains.map((at) => at && groupSql(at)) };
}

/** Only the data can tell how many buckets an open range has. Days and longer cannot be too many. */
function limited(from: string, to: string, grain: Grain): string {
  if (!isFiner(grain, 'day')) return to;
  const tooLate = `${to} > ${from} + ${intervalSql({ count: MAX_BUCKETS, unit: grain })}`;
  return `CASE WHEN ${tooLate} THEN error(${literal(`${TOO_MANY}\n${REMEDY}`)}) ELSE ${to} END`;
}
