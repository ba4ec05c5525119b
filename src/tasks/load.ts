import type { DataNode, ManifestNode } from '../compiler/manifest.ts';
import { error, QuernError, suggest } from '../diagnostics/index.ts';
import { loadTable } from '../ingest/load.ts';
import { relationSql } from '../sql/quote.ts';
import type { TaskContext, TaskOutcome } from './context.ts';
import { withHooks } from './run-sql.ts';

/** Loads a source or seed. If that fails, the table that was there stays. */
export async function loadData(node: DataNode, context: TaskContext): Promise<TaskOutcome> {
  const { engine, catalog, signal } = context;
  const { files, options, columnTypes, typing } = node.data;
  if (files.length === 0) return withoutFile(node, context);
  return withHooks(node, context, async () => {
    const target = catalog.beside(node.relation);
    const request = {
      files: files.map((path) => ({ path, content: context.files.get(path)! })),
      target,
      options,
      columnTypes,
      typing,
      signal,
      onProgress: context.progress,
    };
    const report = (await context.preloaded.take(request)) ?? (await loadTable(engine, request));
    catalog.move(target, node.relation);
    return { rowCount: report.rowCount, diagnostics: report.warnings, read: report.read };
  });
}

/** Another node, or a hook, may have made the table. If not, that matters only when something reads it. */
function withoutFile(node: DataNode, { catalog, compilation }: TaskContext): TaskOutcome {
  if (node.dependsOn.length > 0 || catalog.kindOf(node.relation)) return {};
  const { nodes, project } = compilation.manifest;
  const { expected } = node.data;
  const close = suggest(expected.split(' or ').at(-1)!, project.dataFiles);
  const problem = error(
    'missing-data',
    `There is no data file for ${nodes.has(node.id) ? relationSql(node.relation) : node.name}.`,
    close ? `Add ${expected}. Did you mean ${close}?` : `Add ${expected}, or name the file with "file:".`,
    node.location,
  );
  // A template that looks at the database may be asking whether the table is there, and do without it.
  const needsIt = (reader: ManifestNode) =>
    reader.dependsOn.includes(node.id) && !('sql' in reader && reader.sql?.dynamic);
  const isRead = !nodes.has(node.id) || [...nodes.values()].some(needsIt);
  if (isRead) throw new QuernError(problem);
  return {
    status: 'skipped',
    message: 'It has no data file.',
    diagnostics: [{ ...problem, severity: 'warning' }],
  };
}
