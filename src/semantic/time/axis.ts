import { fail } from '../../diagnostics/index.ts';
import type { Grain } from '../../project/cubes/time.ts';
import { usable, type SemanticModel } from '../model.ts';
import { calendarOf, fieldsIn, sqlTypeOf } from '../query/filters.ts';
import { METRIC_TIME, withGrain } from '../query/names.ts';
import { finest } from '../query/order.ts';
import type { Condition, Field, Leaf, Request } from '../query/types.ts';
import { fieldId } from '../rollups/layout.ts';
import { divides } from './calendar.ts';
import { intersect, type Span } from './spans.ts';

/** The time dimension along which windows, prior periods and gaps are worked out. */
export interface Axis {
  field: Field;
  /** Undefined when the query does not group by it: the range is then one bucket. */
  grain?: Grain;
  /** What a prior period is. Totals keep that of their query. */
  period?: Grain;
  /** The grain of each of the query's groups that lies on it. */
  groupGrains: (Grain | undefined)[];
  range: Span;
  /** The filters that make up `range`. */
  rangeFilters: Condition[];
  yearStart: number;
}

/** `metric_time` as the dimension that it stands for in one measure; any other field as it is. */
export function forLeaf<Item extends Field>(field: Item, leaf: Leaf | undefined, model: SemanticModel): Item {
  if (field.dimension !== METRIC_TIME) return field;
  if (!leaf)
    fail('needs-measure', 'metric_time is the time of a measure, and the query has none.', 'Add one.');
  const dimension = model.timeOf(leaf.measure);
  if (dimension) return { ...field, dimension: usable(dimension) };
  fail(
    'needs-time',
    `${leaf.measure.cube} has no time dimension to serve as metric_time.`,
    'Add one, or name that of a joined cube.',
  );
}

/** `moving` are the leaves that read other periods. */
export function findAxis(request: Request, leaves: Leaf[], moving: Leaf[]): Axis | undefined {
  const { settings, groups, rowFilters } = request;
  const { model } = settings;
  const roots = (moving.length > 0 ? moving : leaves) as (Leaf | undefined)[];
  const idsOf = (field: Field) =>
    roots.map((leaf) =>
      fieldId(forLeaf(field, leaf, model), { root: leaf!.measure.cube, via: leaf!.path }, model),
    );
  const isTime = ({ dimension }: Field) => dimension.type === 'time';
  const same = (a: Field, b: Field) =>
    a.name === b.name || (roots.length > 0 && isTime(b) && `${idsOf(a)}` === `${idsOf(b)}`);
  const grouped = groups.filter(isTime);
  const ranged = rowFilters.flatMap((filter) =>
    filter.kind === 'field' && isTime(filter.field) && spanOf(filter) ? filter.field : [],
  );
  const chosen = theOne(grouped.length > 0 ? grouped : ranged, same, roots[0]);
  if (!chosen) return undefined;

  const groupGrains = groups.map((group) =>
    same(chosen, group) ? grainOf(group, request, leaves) : undefined,
  );
  const grain = finest(groupGrains.flatMap((it) => (it ? { grain: it } : [])))?.grain;
  const crossing = groupGrains.find((other) => other && !divides(grain!, other));
  if (crossing)
    fail(
      'mixed-grains',
      `A ${grain} can lie in two ${crossing}s.`,
      `Group ${chosen.name} by only one of them.`,
    );

  const overlaps = (field: Field) =>
    same(chosen, field) || (isTime(field) && idsOf(field).some((id, at) => id === idsOf(chosen)[at]));
  const onAxis = rowFilters.filter((filter) => fieldsIn([filter]).some(overlaps));
  const rangeFilters = onAxis.filter(
    (filter) => filter.kind === 'field' && same(chosen, filter.field) && spanOf(filter),
  );
  if (rangeFilters.length < onAxis.length) {
    const message = `The filters on ${chosen.name} are not one unbroken range, so windows, prior periods and gaps have no clear meaning.`;
    fail('broken-range', message, 'Use a dateRange, or between, on that dimension alone.');
  }
  const years = new Set(roots.map((leaf) => calendarOf(forLeaf(chosen, leaf, model), settings).yearStart));
  if (years.size > 1)
    fail('mixed-grains', 'These measures have different fiscal years.', 'Set fiscalYearStart in the query.');
  return {
    field: withGrain(chosen, undefined),
    ...{ grain, period: grain, groupGrains, rangeFilters },
    range: intersect(rangeFilters.map((filter) => spanOf(filter)!)),
    yearStart: [...years][0] ?? calendarOf(chosen, settings).yearStart,
  };
}

/** Of several time dimensions, as in a cohort table, the measure's own is the one that moves. */
function theOne(
  fields: Field[],
  same: (a: Field, b: Field) => boolean,
  leaf: Leaf | undefined,
): Field | undefined {
  const distinct = fields.filter((field, at) => fields.findIndex((other) => same(other, field)) === at);
  if (distinct.length <= 1) return distinct[0];
  const own = distinct.filter(
    ({ dimension }) => dimension === METRIC_TIME || dimension.cube === leaf?.measure.cube,
  );
  if (own.length === 1) return own[0];
  const message = `It is not clear whether time runs along ${distinct.map(({ name }) => name).join(' or ')}.`;
  fail('ambiguous-time', message, 'Use one time dimension with windows, prior periods and fillGaps.');
}

function grainOf(group: Field, { settings }: Request, leaves: Leaf[]): Grain {
  if (group.grain) return group.grain;
  const types = [leaves[0], ...leaves].map((leaf) =>
    sqlTypeOf(forLeaf(group, leaf, settings.model), settings),
  );
  if (types.every((type) => (type ?? 'DATE') === 'DATE')) return 'day';
  fail(
    'needs-time',
    `${group.name} has no grain, so it has no buckets.`,
    `Add one, as in ${group.name}.day.`,
  );
}

/** The one span that a filter keeps, if it is one. */
function spanOf(filter: Condition): Span | undefined {
  if (filter.kind !== 'field') return undefined;
  const { check, negated, orNull } = filter.test;
  if (check.kind === 'in' && check.values.length === 0) return negated ? {} : undefined;
  if (check.kind !== 'time' || negated || orNull) return undefined;
  const spans = check.spans.toSorted((a, b) => (a.from?.local ?? 0) - (b.from?.local ?? 0));
  const unbroken = spans
    .slice(1)
    .every(({ from }, at) => from?.local === spans[at]!.to?.local && !spans[at]!.to?.after);
  return unbroken ? { from: spans[0]!.from, to: spans.at(-1)!.to } : undefined;
}
