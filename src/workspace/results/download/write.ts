import type { Column, Value } from '../../../engine/types.ts';
import { delimited, jsonList } from './text.ts';

/** `csv` and `clipboard` are for spreadsheets; the others hold every value exactly. */
export type DownloadFormat = 'csv' | 'plain-csv' | 'clipboard' | 'json' | 'parquet';

/** Without it, Excel reads UTF-8 as the local code page. */
const BYTE_ORDER_MARK = '\ufeff';

/** `pages` must not yield an empty page. */
export async function writeRows(
  columns: Column[],
  pages: AsyncIterable<Value[][]>,
  format: DownloadFormat,
): Promise<Blob> {
  if (format === 'parquet') return (await import('./parquet.ts')).parquetBlob(columns, pages);
  const text =
    format === 'json'
      ? jsonList(columns)
      : delimited(columns, format === 'clipboard' ? '\t' : ',', format !== 'plain-csv');
  const parts: Blob[] = [];
  for await (const rows of pages) parts.push(new Blob([text.rows(rows, parts.length === 0)]));
  const type = {
    json: 'application/json',
    clipboard: 'text/plain',
    csv: 'text/csv',
    'plain-csv': 'text/csv',
  }[format];
  return new Blob([format === 'csv' ? BYTE_ORDER_MARK : '', text.head, ...parts, text.tail], { type });
}
