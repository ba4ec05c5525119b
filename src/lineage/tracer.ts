import type { Manifest, ManifestNode } from '../compiler/manifest.ts';
import type { Saved } from '../project/queries/types.ts';
import { modelOf } from '../semantic/model.ts';
import { SemanticTracer } from './cubes.ts';
import { traceTable, type Observed } from './models.ts';
import { traceDashboard, traceExposure, traceQuery, traceRollup, traceTest } from './readers.ts';
import { TracedTables } from './tables.ts';
import type { Lineage } from './types.ts';

/** Turns the nodes of one manifest, parents first, into fragments of the graph. It runs nothing. */
export class Tracer {
  private readonly tables: TracedTables;
  private readonly semantic: SemanticTracer;

  constructor(manifest: Manifest) {
    this.tables = new TracedTables(manifest);
    this.semantic = new SemanticTracer(modelOf(manifest), this.tables);
  }

  next(node: ManifestNode, observed: Observed): Lineage {
    return this.reuse(node.id, this.trace(node, observed));
  }

  /** Takes an earlier fragment that still holds, in the place of `next`. */
  reuse(id: string, fragment: Lineage): Lineage {
    this.tables.set(id, fragment.nodes);
    return fragment;
  }

  saved({ queries, dashboards }: Saved): Lineage[] {
    return [
      ...queries.map((query) => traceQuery(query, this.semantic)),
      ...dashboards.map((dashboard) => traceDashboard(dashboard, this.semantic)),
    ];
  }

  private trace(node: ManifestNode, observed: Observed): Lineage {
    switch (node.kind) {
      case 'cube':
        return this.semantic.cube(node.cube);
      case 'metric':
        return this.semantic.metric(node.metric, node.dependsOn);
      case 'rollup':
        return traceRollup(node, this.semantic);
      case 'test':
        return traceTest(node, observed, this.tables);
      case 'exposure':
        return traceExposure(node, this.tables);
      default:
        return traceTable(node, observed, this.tables);
    }
  }
}
