import { formatCount } from '../diagnostics/index.ts';
import { refuse } from './problems.ts';

/** Stated in docs/data-files.md. The engine has about 3 GiB for all tables together. */
export const LIMITS = {
  /** Of one table's files, after gzip is undone. */
  bytes: 2 * 2 ** 30,
  columns: 2_000,
  nesting: 32,
  rowBytes: 64 * 2 ** 20,
  /** These are read whole: a record or a document that wraps its rows, and a sheet's XML. */
  jsonValueBytes: 100 * 2 ** 20,
  sheetBytes: 400 * 2 ** 20,
};

export function megabytes(bytes: number): string {
  return `${formatCount(Math.round(bytes / 2 ** 20))} MB`;
}

export function checkSize(path: string, bytes: number, limit = LIMITS.bytes): void {
  if (bytes <= limit) return;
  refuse(
    'file-too-large',
    { path },
    `holds more than the ${megabytes(limit)} of data that Quern can load from it.`,
    'Export fewer rows or columns.',
  );
}

export function checkColumnCount(path: string, count: number): void {
  if (count <= LIMITS.columns) return;
  refuse(
    'too-many-columns',
    { path },
    `has more than ${formatCount(LIMITS.columns)} columns, which is the limit.`,
    'Export fewer columns, or reshape it to one row per value.',
  );
}

export function checkNesting(path: string, depth: number): void {
  if (depth <= LIMITS.nesting) return;
  refuse(
    'nested-too-deeply',
    { path },
    `nests values more than ${LIMITS.nesting} levels deep, which is the limit.`,
    'Flatten it before loading.',
  );
}
