import { fail } from '../../diagnostics/index.ts';
import { fullName } from '../../project/cubes/references.ts';
import { conditionLines } from '../../sql/select.ts';
import type { Leaf, Request } from '../query/types.ts';
import { routeScan } from '../rollups/route.ts';
import type { Axis } from '../time/axis.ts';
import { defineBuckets, type Buckets } from '../time/buckets.ts';
import { describeSpan } from '../time/spans.ts';
import { orZero } from './aggregates.ts';
import { startMoving } from './moving.ts';
import type { Part } from './parts.ts';
import type { Grouped, Named, Writer } from './writer.ts';

/** What the final SELECT reads. */
interface Merged extends Omit<Grouped, 'items'> {
  leaves: Map<Leaf, string>;
  /** The leaves are aggregates, so the SELECT must group. */
  aggregates: boolean;
}

/** Writes each part, and merges them on the groups when there are several. */
export function mergeParts(parts: Part[], request: Request, axis: Axis | undefined, writer: Writer): Merged {
  const fills = request.fillGaps;
  if (fills && !axis?.grain) {
    fail(
      'needs-time',
      'fillGaps adds missing time buckets, and the query has none.',
      'Group by a time dimension at a grain.',
    );
  }
  for (const part of parts) noteFrame(part, axis, writer);
  const moves = (part: Part) => part.frame !== undefined && axis?.grain !== undefined;
  if (parts.length === 1 && !fills) {
    const [part] = parts as [Part];
    const moving = moves(part) ? startMoving(part, axis!, writer) : undefined;
    const { from, where, groups, items } =
      moving?.finish(defineBuckets(axis!, moving.data ? [moving.data] : [], writer)) ??
      routeScan(part.scan, writer);
    const leaves = new Map<Leaf, string>();
    part.leaves.forEach((at, leaf) => leaves.set(leaf, items[at]!));
    return { from, where, groups, leaves, aggregates: true };
  }

  const named = new Map<Part, Named>();
  const define = (part: Part, grouped: Grouped) =>
    named.set(part, writer.defineGrouped(nameOf(part), part.scan, grouped));
  for (const part of parts.filter((it) => !moves(it))) define(part, routeScan(part.scan, writer));
  const movings = parts.filter(moves).map((part) => ({ part, ...startMoving(part, axis!, writer) }));
  let grid: Named | undefined;
  if (axis && (fills || movings.length > 0)) {
    const at = axis.groupGrains.indexOf(axis.grain);
    const still = [...named].flatMap(([{ overall }, { name, groups }]) =>
      overall ? [] : { name, time: groups[at]! },
    );
    const buckets = defineBuckets(axis, [...still, ...movings.flatMap(({ data }) => data ?? [])], writer);
    for (const { part, finish } of movings) define(part, finish(buckets));
    if (fills)
      grid = defineGrid(
        request,
        buckets,
        parts.flatMap((part) => (part.overall ? [] : named.get(part)!)),
        writer,
      );
  }
  // Parts whose SQL is the same share a CTE, which is joined once.
  const joined = new Map<string, { cte: Named; overall: boolean }>(
    grid && [[grid.name, { cte: grid, overall: false }]],
  );
  for (const part of parts) {
    const cte = named.get(part)!;
    if (!joined.has(cte.name)) joined.set(cte.name, { cte, overall: part.overall });
  }
  const [grouped, overall] = [false, true].map((wanted) =>
    [...joined.values()].flatMap((it) => (it.overall === wanted ? it.cte : [])),
  );
  noteMerge(
    grouped!.filter((cte) => cte !== grid),
    overall!,
    writer,
  );
  const leafSql = (part: Part, leaf: Leaf, at: number) => orZero(leaf.aggregate, named.get(part)!.items[at]!);
  return {
    ...joinOnGroups(grouped!, overall!),
    leaves: new Map(
      parts.flatMap((part) => [...part.leaves].map(([leaf, at]) => [leaf, leafSql(part, leaf, at)] as const)),
    ),
    aggregates: false,
  };
}

function nameOf({ scan, frame, overall, leaves }: Part): string {
  const [leaf] = leaves.keys();
  const kind = overall
    ? 'overall'
    : frame
      ? frame.window
        ? 'window'
        : 'prior'
      : leaf?.filters.length
        ? 'filtered'
        : 'grouped';
  return `${scan.root}_${kind}`;
}

function joinOnGroups([first, ...others]: Named[], overall: Named[]): Omit<Grouped, 'items'> {
  const seen = [first!];
  const groupSql = (at: number) =>
    seen.length === 1 ? first!.groups[at]! : `coalesce(${seen.map(({ groups }) => groups[at]).join(', ')})`;
  const from = [`FROM ${first!.name}`];
  for (const part of others) {
    const matches = part.groups.map((column, at) => `${column} IS NOT DISTINCT FROM ${groupSql(at)}`);
    from.push(
      `${matches.length > 0 ? 'FULL' : 'CROSS'} JOIN ${part.name}`,
      ...conditionLines('  ON', matches),
    );
    seen.push(part);
  }
  return {
    from: [...from, ...overall.map(({ name }) => `CROSS JOIN ${name}`)],
    where: [],
    groups: first!.groups.map((_, at) => groupSql(at)),
  };
}

/** Every bucket, for every combination of the other groups that has rows in some bucket. */
function defineGrid({ groups }: Request, buckets: Buckets, parts: Named[], writer: Writer): Named {
  const others = (part: Named) => part.groups.filter((_, at) => !buckets.groups[at]);
  const selects = parts.map(
    (part, at) => `${at > 0 ? 'UNION ' : ''}SELECT DISTINCT ${others(part).join(', ')} FROM ${part.name}`,
  );
  const series = others(parts[0]!).length > 0 ? writer.define('series', selects) : undefined;
  const columns = parts[0]!.groups.map(
    (column, at) => buckets.groups[at] ?? series + column.slice(parts[0]!.name.length),
  );
  writer.note('time', 'Buckets without rows were added: their counts are 0 and their other values NULL.');
  const from = [`FROM ${buckets.name}`, ...(series ? [`CROSS JOIN ${series}`] : [])];
  return writer.defineGrouped(
    'all_buckets',
    { groups, items: [] },
    { from, where: [], groups: columns, items: [] },
  );
}

function noteFrame({ frame, leaves }: Part, axis: Axis | undefined, writer: Writer): void {
  if (!frame || !axis) return;
  const names = [...new Set([...leaves.keys()].map(({ measure }) => fullName(measure)))].join(', ');
  const rows = describeSpan(frame.span());
  writer.note(
    'time',
    `For ${names}, each period of ${axis.field.name} reads ${frame.describe()}${rows && `, so rows are read ${rows}`}.`,
  );
  if (frame.window && axis.grain && frame.cutsBuckets()) {
    writer.note(
      'time',
      `The date range cuts through a ${axis.grain}; windows are anchored on whole ${axis.grain}s.`,
    );
  }
}

function noteMerge(grouped: Named[], overall: Named[], writer: Writer): void {
  const list = (parts: Named[]) => parts.map(({ name }) => name).join(' and ');
  if (grouped.length > 1) {
    writer.note(
      'merge',
      `${list(grouped)} are aggregated apart and then merged on the groups, NULL matching NULL.`,
    );
  }
  if (overall.length > 0)
    writer.note(
      'merge',
      `The whole that a share is taken of is recomputed from the rows, in ${list(overall)}.`,
    );
}
