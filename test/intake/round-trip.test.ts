import fc from 'fast-check';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { encodeAs, load } from './support.ts';

const row = fc.record({
  text: fc
    .array(fc.constantFrom(...'aZ é€ß,;|\t"\'\n#=\\'), { maxLength: 8 })
    .map((letters) => `x${letters.join('')}`),
  cents: fc.option(fc.integer({ min: -99_999_999_9, max: 99_999_999_9 })),
  day: fc.option(fc.date({ min: new Date('1900-01-01'), max: new Date('2100-01-01'), noInvalidDate: true })),
  code: fc.stringMatching(/^\d{5}$/),
});
/** Settles the decimal mark, the order of dates and that codes are text. */
const ANCHOR = { text: 'Zoë', cents: 150, day: new Date('2024-12-25'), code: '00501' };

const dialect = fc.record({
  delimiter: fc.constantFrom(',', ';', '\t', '|'),
  lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
  encoding: fc.constantFrom('utf-8', 'utf-16le', 'utf-16be', 'windows-1252'),
  mark: fc.boolean(),
  quoteAll: fc.boolean(),
  number: fc.constantFrom(['.', ''], ['.', ','], [',', ''], [',', '.'], [',', '\u00a0'], ['.', "'"]),
  date: fc.constantFrom('Y-M-D', 'D/M/Y', 'M/D/Y', 'D.M.Y', 'Y/M/D'),
  above: fc.constantFrom([], ['Monthly report', ''], ['']),
  finalLineEnd: fc.boolean(),
  gzip: fc.boolean(),
});

function write(rows, style): Uint8Array {
  const [point, group] = style.number;
  const amount = (cents: number) =>
    (cents / 100)
      .toFixed(2)
      .replace('.', '!')
      .replace(/\B(?=(\d{3})+!)/g, group)
      .replace('!', point);
  const date = (day: Date) => {
    const [Y, M, D] = day.toISOString().slice(0, 10).split('-');
    return style.date.replace(/[YMD]/g, (part) => ({ Y, M, D })[part]);
  };
  const cell = (text: string) =>
    style.quoteAll || text.includes(style.delimiter) || /["\n]| $/.test(text)
      ? `"${text.replaceAll('"', '""')}"`
      : text;
  const cells = rows.map(({ text, cents, day, code }) => [
    text,
    cents === null ? '' : amount(cents),
    day ? date(day) : '',
    code,
  ]);
  const lines = [['name', 'amount', 'day', 'code'], ...cells].map((line) =>
    line.map(cell).join(style.delimiter),
  );
  const mark = style.mark && style.encoding.startsWith('utf') ? '\ufeff' : '';
  const bytes = encodeAs(
    style.encoding,
    mark + [...style.above, ...lines, ...(style.finalLineEnd ? [''] : [])].join(style.lineEnd),
  );
  return style.gzip ? gzipSync(bytes) : bytes;
}

test('a table comes back the same from any dialect and encoding', async () => {
  const property = fc.asyncProperty(fc.array(row, { maxLength: 6 }), dialect, async (generated, style) => {
    const rows = [...generated, ANCHOR];
    const table = await load(write(rows, style));
    expect(table.names).toEqual(['name', 'amount', 'day', 'code']);
    expect(table.rows).toEqual(
      rows.map(({ text, cents, day, code }) => [
        text,
        cents === null ? null : cents / 100,
        day?.toISOString().slice(0, 10) ?? null,
        code,
      ]),
    );
  });
  await fc.assert(property, { seed: 20_240_131, numRuns: 120 });
});

test('doubles and instants come back as a program wrote them', async () => {
  const offset = fc.constantFrom(['+00:00', 0], ['-03:30', -210], ['+14:00', 840], ['+0545', 345], ['Z', 0]);
  const instant = fc.date({ min: new Date('1900-01-01'), max: new Date('2100-01-01'), noInvalidDate: true });
  const share = fc.integer({ min: 1 }).map((count) => 1e4 / count);
  const number = fc.oneof(
    share,
    share.map((value) => -value),
    fc.double({ min: -1e15, max: 1e15, noNaN: true }),
  );
  const rows = fc.sample(fc.tuple(number, instant, offset), { seed: 3, numRuns: 2000 });
  const lines = rows.map(
    ([value, at, [zone, minutes]]) =>
      `${value},${new Date(+at + minutes * 60_000).toISOString().replace('Z', zone)}`,
  );
  const table = await load(`x,at\n${lines.join('\n')}\n`);
  expect(table.types).toEqual(['DOUBLE', 'TIMESTAMP']);
  expect(table.sql('SELECT x, epoch_ms("at") FROM loaded')).toEqual(
    rows.map(([value, at]) => [value + 0, +at]),
  );
});
