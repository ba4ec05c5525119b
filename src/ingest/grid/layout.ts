import { plural } from '../../diagnostics/index.ts';
import { checkColumnCount } from '../limits.ts';
import { uniqueNames } from '../names.ts';
import { doubt, excerpt, notice, refuse, setting } from '../problems.ts';
import type { LoadContext } from '../types.ts';
import { kindOf } from '../values/kind.ts';
import { isLabelledTotal } from './footer.ts';
import { filledCells, type GridFile, type Row } from './grid.ts';
import { findHeader, looksLikeHeader } from './header.ts';

/** Where a file's table is, and what its columns are called. */
export interface Layout {
  names: string[];
  /** Columns that the file gives no name. They are left out if they are also empty. */
  unnamed: boolean[];
  skip: number;
  header: boolean;
  firstDataLine: number;
}

export function findLayout({ path, sample, ragged }: GridFile, { options, warnings }: LoadContext): Layout {
  const candidates = sample.filter(({ line }) => line > (options.skip ?? 0));
  const filled = candidates.filter((row) => filledCells(row).length > 0);
  const first = options.skip === undefined ? findHeader(candidates) : filled[0];
  if (!first) {
    if (options.skip)
      refuse(
        'empty-file',
        { path },
        `has no table just below line ${options.skip}.`,
        `Lower ${setting('skip')}.`,
      );
    refuse('empty-file', { path }, 'is empty.', 'Export it again, with at least a row of column names.');
  }
  const above = filled.slice(0, filled.indexOf(first));
  const rows = filled.slice(above.length);
  if (above.length > 0) {
    warnings.push(
      (above.some(holdsFigures) ? doubt : notice)(
        'title-skipped',
        { path, line: first.line },
        `starts the table; ${plural(above.length, 'row')} above it, from ${excerpt(filledCells(above[0]!)[0]!)}, ` +
          `${above.length === 1 ? 'was' : 'were'} taken for a title and left out.`,
        `To start elsewhere, set ${setting('skip')}.`,
      ),
    );
  }

  const header =
    options.header ?? (options.header_rows !== undefined || looksLikeHeader(first, rows.slice(1)));
  if (!header && options.header === undefined) {
    warnings.push(
      doubt(
        'no-header',
        { path, line: first.line },
        'looks like data, not a header, so the columns are numbered.',
        `Confirm with ${setting('header: false')}, or set it to true.`,
      ),
    );
  }
  const subtotal = rows.slice(1, -2).find(isLabelledTotal);
  if (subtotal && filledCells(subtotal).length > 1) {
    const predicate = 'looks like a subtotal. It was kept, so a sum of all rows may count amounts twice.';
    warnings.push(
      doubt('subtotal-kept', { path, line: subtotal.line }, predicate, 'Filter such rows out in a model.'),
    );
  }
  const headerRows = header ? rows.slice(0, options.header_rows ?? 1) : [];
  const width = Math.max(...(ragged ? rows : [first, ...headerRows]).map(({ cells }) => cells.length));
  checkColumnCount(path, width);
  const written = Array.from({ length: width }, (_, column) => nameAt(headerRows, column));
  const nameless = written.findIndex(
    (name, column) => column > 0 && name === '' && rows.some(({ cells }) => cells[column]),
  );
  if (header && nameless !== -1) {
    const remedy = `If the names are in the next row, set ${setting(`skip: ${first.line}`)} or \`header_rows: 2\`.`;
    warnings.push(
      notice(
        'unnamed-column',
        { path, line: first.line },
        `gives column ${nameless + 1} no name, so it is numbered.`,
        remedy,
      ),
    );
  }
  return {
    names: uniqueNames(written),
    unnamed: written.map((name) => name === ''),
    skip: first.line - 1,
    header,
    firstDataLine: header ? headerRows.at(-1)!.line + 1 : first.line,
  };
}

function holdsFigures(row: Row): boolean {
  return filledCells(row).filter((cell) => kindOf(cell) === 'number').length > 1;
}

function nameAt(headerRows: Row[], column: number): string {
  return headerRows
    .map(({ cells }) => cells[column] ?? '')
    .join(' ')
    .replace(/\s+/g, ' ')
    .trim();
}
