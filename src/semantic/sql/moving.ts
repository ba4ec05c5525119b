import type { Aggregate } from '../../project/cubes/model.ts';
import { conditionLines } from '../../sql/select.ts';
import { noteUnused, routeScan } from '../rollups/route.ts';
import type { Axis } from '../time/axis.ts';
import { isOpen, type Buckets } from '../time/buckets.ts';
import { combineSql, componentsOf, passSql } from './aggregates.ts';
import { Binder, readsMany } from './binder.ts';
import type { Part } from './parts.ts';
import { rawScan } from './raw-scan.ts';
import { defineRunning } from './running.ts';
import type { Grouped, Item, Writer } from './writer.ts';

/** A part that reads other periods. The buckets may depend on its data, so it is written in two steps. */
interface Moving {
  /** A CTE and its column of times, from which the span of the data can be read. */
  data?: { name: string; time: string };
  finish(buckets: Buckets): Grouped;
}

export function startMoving(part: Part, axis: Axis, writer: Writer): Moving {
  const { scan, frame, time } = part;
  const { settings } = writer;
  if (!frame!.window) return fromPeriods(part, axis, writer, undefined);
  const components = scan.items.map(({ aggregate }) => componentsOf(aggregate, scan.root, settings.facts));
  const addsUp =
    components.every((list) => list !== undefined) && !readsMany(new Binder(settings, scan).stored(time!));
  return addsUp ? fromPeriods(part, axis, writer, components) : fromRows(part, axis, writer);
}

/** Aggregates each period once, perhaps from a rollup, then combines the periods of each window. */
function fromPeriods(
  { scan, frame, time }: Part,
  axis: Axis,
  writer: Writer,
  components: Aggregate[][] | undefined,
): Moving {
  const grain = frame!.edgeGrain();
  const others = scan.groups.filter((_, at) => !axis.groupGrains[at]);
  const pieces = scan.items.map((item, at): Item[] => {
    const list = components?.[at] ?? [item.aggregate];
    return list.map((aggregate) => ({
      ...item,
      aggregate,
      name: list.length > 1 ? `${item.name}_${aggregate.function}` : item.name,
    }));
  });
  const inner = { ...scan, groups: [{ ...time!, grain }, ...others], items: pieces.flat() };
  const totals = writer.defineGrouped(`${scan.root}_by_${grain}`, inner, routeScan(inner, writer));
  const finish = (buckets: Buckets): Grouped => {
    const { periods, matches } = frame!.onlyGrows()
      ? defineRunning(inner, totals, frame!, axis, buckets, writer)
      : { periods: totals, matches: frame!.conditions(totals.groups[0]!, buckets.start) };
    return {
      from: [`FROM ${buckets.name}`, `JOIN ${periods.name}`, ...conditionLines('  ON', matches)],
      where: [],
      groups: scan.groups.map(
        (group, at) => buckets.groups[at] ?? periods.groups[others.indexOf(group) + 1]!,
      ),
      items: scan.items.map(({ aggregate }, at) => {
        const columns = pieces[at]!.map((piece) => periods.items[inner.items.indexOf(piece)]!);
        return components ? combineSql(aggregate, columns) : passSql(aggregate, columns[0]!);
      }),
    };
  };
  return { data: { name: totals.name, time: totals.groups[0]! }, finish };
}

/** Joins each row to every bucket whose window holds it. */
function fromRows({ scan, frame, time }: Part, axis: Axis, writer: Writer): Moving {
  // The other groups stay, since an inner join to one of them leaves rows out of the data.
  const others = scan.groups.filter((_, at) => !axis.groupGrains[at]);
  const times = { ...scan, groups: [{ ...time!, grain: axis.grain }, ...others], items: [] };
  const span = isOpen(axis)
    ? writer.defineGrouped(`${scan.root}_times`, times, rawScan(times, writer))
    : undefined;
  for (const rollup of writer.settings.model.rollups.filter(({ cube }) => cube === scan.root)) {
    noteUnused(rollup, 'its rows cannot be added up over a window', scan, writer);
  }
  return {
    data: span && { name: span.name, time: span.groups[0]! },
    finish: (buckets) =>
      rawScan(scan, writer, {
        field: time!,
        lines: (sql) => [
          `JOIN ${buckets.name}`,
          ...conditionLines('  ON', frame!.conditions(sql, buckets.start)),
        ],
        groups: buckets.groups,
      }),
  };
}
