import { warning, type Diagnostic, type Location, type Snippet } from '../../../diagnostics/index.ts';
import { identifier, literal } from '../../../sql/quote.ts';
import type { YamlValue } from '../../yaml.ts';
import { selectFromModel } from '../cubes.ts';
import { GRAINS, parseGrain } from '../time.ts';
import type {
  CubeDefinition,
  Described,
  DimensionDefinition,
  JoinDefinition,
  MeasureDefinition,
} from '../types.ts';
import type { Named, SemanticModelFields } from './schema.ts';

export type DbtModel = SemanticModelFields & { yaml: YamlValue };
type Entity = SemanticModelFields['entities'][number];

export function unsupported(feature: string, name: string, location: Location): Diagnostic {
  const message = `Quern does not support ${feature}, so ${name} cannot be queried.`;
  return warning('unsupported', message, 'Compute it in a model instead.', location);
}

export function describe({ name, label, description, meta, config }: Named, yaml: YamlValue): Described {
  return { name, title: label, description, meta: config?.meta ?? meta, location: yaml.get('name').location };
}

/** Whether an entity has at most one row for each of its values. */
export function identifies({ type }: Entity): boolean {
  return type === 'primary' || type === 'unique';
}

function sqlOf({ name }: Named, yaml: YamlValue): Snippet {
  const expr = yaml.get('expr');
  return expr.present ? expr.snippet() : { text: identifier(name), location: yaml.get('name').location };
}

export function cubeOf(model: DbtModel, all: DbtModel[]): CubeDefinition {
  const { yaml } = model;
  return {
    ...describe(model, yaml),
    sql: selectFromModel(yaml.get('model').snippet()),
    measures: model.measures.map((_, at) => measureOf(model, at)),
    dimensions: dimensionsOf(model),
    segments: [],
    joins: all.flatMap((other) => (other === model ? [] : joinOf(model, other))),
    rollups: [],
  };
}

/** The default time dimension comes first, as that is the one that a cube falls back on. */
function dimensionsOf({ entities, dimensions, defaults, yaml }: DbtModel): DimensionDefinition[] {
  const keys = entities.map((entity, at): DimensionDefinition => {
    const item = yaml.get('entities').get(at);
    const primaryKey = entity.type === 'primary';
    return { ...describe(entity, item), type: 'string', sql: sqlOf(entity, item), primaryKey, grains: [] };
  });
  const own = dimensions.map((dimension, at): DimensionDefinition => {
    const item = yaml.get('dimensions').get(at);
    const finest = parseGrain(dimension.type_params?.time_granularity ?? '');
    return {
      ...describe(dimension, item),
      type: dimension.type === 'time' ? 'time' : 'string',
      sql: sqlOf(dimension, item),
      grains: finest ? GRAINS.slice(GRAINS.indexOf(finest)) : [],
    };
  });
  const isDefault = ({ name }: Described) => name === defaults?.agg_time_dimension;
  const others = own.filter((it) => !isDefault(it) && !keys.some(({ name }) => name === it.name));
  return [...keys, ...own.filter(isDefault), ...others];
}

function measureOf({ measures, defaults, yaml: model }: DbtModel, at: number): MeasureDefinition {
  const measure = measures[at]!;
  const yaml = model.get('measures').get(at);
  const { agg, agg_params: parameters } = measure;
  const sql = sqlOf(measure, yaml);
  const within = (before: string, after: string) => ({ ...sql, text: `${before}${sql.text}\n${after}` });
  const quantile = `quantile_${parameters?.use_discrete_percentile ? 'disc' : 'cont'}(`;
  const aggregation: Pick<MeasureDefinition, 'type' | 'sql'> =
    agg === 'median' || agg === 'percentile'
      ? { type: 'number', sql: within(quantile, `, ${literal(parameters?.percentile ?? 0.5)})`) }
      : agg === 'sum_boolean'
        ? { type: 'sum', sql: within('CASE WHEN ', 'THEN 1 ELSE 0 END') }
        : { type: agg === 'average' ? 'avg' : agg, sql };
  const semiAdditive = yaml.get('non_additive_dimension');
  return {
    ...describe(measure, yaml),
    ...aggregation,
    timeDimension: measure.agg_time_dimension ?? defaults?.agg_time_dimension,
    filters: [],
    drillMembers: [],
    error: semiAdditive.present
      ? unsupported('non_additive_dimension', measure.name, semiAdditive.keyLocation)
      : undefined,
  };
}

/** Two models are joined where one names an entity that identifies the rows of the other. */
function joinOf(from: DbtModel, to: DbtModel): JoinDefinition[] {
  const shared = from.entities.filter(({ name }) =>
    to.entities.some((it) => it.name === name && identifies(it)),
  );
  const [entity] = shared;
  if (!entity) return [];
  const { location } = from.yaml.get('entities').get(from.entities.indexOf(entity)).get('name');
  const fromOne = identifies(entity);
  const several = `joining two semantic models on several entities (${shared.map(({ name }) => name).join(', ')})`;
  return [
    {
      name: to.name,
      location,
      sql: { text: `{CUBE.${entity.name}} = {${to.name}.${entity.name}}`, location },
      relationship: fromOne ? 'one_to_one' : 'many_to_one',
      ...{ kind: 'left', toOne: true, fromOne },
      error: shared.length > 1 ? unsupported(several, `${from.name} with ${to.name}`, location) : undefined,
    },
  ];
}
