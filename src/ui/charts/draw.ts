import * as Plot from '@observablehq/plot';
import { svgElement } from './svg.ts';
import type { Axis, Mark, Panel, Series } from './types.ts';
import { formatTick } from './values.ts';

export interface Canvas {
  width: number;
  height: number;
  fontSize: number;
  basemap?: typeof import('./basemap.ts');
}

/** A mark's box in pixels. */
export interface Spot {
  mark: Mark;
  left: number;
  right: number;
  top: number;
  bottom: number;
}

export interface Drawing {
  svg: Element;
  spots: Spot[];
}

const MOST_LABELS = 30;
const MOST_DOTS = 32;
/** The width of an average character, in ems. */
const CHARACTER = 0.58;

const colour = (mark: Mark) => mark.series.colour;
const end = { x: (mark: Mark) => mark.x[1], y: (mark: Mark) => mark.y[1] };
const box = { x1: (mark: Mark) => mark.x[0], x2: end.x, y1: (mark: Mark) => mark.y[0], y2: end.y };

export function draw(panel: Panel, canvas: Canvas): Drawing {
  const optionsFor = panel.kind === 'map' ? mapOptions : axesOptions;
  const options = optionsFor(panel, canvas);
  const points = panel.kind === 'map' || panel.kind === 'scatter';
  if (!points || panel.marks.length > MOST_LABELS) return render(panel, canvas, options);
  // Which labels collide is known only once the points have been placed.
  const { spots } = render(panel, canvas, optionsFor(panel, { ...canvas, basemap: undefined }));
  const labels = pointLabels(spots, canvas, largestRadius(panel, canvas));
  return render(panel, canvas, { ...options, marks: [options.marks, labels] });
}

function render(panel: Panel, { width, height, fontSize }: Canvas, options: Plot.PlotOptions): Drawing {
  const style = {
    fontSize: `${fontSize}px`,
    fontFamily: 'inherit',
    color: 'var(--text-muted)',
    overflow: 'visible',
  };
  const svg = Plot.plot({ width, height, style, color: { type: 'identity' }, ...options });
  const [projection, x, y] = [svg.scale('projection'), svg.scale('x'), svg.scale('y')];
  const toPixels = (at: [number, number]): number[] =>
    projection ? (projection.apply(at) ?? []) : [x?.apply(at[0]), y?.apply(at[1])];
  const spots = panel.marks
    .filter(({ filler }) => !filler)
    .map((mark) => {
      const [x1 = 0, y1 = 0] = toPixels([mark.x[0], mark.y[0]]);
      const [x2 = 0, y2 = 0] = toPixels([mark.x[1], mark.y[1]]);
      return {
        mark,
        left: Math.min(x1, x2),
        right: Math.max(x1, x2),
        top: Math.min(y1, y2),
        bottom: Math.max(y1, y2),
      };
    });
  return { svg, spots };
}

function axesOptions(panel: Panel, canvas: Canvas): Plot.PlotOptions {
  const { width, height, fontSize: em } = canvas;
  const scatter = panel.kind === 'scatter';
  const rows = panel.kind === 'rows';
  const names = rows ? [...panel.y.ticks!(height)!.values()] : [];
  const marginLeft = rows ? Math.min(width * 0.4, textWidth(names, em) + em) : em * 4.4;
  const labelled = rows && panel.marks.length > 0 && (!panel.stacked || panel.marks.length === names.length);
  const marginRight = labelled
    ? textWidth(
        panel.marks.map(({ text }) => text),
        em,
      ) + em
    : em * 1.6;
  const grid = { stroke: 'var(--border)', strokeOpacity: 1 };
  const xTicks = ticksOf(panel.x, width - marginLeft - marginRight, em * 7, panel.marks.map(end.x));
  const yTicks = ticksOf(panel.y, height, em * 4.5, panel.marks.map(end.y));
  return {
    marginLeft,
    marginRight,
    marginTop: scatter ? em * 2.2 : em * 0.8,
    marginBottom: labelled ? 2 : em * (rows ? 2 : 3.2),
    x: {
      type: panel.x.temporal ? 'utc' : 'linear',
      axis: null,
      domain: panel.x.domain,
      nice: scatter,
      inset: scatter ? em : 0,
    },
    y: { domain: panel.y.domain, reverse: rows, nice: !rows, inset: scatter ? em : 0 },
    r: { range: [0, largestRadius(panel, canvas)] },
    marks: [
      rows ? null : Plot.gridY({ ...grid, ticks: yTicks.ticks }),
      scatter || (rows && !labelled) ? Plot.gridX({ ...grid, ticks: xTicks.ticks }) : null,
      labelled ? null : Plot.axisX({ ...xTicks, lineHeight: 1.2 }),
      Plot.axisY({ ...yTicks, ...(rows && { lineWidth: marginLeft / em - 0.6, textOverflow: 'ellipsis' }) }),
      dataMarks(panel),
      scatter ? null : (rows ? Plot.ruleX : Plot.ruleY)([0], { stroke: 'var(--border-strong)' }),
      labelled ? valueLabels(panel.marks) : null,
    ],
  };
}

function ticksOf(axis: Axis, pixels: number, spacing: number, values: number[]) {
  const plain = { tickSize: 0, tickPadding: 6, label: axis.label ?? null, labelArrow: 'none' } as const;
  const labels = axis.ticks?.(pixels);
  if (labels)
    return {
      ...plain,
      ticks: [...labels.keys()],
      tickFormat: (at: number | Date) => labels.get(Number(at)) ?? '',
    };
  const ticks = Math.max(2, Math.floor(pixels / spacing));
  if (axis.temporal) return { ...plain, ticks };
  // Counts get no ticks between whole numbers.
  const whole = values.every(Number.isInteger) && axis.format !== 'percent';
  const tickFormat = (at: number) => (whole && !Number.isInteger(at) ? '' : formatTick(at, axis.format));
  return { ...plain, ticks, tickFormat };
}

function dataMarks({ kind, marks, stacked }: Panel): Plot.Markish {
  if (kind === 'scatter' || kind === 'map') return dots(marks);
  if (kind === 'columns' || kind === 'rows') return bars(marks);
  return [...new Set(marks.map(({ series }) => series))].map((series: Series) => {
    const own = marks.filter((mark) => mark.series === series);
    const stroke = series.colour;
    const filled = kind === 'area' && !series.prior;
    const dotted = !series.prior && (own.length === 1 || (kind === 'line' && own.length <= MOST_DOTS));
    return [
      filled
        ? Plot.areaY(own, {
            x: end.x,
            y1: box.y1,
            y2: end.y,
            fill: stroke,
            fillOpacity: stacked ? 0.75 : 0.16,
          })
        : null,
      Plot.line(own, {
        ...end,
        stroke,
        strokeWidth: stacked || series.prior ? 1.25 : 2,
        strokeDasharray: series.prior ? '4 4' : undefined,
      }),
      dotted ? Plot.dot(own, { ...end, r: 2.5, fill: stroke }) : null,
    ];
  });
}

/** One path for each series, as an element for each of thousands of bars would hold up the page. */
function bars(marks: Mark[]): Plot.Markish {
  return Plot.rect(marks, {
    ...box,
    render(indexes, _scales, { x1, x2, y1, y2 }) {
      const outlines = new Map<Series, string>();
      for (const at of indexes) {
        const { series } = marks[at]!;
        outlines.set(
          series,
          `${outlines.get(series) ?? ''}M${x1![at]},${y1![at]}H${x2![at]}V${y2![at]}H${x1![at]}Z`,
        );
      }
      const paths = [...outlines].map(([{ colour, prior }, d]) =>
        svgElement('path', { d, fill: colour, 'fill-opacity': prior ? 0.35 : 1 }),
      );
      return svgElement('g', {}, ...paths);
    },
  });
}

function dots(marks: Mark[]): Plot.Markish {
  const r = marks[0]?.size === undefined ? (marks.length > 200 ? 2.5 : 5) : (mark: Mark) => mark.size;
  return [
    Plot.dot(marks, { ...end, r, fill: colour, fillOpacity: 0.7, stroke: colour, strokeWidth: 1 }),
    // A point whose size is zero would otherwise vanish.
    Plot.dot(
      marks.filter(({ size }) => size === 0),
      { ...end, r: 2, stroke: colour, strokeWidth: 1 },
    ),
  ];
}

function valueLabels(marks: Mark[]): Plot.Markish {
  return Plot.text(marks, {
    x: (mark: Mark) => Math.max(0, mark.x[1]),
    y: (mark: Mark) => (mark.y[0] + mark.y[1]) / 2,
    text: (mark: Mark) => mark.text,
    textAnchor: 'start',
    dx: 5,
    fontVariant: 'tabular-nums',
  });
}

/** Names each point on the first side of it where the name covers nothing else. */
function pointLabels(spots: Spot[], { width, fontSize }: Canvas, radius: number): Plot.Markish {
  const largest = Math.max(...spots.map(({ mark }) => mark.size ?? 0)) || 1;
  const radiusOf = ({ size }: Mark) => (size === undefined ? 5 : radius * Math.sqrt(size / largest));
  const taken = spots.map(({ left, top, mark }) => ({
    x: left,
    y: top,
    halfWidth: radiusOf(mark),
    halfHeight: radiusOf(mark),
  }));
  return spots.map(({ mark, left, top }) => {
    const [halfWidth, halfHeight] = [textWidth([mark.label], fontSize) / 2, fontSize * 0.6];
    const [across, up] = [radiusOf(mark) + halfWidth + 2, radiusOf(mark) + halfHeight + 2];
    const place = [
      [0, -up],
      [0, up],
      [across, 0],
      [-across, 0],
    ]
      .map(([dx, dy]) => ({ dx, dy, x: left + dx!, y: top + dy!, halfWidth, halfHeight }))
      .find(
        ({ x, y }) =>
          x > halfWidth &&
          x < width - halfWidth &&
          taken.every(
            (other) =>
              Math.abs(other.x - x) >= other.halfWidth + halfWidth ||
              Math.abs(other.y - y) >= other.halfHeight + halfHeight,
          ),
      );
    if (!place) return null;
    taken.push(place);
    return Plot.text([mark], {
      ...end,
      text: () => mark.label,
      dx: place.dx,
      dy: place.dy,
      fill: 'var(--text)',
    });
  });
}

function mapOptions(panel: Panel, canvas: Canvas): Plot.PlotOptions {
  const [west, east] = padded(panel.marks.map(end.x), 180);
  const [south, north] = padded(panel.marks.map(end.y), 84);
  const domain = {
    type: 'MultiPoint' as const,
    coordinates: [
      [west, south],
      [east, north],
    ],
  };
  const { basemap } = canvas;
  return {
    margin: 0,
    projection: { type: 'mercator', domain },
    r: { range: [0, largestRadius(panel, canvas)] },
    marks: [
      basemap && Plot.geo(basemap.land, { fill: 'var(--surface-hover)' }),
      basemap && Plot.geo(basemap.borders, { stroke: 'var(--border-strong)', strokeWidth: 0.6 }),
      dataMarks(panel),
    ],
  };
}

/** The range of some degrees, with room around it. */
function padded(degrees: number[], limit: number): [number, number] {
  const low = degrees.reduce((least, each) => Math.min(least, each), limit);
  const high = degrees.reduce((most, each) => Math.max(most, each), -limit);
  const room = high > low ? (high - low) * 0.22 : 5;
  return [Math.max(-limit, low - room), Math.min(limit, high + room)];
}

function largestRadius({ marks }: Panel, { width, height }: Canvas): number {
  return Math.max(4, Math.min(24, Math.min(width, height) / (5 * Math.sqrt(marks.length + 1))));
}

function textWidth(texts: string[], fontSize: number): number {
  return texts.reduce((most, text) => Math.max(most, text.length), 0) * fontSize * CHARACTER;
}
