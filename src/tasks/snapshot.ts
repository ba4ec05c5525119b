import type { ModelNode } from '../compiler/manifest.ts';
import { fail, plural, warning, type Diagnostic } from '../diagnostics/index.ts';
import type { Column, Engine } from '../engine/types.ts';
import { asList } from '../project/config.ts';
import { isRecord } from '../project/yaml.ts';
import { literal, quoteName, relationSql, type Relation } from '../sql/quote.ts';
import type { MappedText } from '../template/source-map.ts';
import type { TaskContext, TaskOutcome } from './context.ts';
import { runMapped } from './run-sql.ts';
import { addColumnsSql, alignTypes, compareColumns } from './schema-change.ts';

const META_COLUMNS = [
  'dbt_scd_id',
  'dbt_updated_at',
  'dbt_valid_from',
  'dbt_valid_to',
  'dbt_is_deleted',
] as const;

interface Settings {
  keys: string[];
  /** When a row took its values, as an expression over it. */
  changedAt: string;
  now: string;
  /** Absent for the timestamp strategy. */
  checked?: string[] | 'all';
  hardDeletes: string;
  /** `dbt_valid_to` of a current row. */
  open: string;
  meta: Record<(typeof META_COLUMNS)[number], string>;
}

/** Records each version of each row, with the times between which it held. */
export async function takeSnapshot(
  node: ModelNode,
  select: MappedText,
  hasHistory: boolean,
  context: TaskContext,
): Promise<TaskOutcome> {
  const { catalog, signal } = context;
  const settings = settingsOf(node, context);
  const incoming = catalog.scratch('incoming');
  try {
    await catalog.replace(incoming, 'table', (head) => runMapped(context, head, select));
    requireUniqueKeys(incoming, settings, context);
    const undated = undatedRows(incoming, settings, context);
    if (hasHistory) {
      const { message, diagnostics = [] } = await recordChanges(node.relation, incoming, settings, context);
      return { message, diagnostics: [...diagnostics, ...undated] };
    }
    await catalog.createTable(
      node.relation,
      versionsSql(relationSql(incoming), settings.changedAt, false, settings),
      { signal },
    );
    return { diagnostics: undated };
  } finally {
    catalog.drop(incoming);
  }
}

async function recordChanges(
  relation: Relation,
  incoming: Relation,
  settings: Settings,
  context: TaskContext,
): Promise<TaskOutcome> {
  const { engine, catalog, signal } = context;
  const { keys, meta, now, open, hardDeletes, checked } = settings;
  const [target, source] = [relationSql(relation), relationSql(incoming)];
  const columns = catalog.columnsOf(incoming);
  const stored = catalog.columnsOf(relation);
  const change = compareColumns(stored, columns);
  const { statements, warnings } = alignTypes(engine, relation, incoming, change);
  const marksDeleted = stored.some(({ name }) => quoteName(name) === meta.dbt_is_deleted);
  const marker =
    hardDeletes === 'new_record' && !marksDeleted
      ? [`ALTER TABLE ${target} ADD COLUMN ${meta.dbt_is_deleted} VARCHAR DEFAULT 'False'`]
      : [];

  const watched = checked === 'all' ? columns.map(({ name }) => quoteName(name)) : checked;
  // Rows are matched by key and not by rowid, which a column of that name would hide.
  const key = `struct_pack(${keys.map((part, at) => `k${at} := ${part}`).join(', ')})`;
  const state = watched ? `row(${watched.join(', ')})` : undefined;
  // A version with no time is older than any that has one. dbt would keep it as the current one for good.
  const hasChanged = watched
    ? 'old.state IS DISTINCT FROM new.state'
    : 'coalesce(old.state < new.state, new.state IS NOT NULL)';
  const deleted = marksDeleted ? `coalesce(${meta.dbt_is_deleted} = 'True', false)` : 'false';
  const isCurrent = `(${meta.dbt_valid_to} IS NULL OR ${meta.dbt_valid_to} = ${open})`;
  const isSuperseded = `${isCurrent} AND ${key} IS NOT DISTINCT FROM quern_old_key`;
  // A subquery has no rowid of its own to clash with such a column.
  const found = '(FROM snapshot_changes)';
  const arrived = `${source} SEMI JOIN ${found} ON ${key} IS NOT DISTINCT FROM quern_new_key`;
  // Temporary tables, since a transaction may write to those beside one database.
  const script = [
    ...statements,
    ...alignTimes(engine, target, stored, source, settings),
    ...addColumnsSql(relation, change.added),
    ...marker,
    `CREATE OR REPLACE TEMP TABLE snapshot_changes AS
     SELECT old.key AS quern_old_key, new.key AS quern_new_key, coalesce(new.changed_at, ${now}) AS quern_changed_at
     FROM (SELECT ${key} AS key, ${state ?? meta.dbt_valid_from} AS state, ${deleted} AS deleted FROM ${target} WHERE ${isCurrent}) AS old
     FULL JOIN (SELECT ${key} AS key, ${state ?? settings.changedAt} AS state, ${settings.changedAt} AS changed_at FROM ${source}) AS new
       ON old.key IS NOT DISTINCT FROM new.key
     WHERE CASE WHEN new.key IS NULL THEN ${hardDeletes !== 'ignore'} AND NOT old.deleted
       ELSE old.key IS NULL OR old.deleted OR ${hasChanged} END`,
    `CREATE OR REPLACE TEMP TABLE snapshot_gone AS
     SELECT ${columns.map(({ name }) => quoteName(name)).join(', ')} FROM ${target}, ${found}
     WHERE ${hardDeletes === 'new_record'} AND quern_new_key IS NULL AND ${isSuperseded}`,
    `UPDATE ${target} SET ${meta.dbt_valid_to} = quern_changed_at FROM ${found} WHERE ${isSuperseded}`,
    `INSERT INTO ${target} BY NAME ${versionsSql(arrived, settings.changedAt, false, settings)}`,
  ];
  if (hardDeletes === 'new_record')
    script.push(`INSERT INTO ${target} BY NAME ${versionsSql('snapshot_gone', now, true, settings)}`);
  const changes = await catalog.transaction(async () => {
    const { rows } = await engine.run([...script, 'SELECT count(*) FROM snapshot_changes'].join(';\n'), {
      signal,
    });
    engine.query('DROP TABLE snapshot_changes; DROP TABLE snapshot_gone');
    return Number(rows[0]?.[0]);
  });
  return { message: `${plural(changes, 'row')} changed.`, diagnostics: warnings };
}

/** A time cut to a date would look older than its own row, and get a new version on every run. */
function alignTimes(
  engine: Engine,
  target: string,
  stored: Column[],
  source: string,
  { meta, changedAt }: Settings,
) {
  const was = stored.find(({ name }) => quoteName(name) === meta.dbt_valid_from)?.type;
  const { type } = engine.describe(`SELECT ${changedAt} FROM ${source}`)[0]!;
  // It is VARCHAR where the first rows had no times at all.
  if (was === type || (was !== 'DATE' && was !== 'VARCHAR')) return [];
  return [meta.dbt_updated_at, meta.dbt_valid_from, meta.dbt_valid_to].map(
    (column) => `ALTER TABLE ${target} ALTER ${column} TYPE ${type}`,
  );
}

function undatedRows(
  incoming: Relation,
  { changedAt, checked }: Settings,
  { engine }: TaskContext,
): Diagnostic[] {
  const sql = `SELECT count(*) FROM ${relationSql(incoming)} WHERE (${changedAt}) IS NULL`;
  const count = Number(engine.query(sql).rows[0]![0]);
  if (count === 0) return [];
  const effect = checked ? 'its versions have no start' : 'no change is recorded until it has a value';
  const message = `${changedAt} is NULL in ${plural(count, 'row')}. For such a row, ${effect}.`;
  return [warning('undated-rows', message, 'Fill it in the query, such as with coalesce().')];
}

/** The rows of `from` as current versions. The id is the one that dbt computes. */
function versionsSql(
  from: string,
  at: string,
  deleted: boolean,
  { keys, meta, open, hardDeletes }: Settings,
): string {
  const id = [...keys, at].map((part) => `coalesce(cast(${part} AS VARCHAR), '')`).join(" || '|' || ");
  const marker =
    hardDeletes === 'new_record' ? `, '${deleted ? 'True' : 'False'}' AS ${meta.dbt_is_deleted}` : '';
  return `SELECT *, md5(${id}) AS ${meta.dbt_scd_id}, ${at} AS ${meta.dbt_updated_at}, ${at} AS ${meta.dbt_valid_from},
    coalesce(nullif(${at}, ${at}), ${open}) AS ${meta.dbt_valid_to}${marker} FROM ${from}`;
}

function requireUniqueKeys(incoming: Relation, { keys }: Settings, { engine }: TaskContext): void {
  const sql = `SELECT ${keys.join(', ')} FROM ${relationSql(incoming)} GROUP BY ALL HAVING count(*) > 1 LIMIT 1`;
  const [repeated] = engine.query(sql).rows;
  if (!repeated) return;
  const message = `The key ${JSON.stringify(repeated)} comes more than once, so its history would be ambiguous.`;
  fail('duplicate-key', message, 'Keep one row for each key, or add a column to unique_key.');
}

function settingsOf({ config }: ModelNode, { engine }: TaskContext): Settings {
  const invalid = (message: string, remedy: string) => fail('invalid-snapshot', message, remedy);
  const { strategy, updated_at: updatedAt, check_cols: checkColumns } = config;
  const keys = asList(config.unique_key).map(String);
  if (keys.length === 0) invalid('A snapshot needs a key.', "Set unique_key='id' in its config.");
  if (strategy !== 'timestamp' && strategy !== 'check') {
    invalid(
      `The snapshot strategy ${String(strategy ?? '')} is not supported.`,
      'Set strategy to timestamp or check.',
    );
  }
  if (strategy === 'timestamp' && !updatedAt)
    invalid('The timestamp strategy needs a column.', 'Set updated_at.');
  const checked = checkColumns === 'all' ? 'all' : asList(checkColumns).map(String);
  if (strategy === 'check' && checked.length === 0)
    invalid('The check strategy needs columns.', "Set check_cols to a list or 'all'.");
  const hardDeletes = String(
    config.hard_deletes ?? (config.invalidate_hard_deletes ? 'invalidate' : 'ignore'),
  );
  if (!['ignore', 'invalidate', 'new_record'].includes(hardDeletes)) {
    invalid(`hard_deletes cannot be ${hardDeletes}.`, 'Use ignore, invalidate or new_record.');
  }
  const now = `${literal(String(engine.query('SELECT now()::TIMESTAMP').rows[0]?.[0]))}::TIMESTAMP`;
  const renamed = isRecord(config.snapshot_meta_column_names) ? config.snapshot_meta_column_names : {};
  return {
    keys,
    now,
    hardDeletes,
    changedAt: updatedAt ? String(updatedAt) : now,
    checked: strategy === 'check' ? checked : undefined,
    open: config.dbt_valid_to_current ? String(config.dbt_valid_to_current) : 'NULL',
    meta: Object.fromEntries(
      META_COLUMNS.map((name) => [name, quoteName(String(renamed[name] ?? name))]),
    ) as Settings['meta'],
  };
}
