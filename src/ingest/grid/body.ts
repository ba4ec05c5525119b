import type { Diagnostic } from '../../diagnostics/index.ts';
import { plural } from '../../diagnostics/index.ts';
import { doubt, excerpt, notice, refuse, setting } from '../problems.ts';
import type { Scratch } from '../scratch.ts';
import type { LoadContext } from '../types.ts';
import type { Cells } from '../values/cells.ts';
import { footerLength } from './footer.ts';
import { rowOf, type Grid, type GridFile } from './grid.ts';
import type { Layout } from './layout.ts';

export interface Body {
  /** In the order of the layout's names. */
  columns: Cells[];
  fraction: number;
}

/** The data rows of a file, by column. A row that does not fit the header is refused or reported. */
export async function* readBody(
  file: GridFile,
  layout: Layout,
  { options: { skip_footer: skipFooter }, scratch }: LoadContext,
  warnings: Diagnostic[],
): AsyncGenerator<Body> {
  const { path, ragged } = file;
  const width = layout.names.length;
  const needed = ragged ? 0 : layout.unnamed.lastIndexOf(false) + 1 || width;
  const short = { count: 0, line: 0 };
  let whole = true;
  let strayLine: number | undefined;
  for await (const grid of file.grids()) {
    let rows = dataRows(grid, layout.firstDataLine, scratch);
    if (grid.last) {
      const footer = skipFooter ?? footerLength({ path, grid, rows, width, whole, ragged }, warnings);
      if (footer > rows.length && !whole)
        refuse(
          'bad-read-option',
          { path },
          'has a longer footer than Quern can leave out.',
          'Remove it from the file.',
        );
      rows = rows.subarray(0, Math.max(0, rows.length - footer));
    }
    for (const row of rowsOfOtherWidth(grid, rows, width)) {
      const count = grid.firstCells[row + 1]! - grid.firstCells[row]!;
      if (count > width) checkExtraCells(path, grid, row, width);
      if (count >= needed) continue;
      if (grid.unfinished && row === grid.rowCount - 1 && short.count === 0)
        refuseCutShort(path, grid, row, width);
      if (short.count++ === 0) short.line = grid.lines[row]!;
    }
    const lines =
      rows.length === grid.rowCount
        ? grid.lines.subarray(0, rows.length)
        : rows.map((row) => grid.lines[row]!);
    yield {
      columns: layout.names.map((_, column) => ({ path, lines, ...columnOf(grid, rows, column, scratch) })),
      fraction: grid.fraction,
    };
    whole = false;
    strayLine ??= grid.strayQuotes?.find((line) => line >= layout.firstDataLine);
  }
  if (strayLine !== undefined) {
    const predicate = 'has a cell that goes on after its closing quote, so its quotes were kept as text.';
    warnings.push(
      notice(
        'stray-quote',
        { path, line: strayLine },
        predicate,
        'If it is one quoted value, double the quotes inside it.',
      ),
    );
  }
  if (short.count === 0) return;
  const others = short.count > 1 ? `, as do ${plural(short.count - 1, 'later line')}` : '';
  warnings.push(
    doubt(
      'short-row',
      { path, line: short.line },
      `has fewer cells than the table's ${width} columns${others}; the missing ones at the end are NULL.`,
      'Check that no separator is missing there.',
    ),
  );
}

function dataRows(
  { rowCount, firstCells, lines, starts, ends }: Grid,
  firstLine: number,
  scratch: Scratch,
): Int32Array {
  const rows = scratch.array(Int32Array, rowCount);
  let count = 0;
  for (let row = 0; row < rowCount; row++) {
    if (lines[row]! < firstLine) continue;
    let cell = firstCells[row]!;
    const end = firstCells[row + 1]!;
    while (cell < end && starts[cell] === ends[cell]) cell++;
    if (cell < end) rows[count++] = row;
  }
  return rows.subarray(0, count);
}

function rowsOfOtherWidth({ firstCells }: Grid, rows: Int32Array, width: number): number[] {
  const odd: number[] = [];
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index]!;
    if (firstCells[row + 1]! - firstCells[row]! !== width) odd.push(row);
  }
  return odd;
}

function checkExtraCells(path: string, grid: Grid, row: number, width: number): void {
  let cell = grid.firstCells[row]! + width;
  while (cell < grid.firstCells[row + 1]! && grid.starts[cell] === grid.ends[cell]) cell++;
  if (cell === grid.firstCells[row + 1]) return;
  const { line, cells } = rowOf(grid, row);
  refuse(
    'extra-cell',
    { path, line },
    `has ${cells.length} cells but the table has ${plural(width, 'column')}; ` +
      `${excerpt(cells[cell - grid.firstCells[row]!]!)} belongs to none.`,
    `Put quotes around a value that contains the separator, or set \`skip\` or ${setting('delimiter')}.`,
  );
}

function refuseCutShort(path: string, grid: Grid, row: number, width: number): never {
  const { line, cells } = rowOf(grid, row);
  return refuse(
    'damaged-file',
    { path, line },
    `ends the file after ${cells.length} of ${width} cells, so the file seems to be cut short.`,
    `Download or export it again, or leave that row out with ${setting('skip_footer: 1')}.`,
  );
}

function columnOf(grid: Grid, rows: Int32Array, column: number, scratch: Scratch) {
  const { bytes, firstCells, starts: allStarts, ends: allEnds, numeric: allNumeric } = grid;
  const starts = scratch.array(Int32Array, rows.length);
  const ends = scratch.array(Int32Array, rows.length);
  const numeric = allNumeric && scratch.array(Uint8Array, rows.length);
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index]!;
    const cell = firstCells[row]! + column;
    if (cell >= firstCells[row + 1]!) continue;
    starts[index] = allStarts[cell]!;
    ends[index] = allEnds[cell]!;
    if (numeric) numeric[index] = allNumeric[cell]!;
  }
  return { bytes, starts, ends, numeric };
}
