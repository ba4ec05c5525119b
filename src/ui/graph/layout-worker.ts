// Laying out 80 cards takes a tenth of a second or more, so it has a thread of its own.
import { Graph, layout } from '@dagrejs/dagre';
import { expose } from 'comlink';
import { RANK_GAP, SIZE, type Box, type Layout, type Outline, type Point } from './layout.ts';

const MARGIN = 24;

/** Places the cards in ranks from left to right. */
function layOut(outlines: Outline[]): Layout {
  const graph = new Graph();
  graph.setGraph({
    rankdir: 'LR',
    nodesep: 14,
    edgesep: 8,
    ranksep: RANK_GAP,
    marginx: MARGIN,
    marginy: MARGIN,
  });
  for (const { id, rows } of outlines) {
    graph.setNode(id, {
      width: SIZE.width,
      height: SIZE.head + (rows > 0 ? rows * SIZE.row + SIZE.foot : 0),
    });
  }
  for (const { id, parents } of outlines) for (const parent of parents) graph.setEdge(parent, id, {});
  layout(graph);

  const boxes = new Map<string, Box>();
  for (const { id } of outlines) {
    const { x, y, height } = graph.node(id);
    boxes.set(id, { x: x - SIZE.width / 2, y: y - height / 2, height });
  }
  const links = graph.edges().map((edge) => {
    // The points alternate between gaps and ranks, from one card's border to the other's.
    const points: Point[] = graph.edge(edge).points.slice(1, -1);
    return { from: edge.v, to: edge.w, via: points.filter((_, at) => at % 2 === 1) };
  });
  const { width = 0, height = 0 } = graph.graph();
  return { width, height, boxes, links };
}

export type LayOut = typeof layOut;

expose(layOut);
