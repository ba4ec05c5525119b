import type { ResultColumn, Row } from '../../semantic/types.ts';
import type { Series } from './types.ts';
import { keyOf, labelOf, toNumber } from './values.ts';

/** As many as there are colours that can be told apart. */
const MOST_SERIES = 8;

export function colourAt(index: number): string {
  return `var(--chart-${(index % MOST_SERIES) + 1})`;
}

export interface Split {
  series: Series[];
  /** Undefined for a row whose series is too small to get a colour. */
  of(row: Row): Series | undefined;
  /** Stands for the series that got no colour, if there are any. */
  rest?: Series;
  total: number;
}

/** Gives a colour to each of the largest values of `by`. */
export function splitSeries(rows: Row[], by: ResultColumn[], measure?: ResultColumn): Split {
  const found = new Map<string, { key: string; row: Row; size: number }>();
  for (const row of rows) {
    const key = keyOf(row, by);
    const entry = found.get(key) ?? { key, row, size: 0 };
    entry.size += measure ? Math.abs(toNumber(row[measure.key]) ?? 0) : 1;
    found.set(key, entry);
  }
  const crowded = found.size > MOST_SERIES;
  const largest = [...found.values()].sort((a, b) => b.size - a.size).slice(0, MOST_SERIES - Number(crowded));
  // Colours go by name, not by size, so that an edit which changes the ranking does not swap them.
  largest.sort((a, b) => a.key.localeCompare(b.key, 'en', { numeric: true }));
  const series = new Map(
    largest.map(({ key, row }, index) => [key, { label: labelOf(row, by), colour: colourAt(index) }]),
  );
  const rest = { label: `${found.size - series.size} others`, colour: colourAt(MOST_SERIES - 1) };
  return {
    series: [...series.values()],
    of: (row) => series.get(keyOf(row, by)),
    rest: crowded ? rest : undefined,
    total: found.size,
  };
}

/** Groups the measures that can share an axis: those of one format and of a similar size. */
export function shareAxes(rows: Row[], measures: ResultColumn[]): ResultColumn[][] {
  const peak = ({ key }: ResultColumn) =>
    rows.reduce((most, row) => Math.max(most, Math.abs(toNumber(row[key]) ?? 0)), 0);
  // With no format to go by, a total and an average are taken to be in different units.
  const unitOf = ({ format = 'number', additive }: ResultColumn) =>
    format === 'number' ? Boolean(additive) : format;
  const groups: ResultColumn[][] = [];
  for (const measure of measures) {
    const group = groups.find(([first]) => {
      const [low, high] = [peak(first!), peak(measure)].sort((a, b) => a - b);
      return unitOf(first!) === unitOf(measure) && high! <= low! * 10;
    });
    if (group) group.push(measure);
    else groups.push([measure]);
  }
  return groups;
}
