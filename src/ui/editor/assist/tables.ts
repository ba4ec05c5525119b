import type { NodeView } from '../../../workspace/types.ts';
import { SQL_KEYWORDS } from '../sql-words.ts';
import { isRefTarget, nodeFor, writtenReferences } from '../references.ts';
import type { Knowledge, KnownColumn } from './knowledge.ts';

interface TableInUse {
  node: NodeView;
  /** What may stand before a dot to mean it, in lower case. */
  names: string[];
}

type ColumnInUse = KnownColumn & { table: NodeView };

const ALIAS = /^\s*(?:-?\}\})?\s+(?:as\s+)?([a-z_]\w*)/i;

/** The tables that a text reads, by `ref()`, `source()` or bare name. */
export function tablesInUse(text: string, nodes: NodeView[]): TableInUse[] {
  const bare = [...text.matchAll(/\b(?:from|join)\s+(?:\w+\.)*(\w+)/gi)].map(
    ({ 0: whole, 1: name, index }) => ({
      node:
        nodes.find((node) => node.name === name && isRefTarget(node)) ??
        nodes.find((node) => node.relation?.name === name),
      end: index + whole.length,
    }),
  );
  const called = writtenReferences(text).map((reference) => ({
    node: nodeFor(nodes, reference),
    end: reference.end,
  }));
  return [...called, ...bare].flatMap(({ node, end }) => {
    const alias = ALIAS.exec(text.slice(end, end + 100))?.[1]?.toLowerCase();
    const names = [
      node?.name.toLowerCase() ?? '',
      ...(alias && !SQL_KEYWORDS.includes(alias) ? [alias] : []),
    ];
    return node ? [{ node, names }] : [];
  });
}

/** The columns of the table that `qualifier` names. Without one, or for a CTE's, those of all the tables. */
export async function columnsInUse(
  tables: TableInUse[],
  qualifier: string | undefined,
  knowledge: Knowledge,
): Promise<ColumnInUse[]> {
  const named = tables.filter(({ names }) => names.includes(qualifier?.toLowerCase() ?? ''));
  const nodes = [...new Set((named.length > 0 ? named : tables).map(({ node }) => node))];
  const lists = await Promise.all(
    nodes.map(async (table) => (await knowledge.columnsOf(table)).map((column) => ({ ...column, table }))),
  );
  return lists.flat();
}
