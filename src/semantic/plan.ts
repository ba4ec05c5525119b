import { QuernError } from '../diagnostics/index.ts';
import type { Rollup } from '../project/cubes/model.ts';
import { fullName } from '../project/cubes/references.ts';
import { columnReference, Namer, selectLines, type SelectColumn } from '../sql/select.ts';
import { groupColumn, valueColumn } from './columns.ts';
import type { Facts } from './facts.ts';
import type { SemanticModel } from './model.ts';
import { readRequest, valuesIn } from './query/request.ts';
import { leavesOf } from './query/terms.ts';
import type { Group, Leaf, Request, Term, Value } from './query/types.ts';
import { conditionSql, testSql } from './sql/conditions.ts';
import { mergeParts } from './sql/merge.ts';
import { partsOf } from './sql/parts.ts';
import { columnName, Writer, type Assumption } from './sql/writer.ts';
import { findAxis, type Axis } from './time/axis.ts';
import { moves } from './time/frame.ts';
import { describeSpan } from './time/spans.ts';
import type { QueryPlan } from './types.ts';

/** SQL to run, and what must be true before its rows are believed. */
export interface Statement extends QueryPlan {
  /** `sql` with room for one more row, which tells whether the limit cut the result. */
  probingSql: string;
  limit: number;
  /** Ids of the nodes that its SQL reads, rollups aside. */
  reads: string[];
  cubes: string[];
  assumptions: Assumption[];
  rollupsWanted: Rollup[];
}

export interface Plan extends Statement {
  /** When totals were asked for. Its columns are the measures that have one. */
  totals?: Statement | null;
}

/** Throws a `QuernError` for a query that is wrong, or that cannot be answered exactly. */
export function planQuery(model: SemanticModel, query: unknown, facts: Facts): Plan {
  const request = readRequest(model, query, facts);
  const leaves = leavesIn(request);
  const axis = axisOf(request, leaves);
  const statement = write(request, leaves, axis);
  return request.totals ? { ...statement, totals: planTotals(request, axis) } : statement;
}

function leavesIn(request: Request): Leaf[] {
  const leaves = new Set<Leaf>();
  for (const { term } of valuesIn(request)) for (const leaf of leavesOf(term)) leaves.add(leaf);
  return [...leaves];
}

export function axisOf(request: Request, leaves = leavesIn(request)): Axis | undefined {
  const moving = leaves.filter(moves);
  return moving.length > 0 || request.fillGaps ? findAxis(request, leaves, moving) : undefined;
}

function write(request: Request, leaves: Leaf[], axis: Axis | undefined): Statement {
  const { settings, groups, values, limit, offset } = request;
  const writer = new Writer(settings);
  noteTime(request, writer);
  const merged = mergeParts(partsOf(request, leaves, axis), request, axis, writer);
  const termSql = (term: Term) =>
    term.map((part) => (typeof part === 'string' ? part : merged.leaves.get(part)!)).join('');
  const namer = new Namer();
  const selected = new Map<Group | Value, SelectColumn>();
  const select = (item: Group | Value, sql: string, alias: string) =>
    selected.set(item, { sql, name: namer.claim(alias) });
  groups.forEach((group, at) => select(group, merged.groups[at]!, aliasOf(group, groups, columnName)));
  for (const value of values) select(value, termSql(value.term), aliasOf(value, values, valueName));
  const tests = request.groupFilters.map((filter) =>
    conditionSql(filter, (atom) => {
      if (atom.kind !== 'value') throw new Error('a dimension among the filters of groups');
      const sql = termSql(atom.value.term);
      return testSql(atom.test, atom.test.check.kind === 'text' ? `CAST(${sql} AS VARCHAR)` : sql);
    }),
  );
  const body = selectLines({
    columns: [...selected.values()],
    from: merged.from,
    where: merged.aggregates ? merged.where : tests,
    groupBy: merged.aggregates ? groups.length : 0,
    having: merged.aggregates ? tests : [],
    orderBy: request.order.map(({ by, direction }) => {
      const sql = selected.has(by) ? columnReference(selected.get(by)!) : termSql((by as Value).term);
      return direction === 'desc' ? `${sql} DESC` : sql;
    }),
  });
  const columns = [...groups.map(groupColumn), ...values.map((value) => valueColumn(value, request))];
  const oneRow = groups.length === 0 && limit > 0 && offset === 0;
  return finish(writer, body, columns, oneRow ? undefined : { limit, offset }, values);
}

export function finish(
  writer: Writer,
  body: string[],
  columns: Statement['columns'],
  page: { limit: number; offset: number } | undefined,
  values: Value[],
): Statement {
  const { model } = writer.settings;
  const sql = writer.statement(body);
  const paged = (extra: number) =>
    page ? `${sql}\nLIMIT ${page.limit + extra}${page.offset ? ` OFFSET ${page.offset}` : ''}` : sql;
  const cubes = [...writer.cubes, ...writer.rollupsUsed.map(({ cube }) => cube)];
  const metrics = values.some(({ entry }) => !('kind' in entry.target)) ? model.metrics.values() : [];
  const reads = new Set<string>();
  for (const reader of [...cubes.map((cube) => model.cube(cube)), ...metrics]) {
    for (const id of reader.reads ?? []) reads.add(id);
  }
  return {
    columns,
    sql: paged(0),
    probingSql: paged(1),
    limit: page?.limit ?? 1,
    preAggregation: writer.rollupsUsed[0] ? fullName(writer.rollupsUsed[0]) : null,
    explain: writer.explain,
    reads: [...reads],
    cubes,
    assumptions: writer.assumptions,
    rollupsWanted: [...writer.rollupsWanted],
  };
}

function valueName({ name, calculations }: Value): string {
  return [name.slice(name.lastIndexOf('.') + 1), ...calculations].join('_');
}

/** The member's own name, with its cube's in front where another has the same. */
function aliasOf<Item extends Group | Value>(
  item: Item,
  all: Item[],
  nameOf: (item: Item) => string,
): string {
  const name = nameOf(item);
  const clashes = all.some((other) => other !== item && nameOf(other) === name);
  return clashes ? [...item.name.split('.').slice(0, -1), name].join('_') : name;
}

/** The same measures over all groups together. One that needs dates has no total without a date range. */
function planTotals(request: Request, axis: Axis | undefined): Statement | null {
  const whole = { ...request, groups: [], groupFilters: [], order: [], offset: 0, limit: 1, fillGaps: false };
  const oneBucket = axis && { ...axis, grain: undefined, groupGrains: [] };
  const values = request.values.filter(({ term }) => {
    try {
      return partsOf(whole, leavesOf(term), oneBucket).length > 0;
    } catch (thrown) {
      if (thrown instanceof QuernError && thrown.diagnostic.code === 'needs-time') return false;
      throw thrown;
    }
  });
  const totals = { ...whole, values };
  return values.length > 0 ? write(totals, leavesIn(totals), oneBucket) : null;
}

function noteTime({ rowFilters, settings }: Request, writer: Writer): void {
  if (settings.zone)
    writer.note('time', `Timestamps are converted from UTC to ${settings.zone}. Dates do not shift.`);
  for (const filter of rowFilters) {
    if (filter.kind !== 'field' || filter.test.check.kind !== 'time') continue;
    if (filter.test.negated || filter.test.orNull) continue;
    writer.note(
      'time',
      `${filter.field.name} runs ${filter.test.check.spans.map(describeSpan).join(', and ')}.`,
    );
  }
}
