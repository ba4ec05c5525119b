import type { ManifestNode, ModelNode, TestNode } from '../../compiler/manifest.ts';
import { fail, QuernError } from '../../diagnostics/index.ts';
import type { Observed } from '../../lineage/models.ts';
import { relationSql } from '../../sql/quote.ts';
import { splitStatements } from '../../sql/tokens.ts';
import { holdsHistory } from '../history/tables.ts';
import type { Turn } from '../session.ts';

const ONLY_READS = /^[(\s]*(select|with|from|describe|show|values)\b/i;
const READS_CATALOG = /^\s*(describe|show)\b|\binformation_schema\b|\bduckdb_\w+\(/i;

/** Asks the engine what lineage needs to know of a node. It changes nothing. */
export function observe(node: ManifestNode, isBuilt: boolean, turn: Turn): Observed {
  const lookups: string[] = [];
  const queries = attempt(() => queriesOf(node, turn, lookups)) ?? [];
  if (node.kind === 'test' || !('columns' in node) || !node.relation) return { queries, lookups };
  const { relation } = node;
  const isStored = (isBuilt || holdsHistory(node)) && turn.catalog.kindOf(relation) !== undefined;
  const [query] = queries;
  const columns = attempt(() => {
    if (isStored) return turn.catalog.columnsOf(relation);
    return query !== undefined && isBuilt ? turn.engine.describe(query) : undefined;
  });
  return { columns, queries, lookups };
}

function queriesOf(node: ManifestNode, turn: Turn, lookups: string[]): string[] {
  if (node.kind === 'source') {
    const writer = turn.compilation.node(node.dependsOn[0] ?? '');
    return writer?.kind === 'task' ? [`FROM ${relationSql(node.relation)}`] : [];
  }
  if (!('sql' in node) || !node.sql) return [];
  if (node.kind === 'task') return [node.sql.text];
  const first = node.sql.dynamic ? render(node, turn, lookups, false) : node.sql.text;
  const hasTable =
    node.kind === 'model' && node.materialized === 'incremental' && turn.catalog.kindOf(node.relation);
  return hasTable ? [first, render(node, turn, lookups, true)] : [first];
}

/** Renders a template as a run would, but lets it only read. */
function render(
  node: ModelNode | TestNode,
  { engine, compilation }: Turn,
  lookups: string[],
  isIncremental: boolean,
) {
  const query = (sql: string) => {
    const statements = splitStatements(sql);
    const text = statements[0]?.text ?? '';
    if (statements.length !== 1 || !ONLY_READS.test(text) || /\b(insert|update|delete|merge)\s/i.test(text)) {
      fail('not-a-query', 'The template changes the database.', 'Lineage leaves it unknown.');
    }
    if (!READS_CATALOG.test(text)) lookups.push(text);
    return engine.query(text);
  };
  return compilation.renderAgain(node, { query, isIncremental }).text;
}

/** A node that does not bind or render is reported by the build. Here it is only unknown. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof QuernError) return undefined;
    throw thrown;
  }
}
