/** In pixels at a zoom of 1. The cards' styles take them from here. */
export const SIZE = { width: 184, head: 48, row: 22, foot: 6 };
export const RANK_GAP = 52;

export interface Point {
  x: number;
  y: number;
}

export interface Outline {
  id: string;
  parents: string[];
  /** How many columns it lists. */
  rows: number;
}

export interface Box extends Point {
  height: number;
}

interface Link {
  from: string;
  to: string;
  /** Where it passes between the cards of the ranks in between. */
  via: Point[];
}

export interface Layout {
  width: number;
  height: number;
  boxes: Map<string, Box>;
  links: Link[];
}

/** The height at which a line meets a card: at one of its rows, or else at its head. */
export function anchorOf({ y }: Box, row = -1): number {
  return y + (row < 0 ? SIZE.head / 2 : SIZE.head + (row + 0.5) * SIZE.row);
}

/** An SVG path that runs level past each rank and bends only in the gaps, so it crosses no card. */
export function pathOf(start: Point, via: Point[], end: Point): string {
  let last = start;
  const bend = (to: Point) => {
    const reach = Math.max(RANK_GAP / 2, Math.abs(to.x - last.x) / 2);
    return `C${last.x + reach},${last.y} ${to.x - reach},${to.y} ${to.x},${to.y}`;
  };
  const parts = [`M${start.x},${start.y}`];
  for (const { x, y } of end.x > start.x ? via : []) {
    parts.push(bend({ x: x - SIZE.width / 2, y }), `h${SIZE.width}`);
    last = { x: x + SIZE.width / 2, y };
  }
  return [...parts, bend(end)].join(' ');
}
