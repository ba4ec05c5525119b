// Files of many batches, each of which reuses the memory of the one before.
import fc from 'fast-check';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import { encodeAs, load } from './support.ts';

const SAMPLES = fc.sample(
  fc.tuple(
    fc.option(fc.integer({ min: -1e9, max: 1e9 })),
    fc.option(fc.stringMatching(/^x[a-z ,"\n]{0,130}x$/, { size: 'large' })),
    fc.option(fc.integer({ min: 1900, max: 2100 }).map((year) => `${year}-03-01`)),
    fc.option(fc.boolean()),
  ),
  { seed: 7, numRuns: 211 },
);
const ROWS = Array.from({ length: 60_000 }, (_, id) => [
  id,
  ...SAMPLES[(id * 7 + (id >> 8)) % SAMPLES.length],
]);
const asText = (rows) => rows.map((row) => JSON.stringify(row)).join('\n');

test('a long CSV keeps every value and every NULL', async () => {
  const cell = (value) => (/[",\n]/.test(value) ? `"${value.replaceAll('"', '""')}"` : (value ?? ''));
  const text = ['id,n,t,d,b', ...ROWS.map((row) => row.map(cell).join())].join('\r\n');
  expect(text.length).toBeGreaterThan(3 * 2 ** 20);
  const { rows } = await load(text, { limit: ROWS.length });
  expect(asText(rows) === asText(ROWS)).toBe(true);
});

test('so does a Parquet file of many row groups', async () => {
  const columnData = ['INT32', 'INT32', 'STRING', 'STRING', 'BOOLEAN'].map((type, column) => ({
    name: `c${column}`,
    type,
    data: ROWS.map((row) => row[column]),
  }));
  const bytes = new Uint8Array(parquetWriteBuffer({ columnData, rowGroupSize: 7001, pageSize: 4096 }));
  const { rows } = await load(bytes, { path: 'data/t.parquet', limit: ROWS.length });
  expect(asText(rows) === asText(ROWS)).toBe(true);
});

test('a first accent far down still decides the encoding', async () => {
  const plain = Buffer.from(`Report\n\nid,city\n${'1,Kingston upon Thames\n'.repeat(100_000)}`);
  const table = await load(Buffer.concat([plain, encodeAs('windows-1252', '2,Köln\n')]));
  expect(table.sql('SELECT city, count(*) FROM loaded GROUP BY 1 ORDER BY 2')).toEqual([
    ['Köln', 1],
    ['Kingston upon Thames', 100_000],
  ]);
  expect(table.warnings).toMatchObject([
    { code: 'guessed-encoding', location: { line: 100_004 } },
    { code: 'title-skipped' },
  ]);
});
