import type { LineageEdge, LineageNode } from '../../lineage/types.ts';
import type { NodeKind, NodeView } from '../../workspace/types.ts';
import { groupBy, type ProjectIndex } from '../state/project-index.ts';

/** More cards than this cannot be read on one screen, and are slow to lay out. */
export const MAX_CARDS = 80;

/** One node, or a group of them. */
export interface Card {
  id: string;
  name: string;
  kind: NodeKind;
  nodes: NodeView[];
  isGroup: boolean;
  parents: string[];
}

/** All that is drawn. */
export interface Picture {
  cards: Card[];
  /** What each card lists, by its id. */
  columns: ReadonlyMap<string, LineageNode[]>;
  /** The ids on the chosen path. Without one, nothing is dimmed. */
  lit: ReadonlySet<string> | undefined;
  /** A column's path. With one, the lines join columns instead of cards. */
  path: { nodes: LineageNode[]; edges: LineageEdge[] } | undefined;
}

interface Scene {
  cards: Card[];
  /** Nodes that belong in it and were left out, being the farthest. */
  omitted: number;
}

/** Tests are counted on the cards of what they test. */
export function isDrawn({ kind }: NodeView): boolean {
  return kind !== 'test';
}

/** The node that a node's or a column's id belongs to. Names may hold dots, so the longest match wins. */
export function ownerOf(id: string, index: ProjectIndex): NodeView | undefined {
  for (let end = id.length; end > 0; end = id.lastIndexOf('.', end - 1)) {
    const node = index.node(id.slice(0, end));
    if (node) return node;
  }
  return undefined;
}

/** These nodes with everything upstream and downstream of them, nearest first. */
export function relativesOf(starts: NodeView[], index: ProjectIndex): NodeView[] {
  const distances = new Map(starts.map((node) => [node, 0]));
  const parentsOf = ({ dependsOn }: NodeView) => dependsOn.flatMap((id) => index.node(id) ?? []);
  for (const next of [parentsOf, ({ id }: NodeView) => index.childrenOf(id)]) {
    const reached = new Map(starts.map((node) => [node, 0]));
    for (const [node, distance] of reached) {
      for (const other of next(node)) if (!reached.has(other)) reached.set(other, distance + 1);
    }
    for (const [node, distance] of reached) distances.set(node, distance);
  }
  return [...distances.keys()].filter(isDrawn).sort((a, b) => distances.get(a)! - distances.get(b)!);
}

/** A card for each of the first nodes. */
export function sceneOf(nodes: NodeView[]): Scene {
  // In a fixed order, so that the same nodes are always laid out alike.
  const shown = nodes.slice(0, MAX_CARDS).sort((a, b) => a.id.localeCompare(b.id));
  return { cards: cardsOf(shown.map((node) => [node.id, [node]])), omitted: nodes.length - shown.length };
}

/** The whole project: node by node where that fits, else folded by the finest grouping that does. */
export function overviewOf(nodes: NodeView[]): Scene {
  if (nodes.length <= MAX_CARDS) return sceneOf(nodes);
  const groupings = [Infinity, 3, 2, 0].map((depth) => groupBy(nodes, (node) => [groupOf(node, depth)]));
  const groups = groupings.find(({ size }) => size <= MAX_CARDS / 2) ?? groupings.at(-1)!;
  return { cards: cardsOf([...groups]), omitted: 0 };
}

/** Models go by folder. At full depth, a name's prefix counts too, as in `stg_`. */
function groupOf({ id, kind, name, location }: NodeView, depth: number): string {
  if (kind === 'source' && depth > 0) return `${id.split('.')[1]} sources`;
  if (kind !== 'model' || depth === 0) return kind === 'analysis' ? 'analyses' : `${kind}s`;
  const folders = location.file.split('/').slice(0, -1).slice(0, depth);
  const prefix = depth === Infinity ? /^[a-z]+\d*_/i.exec(name)?.[0] : undefined;
  return [...folders.slice(folders.length > 1 ? 1 : 0), ...(prefix ? [`${prefix}*`] : [])].join('/');
}

function cardsOf(groups: [string, NodeView[]][]): Card[] {
  const idOf = ([name, nodes]: [string, NodeView[]]) => (nodes.length > 1 ? `group:${name}` : nodes[0]!.id);
  const cardIds = new Map(groups.flatMap((group) => group[1].map(({ id }) => [id, idOf(group)])));
  return groups.map((group) => {
    const [name, nodes] = group;
    const id = idOf(group);
    const parents = new Set(
      nodes.flatMap(({ dependsOn }) => dependsOn.flatMap((it) => cardIds.get(it) ?? [])),
    );
    parents.delete(id);
    const isGroup = nodes.length > 1;
    return {
      id,
      name: isGroup ? name : nodes[0]!.name,
      kind: nodes[0]!.kind,
      nodes,
      isGroup,
      parents: [...parents],
    };
  });
}
