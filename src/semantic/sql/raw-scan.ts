import { identifier } from '../../sql/quote.ts';
import { conditionLines, Namer, operand, selectLines, type Lines } from '../../sql/select.ts';
import type { Field } from '../query/types.ts';
import { ignoresRepeats } from './aggregates.ts';
import { aggregateBeforeJoin } from './before-join.ts';
import { Binder } from './binder.ts';
import { reduceBranches } from './branches.ts';
import type { Bound, Scope, Table } from './scope.ts';
import { columnName, type Grouped, type Scan, type Writer } from './writer.ts';

/** A join to time buckets, by which a row can count towards several. */
interface BucketJoin {
  field: Field;
  lines(time: string): Lines;
  /** The SQL of the groups that come from the bucket and not from the row. */
  groups: (string | undefined)[];
}

/** A scan with its SQL written, before it is known how to keep joins from repeating rows. */
export interface BoundScan {
  scan: Scan;
  scope: Scope;
  groups: Bound[];
  conditions: Bound[];
  items: Bound[];
  buckets?: Bound & { lines: Lines };
}

/** Aggregates the rows of a cube, each once per group. Fan-out is decided here and nowhere else. */
export function rawScan(scan: Scan, writer: Writer, bucketJoin?: BucketJoin): Grouped {
  const binder = new Binder(writer.settings, scan);
  const { scope } = binder;
  const itemsWith = (extra: Bound[]) =>
    scan.items.map(({ aggregate, filters }) =>
      scope.aggregate(aggregate, [...filters.map((filter) => binder.condition(filter)), ...extra]),
    );
  const time = bucketJoin && binder.group(bucketJoin.field);
  const bound: BoundScan = {
    scan,
    scope,
    groups: scan.groups.map((field, at) => {
      const sql = bucketJoin?.groups[at];
      return sql === undefined ? binder.group(field) : { sql, tables: new Set() };
    }),
    conditions: scan.conditions.map((condition) => binder.condition(condition)),
    items: itemsWith([]),
    buckets: time && { ...time, lines: bucketJoin.lines(operand(time.sql)) },
  };
  const { tables } = scope;
  noteJoins(tables, writer, scan.items.length > 0);
  const many = tables.find(({ branch }) => branch);
  if (scan.items.length === 0) return joined(bound);
  if (!many) return aggregateBeforeJoin(bound, binder, writer) ?? joined(bound);

  const addsRows = tables.some(({ step }) => step?.kind === 'right' || step?.kind === 'full');
  if (!addsRows && scan.items.every(({ aggregate }) => ignoresRepeats(aggregate))) {
    const text = `Joining ${many.cube} repeats rows of ${scan.root}, which does not change these measures.`;
    writer.note('deduplication', text);
    return joined(bound);
  }
  const key = binder.key(many);
  const reduced = reduceBranches(bound, writer);
  if (reduced) return reduced;
  // A right or full join adds rows that have no row of the root, and those must not be counted.
  const present = key.map(({ sql }) => `${operand(sql)} IS NOT NULL`).join(' OR ');
  const items = addsRows
    ? itemsWith([{ sql: key.length > 1 ? `(${present})` : present, tables: new Set() }])
    : bound.items;
  return byKey({ ...bound, items }, key, addsRows, writer);
}

export function allJoined(scope: Scope): Lines {
  const lines = scope.source('FROM', scope.root);
  for (const table of scope.tables.slice(1)) lines.push(...scope.join(table));
  return lines;
}

function joined({ scope, groups, conditions, items, buckets }: BoundScan): Grouped {
  return {
    from: [...allJoined(scope), ...(buckets?.lines ?? [])],
    where: conditions.map(({ sql }) => sql),
    groups: groups.map(({ sql }) => sql),
    items: items.map(({ sql }) => sql),
  };
}

/** Lists each distinct pair of key and group, then reads each pair's row once. It suits any join. */
function byKey(
  bound: BoundScan,
  key: (Bound & { name: string })[],
  addsRows: boolean,
  writer: Writer,
): Grouped {
  const { scan, scope } = bound;
  const { from, where, groups, items } = joined(bound);
  const namer = new Namer();
  const keyColumns = key.map(({ sql, name }) => ({ sql, name: namer.claim(`${name}_key`) }));
  const groupColumns = groups.map((sql, at) => ({
    sql,
    name: namer.claim(`by_${columnName(scan.groups[at]!)}`),
  }));
  const columns = [...keyColumns, ...groupColumns];
  const once = writer.define(`${scan.root}_once`, selectLines({ distinct: true, columns, from, where }));
  const matches = keyColumns.map(
    ({ sql, name }) => `${operand(sql)} IS NOT DISTINCT FROM ${once}.${identifier(name)}`,
  );
  writer.assumptions.push({ kind: 'key', cube: scan.root, neverNull: addsRows });
  const names = key.map(({ name }) => name).join(', ');
  writer.note(
    'deduplication',
    `Each row of ${scan.root} counts once per group, by its primary key (${names}), in ${once}.`,
  );
  return {
    from: [
      `FROM ${once}`,
      ...scope.source(addsRows ? 'LEFT JOIN' : 'JOIN', scope.root),
      ...conditionLines('  ON', matches),
      ...scope
        .leadingTo(bound.items.flatMap(({ tables }) => [...tables]))
        .flatMap((table) => scope.join(table)),
    ],
    where: [],
    groups: groupColumns.map(({ name }) => `${once}.${identifier(name)}`),
    items,
  };
}

export function noteJoins(tables: Table[], writer: Writer, counted: boolean): void {
  const { graph } = writer.settings.model;
  for (const table of tables) {
    const { cube, step, route } = table;
    writer.cubes.add(cube);
    if (!step) continue;
    if (step.toOne && counted) writer.assumptions.push({ kind: 'to-one', step });
    if (tables.some(({ parent }) => parent === table)) continue;
    const steps = graph
      .stepsOf(route)
      .map(
        ({ to, toOne, kind }) =>
          `${to} (${toOne ? 'one' : 'many'}${kind === 'left' ? '' : `, ${kind} join`})`,
      );
    writer.note('route', `Joined ${[route[0], ...steps].join(' → ')}.`);
  }
}
