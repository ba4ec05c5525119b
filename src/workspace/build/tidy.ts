import type { ManifestNode } from '../../compiler/manifest.ts';
import { relationKey, type Relation } from '../../sql/quote.ts';
import type { Session, Turn } from '../session.ts';

/** Drops what the project no longer makes, and moves history after its models. Once for each compilation. */
export function tidy(session: Session, { catalog, compilation, history }: Turn): void {
  const { state } = session;
  if (state.tidiedFor === compilation) return;
  state.tidiedFor = compilation;
  for (const [id, relation] of state.relations) {
    const node = compilation.node(id);
    const now = node && derivedRelation(node);
    if (node?.error || now === relation || (now && relationKey(now) === relationKey(relation))) continue;
    if (!history.has(relation)) catalog.drop(relation);
    state.relations.delete(id);
    state.forget(id);
  }
  state.retain((id) => compilation.node(id) !== undefined);
  if (history.follow(compilation.manifest, catalog)) session.emit({ type: 'history' });
}

/** The table or view that running the node makes. */
export function derivedRelation(node: ManifestNode): Relation | undefined {
  if (node.kind === 'source' || node.kind === 'seed')
    return node.data.files.length > 0 ? node.relation : undefined;
  if (node.kind === 'model' || node.kind === 'snapshot')
    return node.materialized === 'ephemeral' ? undefined : node.relation;
  return node.kind === 'rollup' ? node.relation : undefined;
}
