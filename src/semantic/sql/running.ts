import type { Axis } from '../time/axis.ts';
import type { Buckets } from '../time/buckets.ts';
import { intervalSql, one, truncateSql } from '../time/calendar.ts';
import type { Frame } from '../time/frame.ts';
import { combinerOf } from './aggregates.ts';
import type { Named, Scan, Writer } from './writer.ts';

/**
 * For a window that only grows: the value so far at each period, and the conditions that join it to the
 * buckets whose windows end before the next period does. `totals` is `scan`, whose first group is the period.
 */
export function defineRunning(
  scan: Scan,
  totals: Named,
  frame: Frame,
  axis: Axis,
  buckets: Buckets,
  writer: Writer,
): { periods: Named; matches: string[] } {
  const window = frame.window!;
  const grain = frame.edgeGrain();
  const step = intervalSql(one(grain));
  const end = frame.bounds(buckets.start).to!;
  const [time, ...series] = totals.groups as [string, ...string[]];
  const restart = window.kind === 'to-date' && {
    last: truncateSql(time, window.grain, axis.yearStart),
    after: intervalSql(one(window.grain)),
  };
  if (restart) series.push(restart.last);
  const over = `OVER (${series.length > 0 ? `PARTITION BY ${series.join(', ')} ` : ''}ORDER BY ${time})`;
  const limits = [
    `lead(${time}) ${over}`,
    ...(restart ? [`${restart.last} + ${restart.after}`] : []),
    `(SELECT max(${end}) FROM ${buckets.name})`,
  ];
  const soFar = writer.defineUngrouped(
    `${scan.root}_so_far`,
    { groups: scan.groups, items: [...scan.items, { name: 'first_end' }, { name: 'last_end' }] },
    {
      from: [`FROM ${totals.name}`],
      where: [`${time} IS NOT NULL`],
      groups: totals.groups,
      items: [
        ...scan.items.map(({ aggregate }, at) => `${combinerOf(aggregate)}(${totals.items[at]}) ${over}`),
        `greatest(${time} + ${step}, (SELECT min(${end}) FROM ${buckets.name}))`,
        `least(${limits.join(', ')})`,
      ],
    },
  );
  const [first, last] = soFar.items.slice(-2);
  if (grain !== axis.grain) return { periods: soFar, matches: [`${end} BETWEEN ${first} AND ${last}`] };

  // DuckDB takes the buckets for one row, and would compare each with every period. Listed ends can be hashed.
  const carried = writer.defineUngrouped(
    `${scan.root}_carried`,
    { groups: scan.groups, items: [...scan.items, { name: 'window_end' }] },
    {
      from: [`FROM ${soFar.name}`],
      where: [`${first} <= ${last}`],
      groups: soFar.groups,
      items: [...soFar.items.slice(0, -2), `unnest(generate_series(${first}, ${last}, ${step}))`],
    },
  );
  return { periods: carried, matches: [`${carried.items.at(-1)} = ${end}`] };
}
