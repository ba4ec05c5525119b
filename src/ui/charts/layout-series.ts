import { plural } from '../../diagnostics/index.ts';
import type { ResultColumn, Row } from '../../semantic/types.ts';
import { categoryPositions, numberPositions, timePositions, type Positions } from './positions.ts';
import { colourAt, shareAxes, splitSeries } from './series.ts';
import { distinctCount, type Shape } from './shape.ts';
import type { Figure, Mark, Panel, Series, Span } from './types.ts';
import { formatValue, labelOf, toNumber } from './values.ts';

const MOST_BARS = 60;
/** The share of a step that its bars fill. */
const BAR_WIDTH = 0.78;

type Kind = 'line' | 'area' | 'columns' | 'rows';

/** The values of one series, by position. */
interface Track {
  series: Series;
  measure: ResultColumn;
  rows: Map<number, Row[]>;
}

/** Lines, areas and bars: one dimension runs along an axis, and the others become series. */
export function layOutSeries(shape: Shape, chart: 'line' | 'area' | 'bar'): Figure {
  const { along, positions, kind } = chooseAxis(shape, chart);
  const rows = shape.rows.filter((row) => positions.of(row) !== undefined);
  const notes = rows.length < shape.rows.length ? [unplacedNote(shape, along, kind, rows)] : [];
  const by = shape.dimensions.filter((column) => column !== along);

  function track(series: Series, measure: ResultColumn, itsRows: Row[]): Track {
    const grouped = new Map<number, Row[]>();
    for (const row of itsRows) {
      const at = positions.of(row)!;
      if (grouped.has(at)) grouped.get(at)!.push(row);
      else grouped.set(at, [row]);
    }
    return { series, measure, rows: grouped };
  }

  function panel(measures: ResultColumn[], tracks: Track[], stacked: boolean): Panel {
    const places = [...new Set(rows.map((row) => positions.of(row)!))].sort((a, b) => a - b);
    const marks = places.flatMap((at) => marksAt(at, tracks, { kind, stacked, positions, along, shape }));
    const margin = kind === 'line' || kind === 'area' ? 0 : positions.step / 2;
    const domain: Span = [(places[0] ?? 0) - margin, (places.at(-1) ?? 0) + margin];
    const [placeAxis, valueAxis] = [{ ...positions.axis, domain }, { format: measures[0]!.format }];
    const title = measures.map((measure) => measure.title).join(', ');
    if (kind !== 'rows') return { kind, title, stacked, marks, x: placeAxis, y: valueAxis };
    const lines = places.length * (stacked ? 1 : Math.max(1, tracks.length * 0.7));
    const turned = marks.map((mark) => ({ ...mark, x: mark.y, y: mark.x }));
    return { kind, title, stacked, lines, marks: turned, x: valueAxis, y: placeAxis };
  }

  if (by.length === 0) {
    const legend: Series[] = [];
    const panels = shareAxes(rows, shape.numbers).map((measures) => {
      const tracks = measures.flatMap((measure) => {
        const colour = colourAt(shape.numbers.indexOf(measure));
        const earlier = shape.comparisonsOf(measure).filter(({ key }) => key.endsWith('.prior'));
        return [measure, ...earlier].map((column) =>
          track({ label: column.title, colour, prior: column !== measure }, column, rows),
        );
      });
      legend.push(...tracks.map(({ series }) => series));
      return panel(measures, tracks, false);
    });
    return { panels, notes, legend: legend.length > panels.length ? legend : [] };
  }

  const split = splitSeries(rows, by, shape.numbers[0]);
  const rest = shape.numbers.every(({ additive }) => additive) ? split.rest : undefined;
  const legend = rest ? [...split.series, rest] : split.series;
  if (split.rest && !rest) notes.push(`Showing the ${legend.length} largest of ${split.total} series.`);
  const seriesAt = rows.map((row) => split.of(row) ?? rest);
  const rowsOf = legend.map((series) => rows.filter((_, index) => seriesAt[index] === series));
  // With one bar at each place, colour only tells the bars' kinds, and they need no room beside each other.
  const alone = kind !== 'line' && kind !== 'area' && distinctCount(rows, [along]) === rows.length;
  const panels = shape.numbers.map((measure) => {
    const tracks = legend.map((series, index) => track(series, measure, rowsOf[index]!));
    return panel([measure], tracks, alone || (kind !== 'line' && measure.additive === true));
  });
  return { panels, notes, legend };
}

function chooseAxis({ rows, time, dimensions }: Shape, chart: 'line' | 'area' | 'bar') {
  const upright: Kind = chart === 'bar' ? 'columns' : chart;
  if (time) return { along: time, positions: timePositions(rows, time), kind: upright };
  if (chart !== 'bar') {
    const along = dimensions.find(({ type }) => type === 'number')!;
    return { along, positions: numberPositions(rows, along), kind: upright };
  }
  const along = dimensions.toSorted((a, b) => distinctCount(rows, [b]) - distinctCount(rows, [a]))[0]!;
  return { along, positions: categoryPositions(rows, along, MOST_BARS), kind: 'rows' as const };
}

function unplacedNote({ rows }: Shape, along: ResultColumn, kind: Kind, placed: Row[]): string {
  if (kind === 'rows')
    return `Showing the first ${MOST_BARS} of ${plural(distinctCount(rows, [along]), 'bar')}.`;
  return `Not drawn: ${plural(rows.length - placed.length, 'row')} with no value for ${along.title}.`;
}

interface Arrangement {
  kind: Kind;
  stacked: boolean;
  positions: Positions;
  along: ResultColumn;
  shape: Shape;
}

function marksAt(
  at: number,
  tracks: Track[],
  { kind, stacked, positions, along, shape }: Arrangement,
): Mark[] {
  const width = kind === 'columns' || kind === 'rows' ? positions.step * BAR_WIDTH : 0;
  // Gains pile up from zero, and losses down from it.
  const piles = { up: 0, down: 0 };
  const marks = tracks.flatMap(({ series, measure, rows: byPlace }, index): Mark[] => {
    const rows = byPlace.get(at) ?? [];
    const values = rows.flatMap((row) => toNumber(row[measure.key]) ?? []);
    const filler = values.length === 0;
    if (filler && (width > 0 || (rows.length === 0 && !stacked))) return [];

    const value = filler && !stacked ? NaN : values.reduce((sum, each) => sum + each, 0);
    const pile = value < 0 ? 'down' : 'up';
    const base = stacked ? piles[pile] : 0;
    if (stacked) piles[pile] += value;
    const [slot, slots] = stacked ? [0, 1] : [index, tracks.length];
    const edge = (count: number) => at - width / 2 + (width * count) / slots;
    const x: Span = [edge(slot), edge(slot + 1)];
    const y: Span = [kind === 'line' ? value : base, base + value];
    if (filler) return [{ x, y, series, filler, label: '', text: '', details: [] }];

    const row = rows[0]!;
    const cell = rows.length === 1 ? { row, column: measure } : undefined;
    const details = (cell ? shape.comparisonsOf(measure) : [])
      .filter((column) => !tracks.some((other) => other.measure === column))
      .map((column) => ({ label: column.title, text: formatValue(row[column.key], column) }));
    const text = formatValue(cell ? row[measure.key] : value, measure);
    return [{ x, y, series, cell, details, text, label: labelOf(row, [along]) }];
  });
  if (stacked && marks.length > 1) {
    const total = { label: 'Together', text: formatValue(piles.up + piles.down, tracks[0]!.measure) };
    for (const { details } of marks) details.unshift(total);
  }
  return marks;
}
