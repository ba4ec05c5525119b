import type { ManifestNode } from '../../compiler/manifest.ts';
import type { RollupNode } from '../../compiler/cubes.ts';
import { fail, warning } from '../../diagnostics/index.ts';
import type { Value } from '../../engine/types.ts';
import type { Rollup } from '../../project/cubes/model.ts';
import type { BuiltRollup, Facts } from '../../semantic/facts.ts';
import { outsideSql, rollupSql, storedColumn } from '../../semantic/rollups/build.ts';
import { layoutOf } from '../../semantic/rollups/layout.ts';
import { add, DAY, formatTime, timeLiteral, truncate } from '../../semantic/time/calendar.ts';
import { between, bucketAround, intersect, type Span } from '../../semantic/time/spans.ts';
import { identifier, relationSql } from '../../sql/quote.ts';
import { codeTokens } from '../../sql/tokens.ts';
import type { TaskContext, TaskOutcome } from '../context.ts';
import type { Inspector } from './inspector.ts';

const READS_DATE = new Set(['current_date', 'today', 'age']);
const READS_CLOCK = new Set(
  `now current_timestamp get_current_timestamp transaction_timestamp localtimestamp current_localtimestamp
  current_time get_current_time localtime current_localtime random uuid uuidv4 uuidv7 gen_random_uuid`.split(
    /\s+/,
  ),
);

export async function buildRollup(
  node: RollupNode,
  context: TaskContext,
  inspector: Inspector,
): Promise<TaskOutcome> {
  const { rollup, relation } = node;
  const { engine, catalog, signal } = context;
  const { model } = inspector;
  const facts = inspector.facts();
  const { time, foreign } = layoutOf(rollup, model, facts);
  const range = time ? buildRange(rollup, context, time.field.dimension.fiscalYearStart) : {};
  const { sql, assumptions } = rollupSql(rollup, model, facts, range);
  await inspector.verify(assumptions);

  const validUntil = clockLimit([sql, ...viewSql(node, context)], facts.now);
  const stamp = [
    node.fingerprint,
    inspector.stampOf(node.dependsOn),
    validUntil,
    JSON.stringify(range),
  ].join();
  // Older partitions may be kept only while nothing that they were computed from has changed.
  const isUnchanged = inspector.rollups.get(node.id)?.stamp === stamp && catalog.kindOf(relation) === 'table';
  const since =
    time && isUnchanged && !context.fullRefresh
      ? updateFrom(rollup, facts, time.field.dimension.fiscalYearStart)
      : undefined;
  inspector.rollups.delete(node.id);
  if (since === undefined) {
    await catalog.createTable(relation, sql, { signal });
    for (const [at, columns] of rollup.indexes.entries()) {
      const names = columns.map((column) => identifier(storedColumn(rollup, column, model, facts)));
      const index = identifier(`${relation.name}_${at + 1}`);
      await engine.execute(`CREATE INDEX ${index} ON ${relationSql(relation)} (${names.join(', ')})`, {
        signal,
      });
    }
  } else {
    const recent = rollupSql(rollup, model, facts, intersect([range, between(since, undefined)])).sql;
    const remove = `DELETE FROM ${relationSql(relation)} WHERE ${identifier(time!.column)} >= ${timeLiteral(since)}`;
    await catalog.transaction(() =>
      engine.execute(`${remove};\nINSERT INTO ${relationSql(relation)}\n${recent}`, { signal }),
    );
  }

  const isCut =
    (range.from || range.to) &&
    (await engine.run(outsideSql(rollup, model, facts, range), { signal })).rows.length > 0;
  const built = {
    ...extentOf(rollup, time?.column, context),
    ...(isCut && { from: range.from?.local, to: range.to?.local }),
  };
  inspector.rollups.set(node.id, { ...built, validUntil, stamp, builtAt: facts.now });
  return {
    rowCount: built.rowCount,
    message: since === undefined ? undefined : `Refreshed from ${formatTime(since)}.`,
    diagnostics: [...new Set(foreign)].map((name) => {
      const message = `${rollup.name} does not store ${name}, which belongs to another cube.`;
      return warning('no-effect', message, 'Give that cube a pre-aggregation of its own.', rollup.location);
    }),
  };
}

/** The build range, widened to whole buckets. */
function buildRange(rollup: Rollup, { engine }: TaskContext, yearStart = 1): Span {
  const [start, end] = [rollup.buildRange.start, rollup.buildRange.end].map((sql) => {
    if (sql === undefined) return undefined;
    const time = engine.query(`SELECT epoch_ms(CAST(${sql} AS TIMESTAMP))`).rows[0]?.[0];
    if (typeof time !== 'number')
      fail('invalid-date', `The build range ${sql} gives no date.`, 'Correct it.');
    return time;
  });
  const { grain } = rollup.time!;
  const last = end !== undefined && end % DAY === 0 ? end + DAY - 1 : end;
  return {
    from: start === undefined ? undefined : bucketAround(start, grain, yearStart).from,
    to: last === undefined ? undefined : bucketAround(last, grain, yearStart).to,
  };
}

/** The start of the first partition that an incremental refresh replaces. */
function updateFrom(
  { refresh, partitionGrain, time }: Rollup,
  { now }: Facts,
  yearStart = 1,
): number | undefined {
  if (!refresh.incremental) return undefined;
  const earliest = refresh.updateWindow ? add(now, refresh.updateWindow, -1) : now;
  return truncate(truncate(earliest, partitionGrain ?? time!.grain, yearStart), time!.grain, yearStart);
}

function extentOf(
  { relation }: Rollup,
  timeColumn: string | undefined,
  { engine }: TaskContext,
): BuiltRollup {
  const time = timeColumn ? `epoch_ms(TRY_CAST(${identifier(timeColumn)} AS TIMESTAMP))` : 'NULL';
  const [row = []] = engine.query(
    `SELECT count(*), min(${time}), max(${time}) FROM ${relationSql(relation)}`,
  ).rows;
  const [rowCount, first, last] = row.map((value: Value) => (typeof value === 'number' ? value : undefined));
  return { rowCount: rowCount!, first, last };
}

/** The SQL of the views that a node reads, which runs again with each raw query. */
function viewSql(node: ManifestNode, context: TaskContext, seen = new Set<string>()): string[] {
  return node.dependsOn.flatMap((id) => {
    const parent = context.compilation.manifest.nodes.get(id);
    if (seen.has(id) || parent?.kind !== 'model' || !['view', 'ephemeral'].includes(parent.materialized))
      return [];
    return [parent.sql?.text ?? '', ...viewSql(parent, context, seen.add(id))];
  });
}

/** Until when SQL gives the same rows, if it reads the clock. */
function clockLimit(statements: string[], now: number): number | undefined {
  const words = statements.flatMap(codeTokens).flatMap(({ kind, text }, at, tokens) => {
    const isCall = tokens[at + 1]?.text === '(' || /^(current_|local)/i.test(text);
    return kind === 'word' && isCall ? text.toLowerCase() : [];
  });
  if (words.some((word) => READS_CLOCK.has(word))) return 0;
  return words.some((word) => READS_DATE.has(word)) ? truncate(now, 'day') + DAY : undefined;
}
