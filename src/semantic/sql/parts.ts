import { conjuncts, fieldsIn } from '../query/filters.ts';
import { METRIC_TIME } from '../query/names.ts';
import type { Condition, Field, Leaf, Request } from '../query/types.ts';
import { forLeaf, type Axis } from '../time/axis.ts';
import { Frame, moves, needsTime, readsAllTime } from '../time/frame.ts';
import { componentsOf, signatureOf } from './aggregates.ts';
import { Binder, readsMany } from './binder.ts';
import { spanCondition } from './conditions.ts';
import type { Item, Scan } from './writer.ts';

/** The leaves that read the same rows, and so share a scan. */
export interface Part {
  scan: Scan;
  /** The index of each leaf's item in the scan. */
  leaves: Map<Leaf, number>;
  /** Set when it reads other periods. */
  frame?: Frame;
  /** The axis as this cube reaches it. */
  time?: Field;
  /** It has no groups: it is the whole that a share is taken of. */
  overall: boolean;
}

export function partsOf(request: Request, leaves: Leaf[], axis: Axis | undefined): Part[] {
  const { settings, groups } = request;
  if (leaves.length === 0) {
    const { dimension, path } = forLeaf(groups[0]!, undefined, settings.model);
    return [
      newPart(request, undefined, { root: path?.[0] ?? dimension.cube, via: path?.slice(0, 1) }, [], axis),
    ];
  }
  const keyOf = leaves.length === 1 ? () => '' : keysFor(request, leaves, axis);
  const unfiltered = leaves.filter(({ filters }) => filters.length === 0).map((leaf) => keyOf(leaf, []));
  const parts = new Map<string, Part>();
  for (const leaf of leaves) {
    if (!axis && moves(leaf) && !readsAllTime(leaf)) needsTime(leaf);
    const root = { root: leaf.measure.cube, via: leaf.path };
    const filters = conjuncts(leaf.filters).map((filter) => conditionFor(filter, leaf, request));
    // A filtered metric rides along with the unfiltered scan of its cube, where there is one.
    const rides =
      filters.length > 0 &&
      !moves(leaf) &&
      unfiltered.includes(keyOf(leaf, [])) &&
      !filters.some((filter) => readsMany(new Binder(settings, root).condition(filter)));
    const key = keyOf(leaf, rides ? [] : leaf.filters);
    if (!parts.has(key)) parts.set(key, newPart(request, leaf, root, rides ? [] : filters, axis));
    addItem(parts.get(key)!, leaf, rides ? filters : []);
  }
  return [...parts.values()];
}

/** Gives the same key to leaves that read the same rows, were they under these filters. */
function keysFor({ settings, groups, rowFilters }: Request, leaves: Leaf[], axis: Axis | undefined) {
  const metricFilters = leaves.flatMap(({ filters }) => filters);
  const fields = [...groups, ...fieldsIn(rowFilters), ...fieldsIn(metricFilters)];
  const perMeasure = fields.some(({ dimension }) => dimension === METRIC_TIME);
  return (leaf: Leaf, filters: Condition[]): string => {
    const { measure, path, window, shifts, overall, aggregate } = leaf;
    const time = perMeasure && measure.timeDimension;
    // What cannot be added up needs a slower plan under a window, which the others should not share.
    const frame = axis &&
      moves(leaf) && [window, shifts, window && !componentsOf(aggregate, measure.cube, settings.facts)];
    const filterIds = filters.map((filter) => metricFilters.indexOf(filter));
    return JSON.stringify([measure.cube, path, time, overall, frame || 0, filterIds]);
  };
}

function newPart(
  request: Request,
  leaf: Leaf | undefined,
  { root, via }: Pick<Scan, 'root' | 'via'>,
  filters: Condition[],
  axis: Axis | undefined,
): Part {
  const { model } = request.settings;
  const frame = leaf && axis && moves(leaf) ? new Frame(leaf, axis) : undefined;
  const time = axis && forLeaf(axis.field, leaf, model);
  const own = request.rowFilters.filter((filter) => !frame || !axis!.rangeFilters.includes(filter));
  const conditions = [...own.map((filter) => conditionFor(filter, leaf, request)), ...filters];
  const span = frame?.span();
  if (span?.from || span?.to || (span && axis!.rangeFilters.length > 0))
    conditions.push(spanCondition(time!, span));
  const overall = leaf?.overall ?? false;
  const groups = overall ? [] : request.groups.map((group) => forLeaf(group, leaf, model));
  return { scan: { root, via, groups, conditions, items: [] }, leaves: new Map(), frame, time, overall };
}

export function conditionFor(condition: Condition, leaf: Leaf | undefined, request: Request): Condition {
  if ('items' in condition)
    return { ...condition, items: condition.items.map((item) => conditionFor(item, leaf, request)) };
  return condition.kind === 'field' && condition.field.dimension === METRIC_TIME
    ? { ...condition, field: forLeaf(condition.field, leaf, request.settings.model) }
    : condition;
}

function addItem({ scan, leaves }: Part, leaf: Leaf, filters: Condition[]): void {
  const { aggregate, measure } = leaf;
  const isSame = (item: Item) =>
    signatureOf(item.aggregate) === signatureOf(aggregate) && item.filters.length + filters.length === 0;
  const known = scan.items.findIndex(isSame);
  const name = measure.formula.length > 1 ? `${measure.name}_${aggregate.function}` : measure.name;
  leaves.set(leaf, known >= 0 ? known : scan.items.push({ name, aggregate, filters }) - 1);
}
