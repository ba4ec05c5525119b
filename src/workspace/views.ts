import { distinct, type Compilation } from '../compiler/compilation.ts';
import type { ManifestNode } from '../compiler/manifest.ts';
import { fail, type Diagnostic } from '../diagnostics/index.ts';
import type { Session, Turn } from './session.ts';
import type { NodeDetail, NodeResult, NodeView, ProjectView, ViewUpdate } from './types.ts';

/** The project as the page shows it. A node's view is the same object for as long as nothing in it changes. */
export class Views {
  private readonly byNode = new WeakMap<ManifestNode, NodeView>();
  private sent: { token: string; positions: Map<NodeView, number> } | undefined;

  constructor(private readonly session: Session) {}

  whole({ manifest, linker }: Compilation, more: Diagnostic[]): ProjectView {
    const { state, files, history } = this.session;
    const stale = state.staleIds(manifest, files);
    const nodes = [...manifest.nodes.values()].map((node) =>
      this.viewOf(node, state.result(node.id), stale.has(node.id) || state.isHeld(node.id)),
    );
    const ran = nodes.flatMap(({ id, result }) => (stale.has(id) ? [] : (result?.diagnostics ?? [])));
    return {
      name: manifest.project.name,
      format: manifest.project.format,
      nodes,
      vars: manifest.project.vars,
      macros: linker.renderer.macros,
      diagnostics: distinct([...manifest.diagnostics, ...more, ...ran]),
      orphans: history.orphans(manifest),
    };
  }

  /** Copying every node to the page would cost more than the rest of an edit. */
  update(view: ProjectView, since: string | undefined): ViewUpdate {
    const known = this.sent?.token === since ? this.sent?.positions : undefined;
    // Random, since the page outlives this worker.
    const token = String(Math.random());
    this.sent = { token, positions: new Map(view.nodes.map((node, index) => [node, index])) };
    return { ...view, token, nodes: view.nodes.map((node) => known?.get(node) ?? node) };
  }

  private viewOf(node: ManifestNode, result: NodeResult | undefined, stale: boolean): NodeView {
    const known = this.byNode.get(node);
    if (known && known.result === result && known.stale === stale) return known;
    const { id, kind, name, location, description, meta, tags, dependsOn } = node;
    const view: NodeView = {
      ...{ id, kind, name, location, description, meta, tags, dependsOn, result, stale },
      relation: 'relation' in node ? node.relation : undefined,
      materialized: 'materialized' in node ? node.materialized : undefined,
      test:
        node.kind === 'test' ? { type: node.type, subject: node.subject, column: node.column } : undefined,
      unresolved: node.kind === 'task' && node.unresolved,
    };
    this.byNode.set(node, view);
    return view;
  }
}

export function describeNode(turn: Turn, id: string): NodeDetail {
  const node = turn.compilation.node(id);
  if (!node) return fail('unknown-node', `There is no ${id}.`, 'Check that its file compiles.');
  const compiledSql = 'sql' in node ? node.sql?.text : undefined;
  const docs = 'columns' in node ? node.columns : [];
  const built = builtColumns(node, turn);
  const documented = (name: string) => docs.find((doc) => doc.name.toLowerCase() === name.toLowerCase());
  return {
    compiledSql,
    columns: built?.map((column) => ({ ...documented(column.name), ...column })) ?? docs,
  };
}

function builtColumns(node: ManifestNode, { engine, catalog }: Turn) {
  try {
    if (node.kind === 'model' && node.materialized === 'ephemeral')
      return node.sql && engine.describe(node.sql.text);
    return 'relation' in node && node.relation ? catalog.columnsOf(node.relation) : undefined;
  } catch {
    // It has not been built, or something that it reads has gone.
    return undefined;
  }
}
