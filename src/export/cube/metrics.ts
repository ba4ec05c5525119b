import type { Metric } from '../../project/cubes/model.ts';
import { membersOf } from '../../semantic/model.ts';
import type { CubeExport } from './scope.ts';

/** The metrics that Cube can have, each with the first cube that it reads, of which it becomes a measure. */
export function placeMetrics(scope: CubeExport): Map<string, string> {
  const homes = new Map<string, string>();
  // Metrics come after those that they read.
  for (const metric of scope.model.metrics.values()) {
    const note = (message: string) => scope.notes.add(`metric.${metric.name}`, message);
    const cubes = operandsOf(metric).map((part) =>
      part.kind === 'metric' ? homes.get(part.name) : part.cube,
    );
    const obstacle = obstacleTo(metric, cubes, scope);
    if (obstacle) {
      note(`It was left out, since ${obstacle}.`);
      continue;
    }
    if (metric.timeGrain) note('Cube has no default grain: ask for one in the query.');
    homes.set(metric.name, cubes[0]!);
  }
  return homes;
}

function operandsOf({ formula }: Metric) {
  return formula.filter((part) => typeof part !== 'string' && part.kind !== 'aggregate');
}

function obstacleTo(
  metric: Metric,
  cubes: (string | undefined)[],
  { model }: CubeExport,
): string | undefined {
  if (metric.error) return 'it has an error';
  if (metric.filters.length > 0) return 'it has filters; add them to a measure';
  if (metric.window) return 'it is cumulative; use a measure with a rolling_window';
  if (metric.offset || operandsOf(metric).some(({ prior }) => prior)) {
    return 'it reads a prior period; use a measure with a time_shift';
  }
  if (cubes.includes(undefined)) return 'it reads a metric that was left out';
  const home = model.cubes.get(cubes[0]!)!;
  const clashes = membersOf(home).some(({ name }) => name === metric.name);
  return clashes ? `${home.name} has a member of that name` : undefined;
}
