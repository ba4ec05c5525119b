import type { Cube, Dimension, Measure, Metric } from '../project/cubes/model.ts';
import { fullName } from '../project/cubes/references.ts';
import { GRAINS } from '../project/cubes/time.ts';
import type { Described } from '../project/cubes/types.ts';
import { kindOf, titleOf, type Entry, type SemanticModel } from './model.ts';
import type { CubeMeta, DimensionMeta, MeasureMeta, MemberMeta, Meta, MetricMeta } from './types.ts';

export function metaOf(model: SemanticModel): Meta {
  const shown = <Item extends Described>(items: Iterable<Item>) => [...items].filter(({ hidden }) => !hidden);
  return {
    cubes: shown(model.cubes.values()).map((cube) => cubeMeta(cube, model)),
    metrics: shown(model.metrics.values()).map((metric) => metricMeta(metric, model)),
  };
}

function baseMeta(
  item: Described,
  name = item.name,
  shortTitle = titleOf(item),
  title = shortTitle,
): MemberMeta {
  const { description, meta, location, error } = item;
  return { name, title, shortTitle, description, meta, location, error };
}

function cubeMeta(cube: Cube, model: SemanticModel): CubeMeta {
  const entries = model.entries.filter(({ name, hidden }) => !hidden && name.startsWith(`${cube.name}.`));
  const ofKind = <Target extends Entry['target']>(kind: string) =>
    entries.filter(({ target }) => kindOf(target) === kind) as Entry<Target>[];
  const base = ({ target, name, title }: Entry): MemberMeta => {
    const description = cube.aliases?.find((alias) => name === `${cube.name}.${alias.name}`)?.description;
    const meta = baseMeta(target, name, title, `${titleOf(cube)} ${title}`);
    return description ? { ...meta, description } : meta;
  };
  return {
    ...baseMeta(cube),
    type: cube.aliases ? 'view' : 'cube',
    measures: ofKind<Measure>('measure').map((entry) => ({
      ...base(entry),
      ...measureMeta(entry.target, model),
    })),
    dimensions: ofKind<Dimension>('dimension').map((entry) => ({
      ...base(entry),
      ...dimensionMeta(entry.target),
    })),
    segments: ofKind('segment').map(base),
    joins: cube.joins.map(({ name, relationship, description }) => ({ name, relationship, description })),
    preAggregations: model.rollups
      .filter((rollup) => rollup.cube === cube.name)
      .map(({ name, measures, dimensions, time }) => ({
        name: `${cube.name}.${name}`,
        measures: measures.map(fullName),
        dimensions: [...dimensions, ...(time ? [time.dimension] : [])].map(fullName),
        granularity: time?.grain,
      })),
  };
}

function measureMeta(measure: Measure, model: SemanticModel): Omit<MeasureMeta, keyof MemberMeta> {
  const { type, format, written, drillMembers } = measure;
  const cumulative = model.measuresIn(measure).some(({ window }) => window);
  return { type, format, sql: written, cumulative, drillMembers: drillMembers.map(fullName) };
}

function dimensionMeta(dimension: Dimension): Omit<DimensionMeta, keyof MemberMeta> {
  const { type, format, written = '', primaryKey = false, grains } = dimension;
  const offered = GRAINS.filter(
    (grain) => type === 'time' && (grains.length === 0 || grains.includes(grain)),
  );
  return { type, format, sql: written, primaryKey, granularities: offered };
}

function metricMeta(metric: Metric, model: SemanticModel): MetricMeta {
  const { type, written, format, timeGrain } = metric;
  const cubes = [...new Set(model.measuresIn(metric).map(({ cube }) => cube))];
  return { ...baseMeta(metric), type, expression: written, format, timeGrain, cubes };
}
