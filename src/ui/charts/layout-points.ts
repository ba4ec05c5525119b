import { plural } from '../../diagnostics/index.ts';
import type { ResultColumn, Row } from '../../semantic/types.ts';
import { splitSeries } from './series.ts';
import { distinctCount, type Shape } from './shape.ts';
import type { Axis, Figure, Mark } from './types.ts';
import { formatValue, labelOf, toCoordinates, toNumber } from './values.ts';

/** The first two numbers place a point, and a third sizes it. */
export function layOutScatter(shape: Shape): Figure {
  const { numbers, dimensions } = shape;
  const [x, y, size] =
    numbers.length > 1 ? numbers : [dimensions.find(({ type }) => type === 'number'), ...numbers];
  const axis = ({ title, format }: ResultColumn): Axis => ({ label: title, format });
  const { marks, legend, notes } = points(shape, dimensions, size, (row) => {
    const [across, up] = [toNumber(row[x!.key]), toNumber(row[y!.key])];
    return across === undefined || up === undefined ? undefined : [across, up];
  });
  const title = `${y!.title} against ${x!.title}`;
  return { legend, notes, panels: [{ kind: 'scatter', title, marks, x: axis(x!), y: axis(y!) }] };
}

export function layOutMap(shape: Shape): Figure {
  const place = shape.place!;
  const names = shape.dimensions.filter((column) => column !== place);
  const size = shape.numbers[0];
  const { marks, legend, notes } = points(shape, names.length > 0 ? names : [place], size, (row) =>
    toCoordinates(row[place.key]),
  );
  return { legend, notes, panels: [{ kind: 'map', title: (size ?? place).title, marks, x: {}, y: {} }] };
}

function points(
  { rows, measures, numbers, comparisonsOf }: Shape,
  names: ResultColumn[],
  size: ResultColumn | undefined,
  locate: (row: Row) => [number, number] | undefined,
) {
  const coarsest = names.toSorted((a, b) => distinctCount(rows, [a]) - distinctCount(rows, [b]))[0];
  const colouredBy = names.length > 1 ? [coarsest!] : [];
  const split = splitSeries(rows, colouredBy, numbers[0]);
  const named = names.filter((column) => !colouredBy.includes(column));
  const shown = [...colouredBy, ...measures.flatMap((measure) => [measure, ...comparisonsOf(measure)])];

  const marks = rows.flatMap((row): Mark[] => {
    const [x, y] = locate(row) ?? [];
    if (x === undefined || y === undefined) return [];
    const mark: Mark = {
      x: [x, x],
      y: [y, y],
      series: split.of(row) ?? split.rest!,
      label: labelOf(row, named),
      text: '',
      cell: measures[0] && { row, column: measures[0] },
      details: shown.map((column) => ({ label: column.title, text: formatValue(row[column.key], column) })),
      size: size && Math.max(0, toNumber(row[size.key]) ?? 0),
    };
    return [mark];
  });

  const missing = rows.length - marks.length;
  return {
    marks,
    legend: colouredBy.length > 0 ? [...split.series, ...(split.rest ? [split.rest] : [])] : [],
    notes: missing > 0 ? [`Not drawn: ${plural(missing, 'row')} with no position.`] : [],
  };
}
