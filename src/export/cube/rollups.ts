import type { MemberRef, Rollup } from '../../project/cubes/model.ts';
import { unlessEmpty } from '../yaml.ts';
import { intervalText, memberName, type CubeExport } from './scope.ts';

export function rollupOf(rollup: Rollup, scope: CubeExport) {
  const { name, cube, time, refresh, buildRange } = rollup;
  const names = (members: MemberRef[]) => unlessEmpty(members.map((member) => memberName(member, cube)));
  const edge = (sql: string | undefined) =>
    sql && { sql: scope.sql([`SELECT ${sql}`], cube, `${cube}.${name}`) };
  const every = refresh.cron ?? (refresh.everySeconds && `${refresh.everySeconds} seconds`);
  const incremental =
    refresh.incremental && rollup.partitionGrain
      ? { incremental: true, update_window: refresh.updateWindow && intervalText(refresh.updateWindow) }
      : {};
  if (refresh.incremental && !(every && rollup.partitionGrain)) {
    const message =
      'Cube refreshes it in full: an incremental refresh needs a schedule and a partition_granularity.';
    scope.notes.add(`${cube}.${name}`, message);
  }
  return {
    name,
    measures: names(rollup.measures),
    dimensions: names(rollup.dimensions),
    segments: names(rollup.segments),
    time_dimension: time && memberName(time.dimension, cube),
    granularity: time?.grain,
    partition_granularity: rollup.partitionGrain,
    refresh_key: every ? { every, timezone: refresh.cron && refresh.timezone, ...incremental } : undefined,
    indexes: unlessEmpty(
      rollup.indexes.map((columns, index) => ({ name: `index_${index + 1}`, columns: names(columns) })),
    ),
    build_range_start: edge(buildRange.start),
    build_range_end: edge(buildRange.end),
  };
}
