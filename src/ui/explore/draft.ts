import type {
  Direction,
  Filter,
  FilterValue,
  Grain,
  MemberFilter,
  Query,
  TimeDimension,
} from '../../semantic/types.ts';

export type Condition = Pick<MemberFilter, 'operator'> & { member: string; values?: FilterValue[] };
export type DraftFilter = Condition | { and: Filter[] } | { or: Filter[] };

/** A query as the builder edits it: in Cube's spelling, with every list present. Edits return a new one. */
export interface Draft extends Omit<Query, 'metrics' | 'order_by'> {
  measures: string[];
  dimensions: string[];
  timeDimensions: TimeDimension[];
  filters: DraftFilter[];
  segments: string[];
  order: [string, Direction][];
}

export const GRAINS: Grain[] = ['second', 'minute', 'hour', 'day', 'week', 'month', 'quarter', 'year'];

const COMPARISON = /\.(prior|change|growth)$/;

export function isObject<T>(value: T): value is T & Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A query may come from a link or the JSON tab, so parts of the wrong shape are left out. */
export function toDraft({ metrics, order_by, ...query }: Query): Draft {
  const list = <T>(value: T[] | undefined) => (Array.isArray(value) ? value : []);
  const names = (value: string[] | undefined) => list(value).filter((name) => typeof name === 'string');
  const timeDimensions = list(query.timeDimensions).filter((entry) => typeof entry?.dimension === 'string');
  const dimensions = names(query.dimensions).filter((name) => {
    const [, dimension, last] = /^(.+\..+)\.(\w+)$/.exec(name) ?? [];
    const granularity = GRAINS.find((grain) => grain === last);
    if (dimension && granularity) timeDimensions.push({ dimension, granularity });
    return !granularity;
  });
  const order = isObject(query.order) ? (Object.entries(query.order) as Draft['order']) : list(query.order);
  return {
    ...query,
    measures: [...names(query.measures), ...names(metrics)],
    dimensions,
    timeDimensions,
    filters: list(query.filters).filter(isObject).map(toDraftFilter),
    segments: names(query.segments),
    order: [
      ...order.filter(Array.isArray),
      ...list(order_by)
        .filter(isObject)
        .map(({ field, direction = 'asc' }): [string, Direction] => [field, direction]),
    ].filter(([name]) => typeof name === 'string'),
  };
}

export function toDraftFilter(filter: Filter): DraftFilter {
  if ('and' in filter || 'or' in filter) return filter;
  const { member, dimension, operator, values, value } = filter;
  const given = values ?? value;
  return {
    member: String(member ?? dimension),
    operator,
    ...(given !== undefined && { values: [given].flat() }),
  };
}

/** The shortest way to write a draft. */
export function toQuery(draft: Draft): Query {
  const { measures, dimensions, timeDimensions, filters, segments, order, ...options } = draft;
  const parts = { measures, dimensions, timeDimensions, filters, segments, order, ...options };
  const kept = Object.entries(parts).filter(([, value]) =>
    Array.isArray(value) ? value.length > 0 : value !== undefined && value !== false,
  );
  const query = {
    ...Object.fromEntries(kept),
    ...(order.length > 0 && { order: Object.fromEntries(order) }),
  };
  return JSON.parse(JSON.stringify(query)) as Query;
}

export function timeKey({ dimension, granularity }: TimeDimension): string {
  return granularity ? `${dimension}.${granularity}` : dimension;
}

export function groupings(draft: Draft): string[] {
  return [...draft.dimensions, ...draft.timeDimensions.filter(({ granularity }) => granularity).map(timeKey)];
}

/** Whether it names anything to show. */
export function asksForRows(draft: Draft): boolean {
  return draft.measures.length + groupings(draft).length > 0;
}

export function uses(draft: Draft, name: string): boolean {
  const { measures, dimensions, segments, timeDimensions } = draft;
  const grouped = timeDimensions.filter(({ granularity }) => granularity).map(({ dimension }) => dimension);
  return (
    measures.some((key) => isUnder(key, name)) || [...dimensions, ...segments, ...grouped].includes(name)
  );
}

/** The measures, without those that compare another one of them with an earlier period. */
export function mainMeasures({ measures }: Draft): string[] {
  return measures.filter((key) => !(COMPARISON.test(key) && measures.includes(key.replace(COMPARISON, ''))));
}

export function isComparing(draft: Draft): boolean {
  return mainMeasures(draft).length < draft.measures.length;
}

/** Sets the main measures, and keeps a comparison going. */
export function withMeasures(draft: Draft, measures: string[], comparing = isComparing(draft)): Draft {
  const all = measures.flatMap((key) =>
    comparing && !COMPARISON.test(key) ? [key, `${key}.prior`, `${key}.growth`] : [key],
  );
  return tidy({ ...draft, measures: [...new Set(all)] });
}

/** Takes a member out, with its calculations and grains. Its filters and its date range stay. */
export function without(draft: Draft, name: string): Draft {
  return tidy({
    ...draft,
    measures: draft.measures.filter((key) => !isUnder(key, name)),
    dimensions: draft.dimensions.filter((key) => key !== name),
    segments: draft.segments.filter((key) => key !== name),
    timeDimensions: draft.timeDimensions.map((entry) =>
      entry.dimension === name ? { ...entry, granularity: undefined } : entry,
    ),
  });
}

/** Changes one time dimension, or with an index past the end, adds one. */
export function withTime(draft: Draft, index: number, entry: TimeDimension): Draft {
  const before = draft.timeDimensions[index];
  const order = draft.order.map(([key, direction]): [string, Direction] => [
    before && key === timeKey(before) ? timeKey(entry) : key,
    direction,
  ]);
  return tidy({ ...draft, order, timeDimensions: draft.timeDimensions.toSpliced(index, 1, entry) });
}

export function withGrain(draft: Draft, dimension: string, granularity: Grain): Draft {
  const index = draft.timeDimensions.findIndex((entry) => entry.dimension === dimension);
  const entry = { dimension, granularity, dateRange: draft.timeDimensions[index]?.dateRange };
  return withTime(draft, index === -1 ? draft.timeDimensions.length : index, entry);
}

/** Narrows to a date range. A range that the query has already still applies. */
export function within(draft: Draft, dimension: string, dateRange: string | string[]): Draft {
  const index = draft.timeDimensions.findIndex((entry) => entry.dimension === dimension);
  const entry = draft.timeDimensions[index];
  if (!entry?.dateRange)
    return withTime(draft, entry ? index : draft.timeDimensions.length, { ...entry, dimension, dateRange });
  const filter: Condition = { member: dimension, operator: 'inDateRange', values: [dateRange].flat() };
  return { ...draft, filters: [...draft.filters, filter] };
}

function isUnder(key: string, name: string): boolean {
  return key === name || key.startsWith(`${name}.`);
}

/** Drops what an edit has left with no effect or nothing to refer to. */
function tidy(draft: Draft): Draft {
  const timeDimensions = draft.timeDimensions.filter(
    ({ granularity, dateRange }) => granularity || dateRange,
  );
  const grouped = timeDimensions.filter(({ granularity }) => granularity).map(({ dimension }) => dimension);
  const hasPeriod =
    timeDimensions.length > 0 ||
    draft.filters.some((filter) => 'operator' in filter && filter.operator === 'inDateRange');
  const measures = hasPeriod ? draft.measures : mainMeasures(draft);
  const shown = [...measures, ...groupings(draft), ...grouped];
  return {
    ...draft,
    measures,
    timeDimensions,
    order: draft.order.filter(([key]) => shown.includes(key)),
    compareTo: measures.some((key) => COMPARISON.test(key)) ? draft.compareTo : undefined,
    fillGaps: grouped.length > 0 ? draft.fillGaps : undefined,
  };
}
