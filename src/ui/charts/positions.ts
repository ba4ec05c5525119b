import type { Value } from '../../engine/types.ts';
import type { ResultColumn, Row } from '../../semantic/types.ts';
import { bucketTick, MILLISECONDS_IN, MONTHS_IN, parseTime } from './time.ts';
import type { Axis } from './types.ts';
import { keyOf, labelOf, toNumber } from './values.ts';

/** Where rows stand along a chart's dimension axis. */
export interface Positions {
  /** Undefined for a row that has no place, such as one with no date. */
  of(row: Row): number | undefined;
  /** The distance between neighbours. */
  step: number;
  axis: Axis;
}

const TICK_PIXELS = 52;
const MONTH_STRIDES = [1, 2, 3, 6, 12, 24, 60, 120, 600, 6000];

/** Time keeps its gaps. Months are counted, so that each is as wide as the next. */
export function timePositions(rows: Row[], { key, grain }: ResultColumn): Positions {
  const months = grain && MONTHS_IN[grain];
  const place = (date: Date) => (months ? date.getUTCFullYear() * 12 + date.getUTCMonth() : date.getTime());
  const places = new Map<Value | undefined, number>();
  for (const value of new Set(rows.map((row) => row[key]))) {
    const date = parseTime(value);
    if (date) places.set(value, place(date));
  }
  const sorted = [...new Set(places.values())].sort((a, b) => a - b);
  const step = months ?? (grain && MILLISECONDS_IN[grain]) ?? smallestGap(sorted);
  const [first = 0, last = 0] = [sorted[0], sorted.at(-1)];

  function ticks(pixels: number) {
    const needed = ((last - first + step) * TICK_PIXELS) / Math.max(pixels, TICK_PIXELS);
    const stride = months ? MONTH_STRIDES.find((size) => size >= needed && size % months === 0) : step;
    if (!grain || !stride || stride < needed) return undefined;
    // Strides start in January where the buckets allow it.
    const start = months && first % months === 0 ? Math.ceil(first / stride) * stride : first;
    const labels = new Map<number, string>();
    let shownContext = '';
    for (let at = start > last ? first : start; at <= last; at += stride) {
      const date = new Date(months ? 0 : at);
      if (months) date.setUTCFullYear(0, at);
      const [name, context] = bucketTick(date, grain);
      labels.set(at, context === shownContext ? name : `${name}\n${context}`);
      shownContext = context;
    }
    return labels;
  }

  return { of: (row) => places.get(row[key]), step, axis: { temporal: !months, ticks } };
}

export function numberPositions(rows: Row[], { key, title, format }: ResultColumn): Positions {
  const of = (row: Row) => toNumber(row[key]);
  const sorted = [...new Set(rows.flatMap((row) => of(row) ?? []))].sort((a, b) => a - b);
  return { of, step: smallestGap(sorted), axis: { label: title, format } };
}

/** One place for each of the first `limit` values, in the order of the rows. */
export function categoryPositions(rows: Row[], column: ResultColumn, limit: number): Positions {
  const places = new Map<string, number>();
  const labels = new Map<number, string>();
  for (const row of rows) {
    const key = keyOf(row, [column]);
    if (places.has(key) || places.size === limit) continue;
    labels.set(places.size, labelOf(row, [column]));
    places.set(key, places.size);
  }
  return { of: (row) => places.get(keyOf(row, [column])), step: 1, axis: { ticks: () => labels } };
}

function smallestGap(sorted: number[]): number {
  const gap = sorted.slice(1).reduce((least, at, index) => Math.min(least, at - sorted[index]!), Infinity);
  return Number.isFinite(gap) ? gap : 1;
}
