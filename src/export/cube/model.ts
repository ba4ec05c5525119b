import { fullMessage } from '../../diagnostics/index.ts';
import type { Alias, Cube, Dimension, Join } from '../../project/cubes/model.ts';
import type { Described } from '../../project/cubes/types.ts';
import { toYaml, unlessEmpty } from '../yaml.ts';
import { measureOf } from './measures.ts';
import { placeMetrics } from './metrics.ts';
import { rollupOf } from './rollups.ts';
import { described, escaped, type CubeExport } from './scope.ts';

const INTRO =
  'A Cube data model exported from Quern. It reads the tables that the dbt export builds for the same dialect.';

/** Cube's YAML for the cubes, views and metrics, over the tables of the dbt export. */
export function cubeModelFiles(project: string, scope: CubeExport): Record<string, string> {
  const files: Record<string, string> = {};
  const all = [...scope.model.cubes.values()];
  const homes = placeMetrics(scope);
  // A cube can give another its helpers, so they are added once all are written.
  const cubes = all.filter(({ aliases }) => !aliases).map((cube) => cubeOf(cube, homes, scope));
  for (const cube of cubes) {
    const dimensions = unlessEmpty([...cube.dimensions, ...scope.helpersOf(cube.name, 'dimensions')]);
    const measures = unlessEmpty([...cube.measures, ...scope.helpersOf(cube.name, 'measures')]);
    files[`model/cubes/${cube.name}.yml`] = toYaml({ cubes: [{ ...cube, dimensions, measures }] });
  }
  for (const view of all.filter(({ aliases }) => aliases)) {
    files[`model/views/${view.name}.yml`] = toYaml({ views: [viewOf(view)] });
  }
  return { ...files, 'README.md': `# ${project}\n\n${INTRO}\n\n${scope.notes.markdown()}` };
}

function cubeOf(cube: Cube, homes: ReadonlyMap<string, string>, scope: CubeExport) {
  const { name } = cube;
  const { model, notes } = scope;
  const usable = <T extends Described>(members: T[]) =>
    members.filter((member) => {
      if (member.error) notes.add(`${name}.${member.name}`, `It was left out: ${fullMessage(member.error)}`);
      return !member.error;
    });
  if (cube.joins.length > 0 && !cube.dimensions.some(({ primaryKey }) => primaryKey)) {
    notes.add(name, 'Cube wants a primary key in a cube that has joins. Add one.');
  }
  const metrics = [...model.metrics.values()].filter((metric) => homes.get(metric.name) === name);
  const rollups = model.rollups.filter((rollup) => rollup.cube === name);
  return {
    ...described(cube),
    [cube.table ? 'sql_table' : 'sql']: scope.sql([cube.table ?? cube.sql], name, name),
    joins: unlessEmpty(usable(cube.joins).map((join) => joinOf(join, scope))),
    dimensions: usable(cube.dimensions).map((dimension) => dimensionOf(dimension, scope)),
    measures: [...usable(cube.measures), ...metrics].map((it) => measureOf(it, name, homes, scope)),
    segments: unlessEmpty(
      usable(cube.segments).map((segment) => ({
        ...described(segment),
        sql: scope.sql(segment.expression, name, `${name}.${segment.name}`),
      })),
    ),
    pre_aggregations: unlessEmpty(usable(rollups).map((rollup) => rollupOf(rollup, scope))),
  };
}

function joinOf({ name, cube, on, kind, toOne, fromOne }: Join, scope: CubeExport) {
  const subject = `${cube} → ${name}`;
  const note = (message: string) => scope.notes.add(subject, message);
  scope.notes.add(
    'joins',
    'Cube follows a join only from the cube that declares it, and picks its own root. Check queries that span cubes.',
  );
  if (kind !== 'left') note(`Cube's joins are LEFT joins, and this one was ${kind.toUpperCase()}.`);
  if (!toOne && !fromOne)
    note('Cube has no many-to-many join. It is written as one_to_many; add a bridge cube.');
  return {
    name,
    sql: scope.print(on, cube, subject),
    relationship: toOne ? (fromOne ? 'one_to_one' : 'many_to_one') : 'one_to_many',
  };
}

function dimensionOf(dimension: Dimension, scope: CubeExport) {
  const { cube, name, type, format, primaryKey, expression, grains, fiscalYearStart = 1 } = dimension;
  const subject = `${cube}.${name}`;
  const note = (message: string) => scope.notes.add(subject, message);
  if (type === 'geo') note("It is a string: Cube's geo type needs a latitude and a longitude.");
  if (grains.length > 0) scope.notes.add('granularities', 'Cube offers every grain of a time dimension.');
  if (fiscalYearStart !== 1) note('Its fiscal year needs a custom granularity in Cube.');
  if (format) note(`Its format ${format} was left out.`);
  return {
    ...described(dimension),
    sql: scope.sql(expression, cube, subject),
    type: type === 'geo' ? 'string' : type,
    // Cube hides a key unless it is told not to.
    ...(primaryKey && { primary_key: true, public: !dimension.hidden }),
  };
}

function viewOf(view: Cube) {
  const byRoute = new Map<string, (string | object)[]>();
  for (const alias of view.aliases ?? []) {
    const route = (alias.target.path ?? [alias.target.cube]).join('.');
    byRoute.set(route, [...(byRoute.get(route) ?? []), inclusionOf(alias)]);
  }
  return {
    ...described(view),
    cubes: [...byRoute].map(([route, includes]) => ({ join_path: route, includes })),
  };
}

function inclusionOf({ name, title, description, target }: Alias): string | object {
  const changes = unlessEmpty({
    alias: name === target.name ? undefined : name,
    ...escaped({ title, description }),
  });
  return changes ? { name: target.name, ...changes } : name;
}
