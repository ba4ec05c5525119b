import type { ColumnDoc, Freshness, Project } from '../../project/types.ts';
import { literal, relationSql } from '../../sql/quote.ts';
import { columnSql, withColumn } from './builtin.ts';
import { fingerprint } from '../fingerprint.ts';
import type { DataNode, ManifestNode, ModelNode, TestNode } from '../manifest.ts';

/** Tests that follow from other declarations: a column's `data_type` and a source's `freshness`. */
export function impliedTests(node: ManifestNode, { conventions }: Project): TestNode[] {
  if (node.kind === 'source') return node.freshness ? [freshnessTest(node, node.freshness)] : [];
  const hasTable = (node.kind === 'model' || node.kind === 'snapshot') && node.materialized !== 'ephemeral';
  if (!hasTable || !conventions.checkColumnTypes) return [];
  return node.columns.flatMap((column) => (column.dataType ? typeTest(node, column, column.dataType) : []));
}

/** A type without a size, such as DECIMAL, matches every size. Synonyms match, since the engine resolves them. */
function typeTest(node: ModelNode, column: ColumnDoc, type: string): TestNode {
  const spelled = (expression: string) =>
    type.includes('(') ? expression : `regexp_replace(${expression}, '^DECIMAL\\(.*?\\)', 'DECIMAL')`;
  const name = columnSql(column.name);
  const table = withColumn(relationSql(node.relation), name);
  const sql = `select ${literal(column.name)} as column_name, expected, actual
from (select typeof(null::${type}) as expected, typeof((select ${name} from ${table} limit 0)) as actual)
where ${spelled('expected')} <> ${spelled('actual')}`;
  return Object.assign(testOn(node, 'column_type', `${node.name}_${column.name}`, sql), {
    column: column.name,
    location: column.location,
    arguments: { type },
    probe: { value: 'actual' },
  });
}

function freshnessTest(node: DataNode, freshness: Freshness): TestNode {
  const { loadedAtField, filter, warnAfterSeconds = Infinity, errorAfterSeconds = Infinity } = freshness;
  // A table with no rows has no newest one, and counts as too old.
  const sql = `select newest, age_seconds, age_seconds is null or age_seconds > ${literal(errorAfterSeconds)} as is_error
from (
  select max(${columnSql(loadedAtField)})::timestamp as newest, epoch(now()::timestamp) - epoch(newest) as age_seconds
  from ${relationSql(node.relation)}${filter ? ` where ${filter}` : ''}
)
where age_seconds is null or age_seconds > ${literal(Math.min(warnAfterSeconds, errorAfterSeconds))}`;
  const test = testOn(node, 'freshness', node.id.split('.').slice(1).join('_'), sql);
  const thresholds = {
    fail_calc: 'coalesce(max(1 + is_error::int), 0)',
    warn_if: '>= 1',
    error_if: errorAfterSeconds < Infinity ? '>= 2' : '< 0',
  };
  return {
    ...test,
    config: { ...thresholds, on_request: freshness.onRequest ?? false },
    probe: { value: 'newest' },
  };
}

function testOn(node: ModelNode | DataNode, type: string, suffix: string, text: string): TestNode {
  const name = `${type}_${suffix}`;
  const dependsOn = [node.id];
  return {
    id: `test.${name}`,
    kind: 'test',
    name,
    type,
    subject: node.id,
    packageName: node.packageName,
    location: node.location,
    tags: [],
    arguments: {},
    config: {},
    dependsOn,
    fingerprint: fingerprint(text),
    sql: { text, map: { sources: [], spans: [] }, dependsOn, dynamic: false },
  };
}
