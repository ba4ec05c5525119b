import type { Manifest, ManifestNode } from '../../compiler/manifest.ts';
import { LineageGraph } from '../../lineage/graph.ts';
import { Tracer } from '../../lineage/tracer.ts';
import type { Lineage } from '../../lineage/types.ts';
import { readSaved } from '../../project/queries/read.ts';
import { observe } from './observe.ts';
import { graphOf } from '../build/plan.ts';
import type { Session, Turn } from '../session.ts';

/** The longest that a build waits behind lineage, but for one node's work. */
const TURN_MILLISECONDS = 15;
/** These read definitions other than their parents', and are quick to trace again. */
const SEMANTIC = ['cube', 'metric', 'rollup'];

interface Traced {
  /** All that the fragment was made from. */
  basis: unknown[];
  fragment: Lineage;
}

/** Makes lineage graphs in short turns, tracing only the nodes that changed since the last. */
export class LineageGraphs {
  private readonly traced = new Map<string, Traced>();
  private whole: { manifest: Manifest; basis: unknown[]; graph: LineageGraph } | undefined;

  constructor(private readonly session: Session) {}

  async all(): Promise<LineageGraph> {
    const { manifest } = await this.session.compile();
    const basis = [
      this.session.files,
      ...[...manifest.nodes.keys()].map((id) => this.session.state.version(id)),
    ];
    if (this.whole?.manifest === manifest && isSame(this.whole.basis, basis)) return this.whole.graph;
    for (const id of this.traced.keys()) if (!manifest.nodes.has(id)) this.traced.delete(id);
    const tracer = new Tracer(manifest);
    const fragments = await this.trace([...manifest.nodes.values()], manifest, tracer);
    if (!fragments) return this.all();
    const graph = new LineageGraph([...fragments, ...tracer.saved(readSaved(this.session.files))]);
    this.whole = { manifest, basis, graph };
    return graph;
  }

  /** Only one table and its ancestors. */
  async above(id: string): Promise<LineageGraph> {
    const { manifest } = await this.session.compile();
    const ids = graphOf(manifest).withAncestors(new Set([id]));
    const nodes = [...manifest.nodes.values()].filter((node) => ids.has(node.id));
    const fragments = await this.trace(nodes, manifest, new Tracer(manifest));
    return fragments ? new LineageGraph(fragments) : this.above(id);
  }

  /** Undefined if the project was edited meanwhile. */
  private async trace(
    nodes: ManifestNode[],
    manifest: Manifest,
    tracer: Tracer,
  ): Promise<Lineage[] | undefined> {
    // A cube may read the SQL of any cube that it joins, so tables come first.
    const isSemantic = ({ kind }: ManifestNode) => SEMANTIC.includes(kind) || kind === 'exposure';
    const ordered = [...nodes.filter((node) => !isSemantic(node)), ...nodes.filter(isSemantic)];
    const fragments: Lineage[] = [];
    while (fragments.length < ordered.length) {
      const isCurrent = await this.session.turn((turn) => {
        if (turn.compilation.manifest !== manifest) return false;
        const stale = this.session.state.staleIds(manifest, turn.files);
        const deadline = performance.now() + TURN_MILLISECONDS;
        do {
          const node = ordered[fragments.length]!;
          fragments.push(this.fragmentOf(node, !stale.has(node.id), tracer, turn));
        } while (fragments.length < ordered.length && performance.now() < deadline);
        return true;
      });
      if (!isCurrent) return undefined;
      await this.session.breathe();
    }
    return fragments;
  }

  private fragmentOf(node: ManifestNode, isFresh: boolean, tracer: Tracer, turn: Turn): Lineage {
    const { state, generation } = this.session;
    const { id, fingerprint, description, dependsOn } = node;
    // A source or a task is taken as it stands, since there is no SQL to tell its columns from.
    const isBuilt =
      (isFresh && state.result(id)?.status !== 'error') || ['source', 'seed', 'task'].includes(node.kind);
    const docs = 'columns' in node ? JSON.stringify(node.columns) : '';
    const parents = dependsOn.map((parent) => this.traced.get(parent)?.fragment);
    const basis = [generation, fingerprint, description, docs, isBuilt, state.version(id), ...parents];
    const known = this.traced.get(id);
    if (known && !SEMANTIC.includes(node.kind) && isSame(known.basis, basis))
      return tracer.reuse(id, known.fragment);
    const fragment = tracer.next(node, observe(node, isBuilt, turn));
    this.traced.set(id, { basis, fragment });
    return fragment;
  }
}

function isSame(a: unknown[], b: unknown[]): boolean {
  return a.length === b.length && a.every((item, at) => item === b[at]);
}
