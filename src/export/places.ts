import type { DataNode, Manifest } from '../compiler/manifest.ts';
import { relationKey } from '../sql/quote.ts';
import type { DialectName } from './types.ts';

/** The source and table that a source node has in the export. A file that SQL names becomes one. */
export function sourceNames({ id, relation }: DataNode): [source: string, table: string] {
  const [, source = '', ...table] = id.split('.');
  const isFile = relation.database === 'memory' && relation.schema.startsWith('file_');
  return [source, isFile ? relation.name.replace(/\W+/g, '_').toLowerCase() : table.join('.')];
}

export function isFilledByTask({ dependsOn }: DataNode): boolean {
  return dependsOn.some((id) => id.startsWith('task.'));
}

/**
 * Where a source's rows are, once the exported project is built. DuckDB loads them in place. Elsewhere
 * they are a seed in the target's schema, since where dbt puts other schemas is up to the project.
 */
export function sourcePlace(
  node: DataNode,
  manifest: Manifest,
  dialect: DialectName,
): [schema: string, name: string] {
  if (dialect === 'duckdb' || !(node.data.files.length > 0 || isFilledByTask(node)))
    return [node.relation.schema, node.relation.name];
  return [manifest.project.target.schema, sourceNames(node).join('_').replace(/\W+/g, '_').toLowerCase()];
}

/** The two-part name of every table in the export, by its key in Quern. The profile chooses the database. */
export function placesOf(manifest: Manifest, dialect: DialectName): Map<string, string[]> {
  const places = new Map<string, string[]>();
  for (const node of manifest.nodes.values()) {
    if (node.kind === 'source') places.set(relationKey(node.relation), sourcePlace(node, manifest, dialect));
    else if ('relation' in node && node.relation)
      places.set(relationKey(node.relation), [node.relation.schema, node.relation.name]);
  }
  return places;
}
