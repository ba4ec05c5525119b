import { fail } from '../../diagnostics/index.ts';
import type { Measure, Metric } from '../../project/cubes/model.ts';
import { fullName } from '../../project/cubes/references.ts';
import { GRAINS, parseInterval, type Grain } from '../../project/cubes/time.ts';
import { isTimeZone } from '../../sql/time-zones.ts';
import type { Facts } from '../facts.ts';
import { titleOf, usable, type SemanticModel } from '../model.ts';
import { atomsOf, conjuncts, Reader, valuesOf } from './filters.ts';
import { atGrain, findField, findSegment, METRIC_TIME, withGrain } from './names.ts';
import { orderOf } from './order.ts';
import { choiceOf, flagOf, integerOf, invalid, listOf, namesOf, recordOf, textOf } from './shape.ts';
import { leavesOf } from './terms.ts';
import type { Condition, Field, Group, Request, Settings, Value } from './types.ts';

const KEYS = [
  ...['measures', 'metrics', 'dimensions', 'timeDimensions', 'filters', 'segments', 'order', 'order_by'],
  ...['limit', 'offset', 'timezone', 'compareTo', 'fiscalYearStart', 'fillGaps', 'totals'],
];
const DEFAULT_LIMIT = 10_000;
const MAX_LIMIT = 1_000_000;

/** Checks a query, in either spelling, and resolves its names. */
export function readRequest(model: SemanticModel, written: unknown, facts: Facts): Request {
  const query = recordOf(written, 'a query', KEYS);
  const settings = readSettings(query, model, facts);
  const reader = new Reader(settings);
  const keys = [...namesOf(query.measures, 'measures'), ...namesOf(query.metrics, 'metrics')];
  const values = [...new Set(keys)].map((key) => reader.value(key));
  const times = listOf(query.timeDimensions, 'timeDimensions').map((item) => readTime(item, model, reader));
  const distinct = new Map<string, Group>();
  for (const key of namesOf(query.dimensions, 'dimensions'))
    distinct.set(key, keyed(findField(model, key), key));
  for (const { group } of times) if (group) distinct.set(group.key, group);
  const groups = withDefaultGrain([...distinct.values()], values, model);
  if (groups.length + values.length === 0) {
    fail('empty-query', 'The query asks for nothing.', 'Choose at least one measure or dimension.');
  }
  const clash = values.find(({ key }) => distinct.has(key));
  if (clash) fail('ambiguous-member', `${clash.key} names both a measure and a dimension.`, 'Rename one.');
  const filters = [
    ...namesOf(query.segments, 'segments').map((name) => findSegment(model, name)),
    ...listOf(query.filters, 'filters').map((filter) => reader.filter(filter)),
    ...times.map(({ range }) => range).filter((range) => range !== undefined),
  ];
  const conditions = conjuncts(filters);
  return {
    settings,
    groups,
    values,
    rowFilters: conditions.filter((condition) => !actsOnGroups(condition)),
    groupFilters: conditions.filter(actsOnGroups),
    order: orderOf(query, groups, values, model, reader),
    limit: integerOf(query.limit, 'limit', 0, MAX_LIMIT) ?? DEFAULT_LIMIT,
    offset: integerOf(query.offset, 'offset', 0, Number.MAX_SAFE_INTEGER) ?? 0,
    fillGaps: flagOf(query.fillGaps, 'fillGaps'),
    totals: flagOf(query.totals, 'totals'),
  };
}

/** The measures and metrics that a query shows, filters by or orders by. */
export function valuesIn({ values, groupFilters, order }: Request): Value[] {
  const used = [...values];
  for (const atom of atomsOf(groupFilters)) if (atom.kind === 'value') used.push(atom.value);
  for (const { by } of order) if ('term' in by) used.push(by);
  return used;
}

function readSettings(query: Record<string, unknown>, model: SemanticModel, facts: Facts): Settings {
  const zone = textOf(query.timezone ?? 'UTC', 'timezone');
  if (zone !== 'UTC' && !isTimeZone(zone)) invalid('timezone', zone, 'a name such as America/New_York');
  const compareTo = query.compareTo == null ? undefined : parseInterval(textOf(query.compareTo, 'compareTo'));
  if (query.compareTo != null && !(compareTo && compareTo.count > 0)) {
    invalid('compareTo', query.compareTo, 'an interval such as "1 year"');
  }
  return {
    model,
    facts,
    zone: /^(etc\/)?(utc|gmt)$/i.test(zone) ? undefined : zone,
    yearStart: integerOf(query.fiscalYearStart, 'fiscalYearStart', 1, 12),
    compareTo,
  };
}

function readTime(
  written: unknown,
  model: SemanticModel,
  reader: Reader,
): { group?: Group; range?: Condition } {
  const item = recordOf(written, 'a time dimension', ['dimension', 'granularity', 'dateRange']);
  const name = textOf(item.dimension, "a time dimension's dimension");
  const named = findField(model, name);
  const field = withGrain(named, undefined);
  if (field.dimension.type !== 'time') {
    fail('not-time', `${field.name} is not a time dimension.`, 'List it under dimensions or filters.');
  }
  const grain = item.granularity == null ? named.grain : choiceOf(item.granularity, 'granularity', GRAINS);
  const range = item.dateRange == null ? undefined : valuesOf(item.dateRange);
  return {
    group: grain && keyed(atGrain(field, grain)),
    range: range && reader.fieldFilter(field, 'inDateRange', range),
  };
}

function keyed({ name, title, dimension, path, grain }: Field, key = `${name}.${grain}`): Group {
  return { name, title, dimension, path, grain, key };
}

function actsOnGroups(condition: Condition): boolean {
  const atoms = atomsOf([condition]);
  const measure = atoms.find((atom) => atom.kind === 'value');
  if (measure && atoms.some((atom) => atom.kind !== 'value')) {
    const message = `One "or" holds both the measure ${measure.value.name} and a dimension.`;
    fail('mixed-filter', message, 'Split it: dimensions are filtered before grouping, and measures after.');
  }
  return measure !== undefined;
}

/** A metric's time grain applies when the query names none. */
function withDefaultGrain(groups: Group[], values: Value[], model: SemanticModel): Group[] {
  if (groups.some(({ grain }) => grain)) return groups;
  const timed = values
    .map((value) => ({ value, grain: grainOf(value.entry.target, value, model) }))
    .filter(({ grain }) => grain);
  const [first] = timed;
  if (!first?.grain) return groups;
  const other = timed.find(({ grain }) => grain !== first.grain);
  if (other) {
    const message = `${first.value.name} is by ${first.grain}, and ${other.value.name} by ${other.grain}.`;
    fail('mixed-grains', message, 'Group by a time dimension at the grain that you want.');
  }
  const listed = groups.find(({ dimension }) => dimension.type === 'time');
  if (listed) return groups.with(groups.indexOf(listed), keyed(atGrain(listed, first.grain), listed.key));
  return [...groups, keyed(atGrain(defaultTime(first.value, model), first.grain))];
}

/** A metric that compares periods and names no grain takes that of the metrics that it compares. */
function grainOf(metric: Measure | Metric, value: Value, model: SemanticModel): Grain | undefined {
  if ('kind' in metric) return undefined;
  if (metric.timeGrain || !leavesOf(value.term).some(({ shifts }) => shifts.includes('period'))) {
    return metric.timeGrain;
  }
  const inner = metric.formula.flatMap((part) =>
    typeof part !== 'string' && part.kind === 'metric' ? model.metrics.get(part.name)! : [],
  );
  return inner.map((used) => grainOf(used, value, model)).find(Boolean);
}

function defaultTime({ name, term }: Value, model: SemanticModel): Field {
  const measures = leavesOf(term).map(({ measure }) => measure);
  if (measures.some(({ timeDimension }) => timeDimension)) {
    return { name: METRIC_TIME.name, title: 'Time', dimension: METRIC_TIME };
  }
  const dimension = measures.map((measure) => model.timeOf(measure)).find(Boolean);
  if (dimension)
    return { name: fullName(dimension), title: titleOf(dimension), dimension: usable(dimension) };
  const message = `${name} has a time grain, but ${measures[0]!.cube} has no time dimension.`;
  fail('needs-time', message, 'Add one to the cube, or group by that of a joined cube.');
}
