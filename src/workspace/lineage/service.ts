import { impactSections, type ImpactSection } from '../../lineage/sections.ts';
import type { ImpactReport, Lineage, LineageNode, TraceOptions } from '../../lineage/types.ts';
import type { LineageGraphs } from './graphs.ts';
import type { Session } from '../session.ts';
import type { NodeDetail } from '../types.ts';

/** All that the graph shows of one column, member or node. */
export interface Trace {
  subject: LineageNode;
  lineage: Lineage;
  impact: Lineage;
  /** What a change would reach, filters always included. */
  reached: ImpactSection[];
  warnings: string[];
}

/** Column lineage of the project as it is built. It builds nothing, and its code loads at first use. */
export class LineageService {
  private graphs: Promise<LineageGraphs> | undefined;

  constructor(private readonly session: Session) {}

  /** What a column, member or metric is made from. The first node is the one asked for. */
  async upstream(id: string, options: TraceOptions = {}): Promise<Lineage> {
    const graph = await this.graph();
    return graph.upstream(graph.find(id), options);
  }

  /** What a change to it would reach. The first node is the one asked for. */
  async impact(id: string, options: TraceOptions = {}): Promise<ImpactReport> {
    const graph = await this.graph();
    return graph.impact(graph.find(id), options);
  }

  async everything(options: TraceOptions = {}): Promise<Lineage> {
    return (await this.graph()).everything(options);
  }

  async trace(id: string, options: TraceOptions = {}): Promise<Trace> {
    const graph = await this.graph();
    const subject = graph.find(id);
    const widest = graph.impact(subject, { filters: true });
    const [lineage, impact] =
      subject.kind === 'table'
        ? [NOTHING, NOTHING]
        : [graph.upstream(subject, options), options.filters ? widest : graph.impact(subject, options)];
    return {
      subject,
      lineage,
      impact,
      reached: impactSections(widest, subject.id),
      warnings: widest.warnings,
    };
  }

  /** The columns or members of these nodes. */
  async columns(owners: string[]): Promise<LineageNode[]> {
    const graph = await this.graph();
    return owners.flatMap((owner) => graph.partsOf(owner).filter(({ id }) => id !== owner));
  }

  /** Fills in the descriptions that a model's columns inherit. Nothing is traced unless there may be some. */
  async withInherited(id: string, detail: NodeDetail): Promise<NodeDetail> {
    const { nodes } = (await this.session.compile()).manifest;
    const ancestors = new Set(nodes.get(id)?.dependsOn);
    for (const ancestor of ancestors)
      nodes.get(ancestor)?.dependsOn.forEach((parent) => ancestors.add(parent));
    const hasDescriptions = [...ancestors].some((ancestor) => {
      const node = nodes.get(ancestor);
      return node && 'columns' in node && node.columns.some(({ description }) => description);
    });
    if (!hasDescriptions || detail.columns.every(({ description }) => description)) return detail;
    const traced = (await (await this.load()).above(id)).partsOf(id);
    const inherited = new Map(traced.flatMap((node) => (node.inheritedFrom ? [[node.name, node]] : [])));
    const columns = detail.columns.map((column) => {
      const { description, inheritedFrom } = inherited.get(column.name) ?? {};
      return inheritedFrom ? { ...column, description, inheritedFrom } : column;
    });
    return { ...detail, columns };
  }

  private async graph() {
    return (await this.load()).all();
  }

  private load(): Promise<LineageGraphs> {
    this.graphs ??= import('./graphs.ts').then(({ LineageGraphs }) => new LineageGraphs(this.session));
    return this.graphs;
  }
}

const NOTHING: Lineage = { nodes: [], edges: [] };
