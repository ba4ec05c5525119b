import { expect, test } from 'vitest';
import { load, refusal } from './support.ts';

/** A file with the cells in its column `v`. */
const fileOf = (cells: string[]) => `k,v\n${cells.map((cell) => `x,"${cell}"\n`).join('')}`;

async function column(cells: string[], request = {}) {
  const { types, rows, codes } = await load(fileOf(cells), request);
  return [types[1], rows.map((row) => row[1]), codes];
}

test.each([
  [['1', '-9223372036854775808'], 'BIGINT', [1, '-9223372036854775808'], []],
  [['1', '9223372036854775808'], 'VARCHAR', ['1', '9223372036854775808'], []],
  [['10', '0870'], 'VARCHAR', ['10', '0870'], []],
  [['+4915112345678'], 'VARCHAR', ['+4915112345678'], []],
  [['12E3', '45E2'], 'VARCHAR', ['12E3', '45E2'], []],
  [[' $1.50 ', ' $-   '], 'DECIMAL(20,2)', [1.5, 0], []],
  [['24-01-15'], 'DATE', ['2015-01-24'], ['ambiguous-date', 'two-digit-year']],
  [['192.168.100.200'], 'VARCHAR', ['192.168.100.200'], []],
  [['0.1', '1234567890123456.78'], 'DECIMAL(20,2)', [0.1, '1234567890123456.78'], []],
  [['0.30000000000000004', '1e300', '2'], 'DOUBLE', [0.30000000000000004, 1e300, 2], []],
  [['0.123456789012345678901'], 'DECIMAL(38,21)', ['0.123456789012345678901'], []],
  [['1.2345E+03', '5e-1'], 'DECIMAL(19,1)', [1234.5, 0.5], []],
  [['$1,234.50', '($7.25)', '-$1', '$ -2'], 'DECIMAL(20,2)', [1234.5, -7.25, -1, -2], []],
  [['1\u202f234,5 €', '−7,25 €', '3,00- €'], 'DECIMAL(20,2)', [1234.5, -7.25, -3], []],
  [["1'234.5", '12,34,567', '１２'], 'DECIMAL(19,1)', [1234.5, 1234567, 12], []],
  [['1.234', '2.345.678'], 'BIGINT', [1234, 2345678], []],
  [['1.234', '0.5'], 'DECIMAL(21,3)', [1.234, 0.5], []],
  [['1,234', '5'], 'BIGINT', [1234, 5], ['ambiguous-number']],
  [['12.5%', '100%', '0'], 'DECIMAL(21,3)', [0.125, 1, 0], ['percent-column']],
  [['1.5', '2.5', '2,5'], 'VARCHAR', ['1.5', '2.5', '2,5'], ['mixed-column']],
  [['$1', '$2', '€3'], 'VARCHAR', ['$1', '$2', '€3'], ['mixed-column']],
  [['1', 'N/A', '#DIV/0!', ''], 'BIGINT', [1, null, null, null], ['missing-marker']],
  [['NA', 'null', 'US', ''], 'VARCHAR', ['NA', 'null', 'US', null], []],
  [['TRUE', 'false'], 'BOOLEAN', [true, false], []],
  [['yes', 'no'], 'VARCHAR', ['yes', 'no'], []],
  [['Zoe\u0308', 'Zoë'], 'VARCHAR', ['Zoë', 'Zoë'], []],
  [['1/2/2024', '1/31/2024'], 'DATE', ['2024-01-02', '2024-01-31'], []],
  [['01/02/2024', '31/01/2024', '2024-03-04'], 'DATE', ['2024-02-01', '2024-01-31', '2024-03-04'], []],
  [['01/02/2024'], 'DATE', ['2024-01-02'], ['ambiguous-date']],
  [['01.02.2024'], 'DATE', ['2024-02-01'], ['ambiguous-date']],
  [
    ['31/01/2024', '30/01/2024', '01/31/2024'],
    'VARCHAR',
    ['31/01/2024', '30/01/2024', '01/31/2024'],
    ['mixed-column'],
  ],
  [['31/12/99'], 'DATE', ['1999-12-31'], ['two-digit-year']],
  [
    ['31 Jan 2024', 'March 3rd, 2024', '1. März 2024', '2024年5月6日'],
    'DATE',
    ['2024-01-31', '2024-03-03', '2024-03-01', '2024-05-06'],
    [],
  ],
  [['2024-02-29', '2023-02-29'], 'VARCHAR', ['2024-02-29', '2023-02-29'], ['mixed-column']],
  [['1.2.10', '1.2.11'], 'VARCHAR', ['1.2.10', '1.2.11'], []],
  [
    ['1/31/2024 12:05 AM', '9999-12-31T23:59:59.999999Z', '1900-03-01'],
    'TIMESTAMP',
    ['2024-01-31 00:05:00', '9999-12-31 23:59:59.999999', '1900-03-01 00:00:00'],
    [],
  ],
  [['2024-01-01T01:00:00+05:30'], 'TIMESTAMP', ['2023-12-31 19:30:00'], ['converted-to-utc']],
  [['9:30', '11:15:10 pm'], 'TIME', ['09:30:00', '23:15:10'], []],
])('%j is %s', async (cells, ...expected) => {
  expect(await column(cells)).toEqual(expected);
});

test('a doubtful column follows the others, and says so', async () => {
  const table = await load('a;b;c;d\n1.234;2,5;01/02/2024;25/02/2024\n');
  expect(table.rows).toEqual([[1234, 2.5, '2024-02-01', '2024-02-25']]);
  expect(table.warnings.map(({ message }) => message)).toEqual([
    expect.stringMatching(/column a.*thousands/),
    expect.stringMatching(/column c.*day first/),
  ]);
});

test('arithmetic on loaded columns neither overflows nor rounds', async () => {
  const { sql } = await load('price,quantity,rate\n99999999.99,1000.125,1.234567\n');
  expect(
    sql(
      'SELECT sum(price * quantity * rate)::VARCHAR, max(coalesce(nullif(price, price), 0.005)) FROM loaded',
    ),
  ).toEqual([['123472132075.15278679125', 0.005]]);
});

test.each([
  ['integer', ['007', '1,200'], 'INTEGER', [7, 1200], ['ambiguous-number']],
  ['varchar', ['1', 'N/A'], 'VARCHAR', ['1', 'N/A'], []],
  ['numeric(6,1)', ['1,25', '2,50'], 'DECIMAL(6,1)', [1.3, 2.5], ['rounded-value']],
  ['numeric', ['0.12345'], 'DECIMAL(23,5)', [0.12345], []],
  ['boolean', ['Y', '0'], 'BOOLEAN', [true, false], []],
  ['date', ['31.01.2024 10:00'], 'DATE', ['2024-01-31'], ['rounded-value']],
  ['date', ['20240131', '45322'], 'DATE', ['2024-01-31', '2024-01-31'], []],
  ['date', [''], 'DATE', [null], []],
])('declared as %s, %j', async (type, cells, ...expected) => {
  expect(await column(cells, { columnTypes: { V: type } })).toEqual(expected);
});

test('a cell that does not fit its declared type is refused at its line', async () => {
  expect(await refusal(fileOf(['1', 'two']), { columnTypes: { v: 'int' } })).toMatchObject({
    code: 'type-mismatch',
    line: 3,
  });
  expect(await refusal(fileOf(['1']), { columnTypes: { v: 'int); DROP TABLE x; --' } })).toMatchObject({
    code: 'unknown-type',
  });
  expect((await refusal(fileOf(['300']), { columnTypes: { v: 'tinyint' } })).message).toMatch(
    /300.*column v/,
  );
});

test('the first cell that a declared type rounds is named, and zeros at the end are no loss', async () => {
  const table = await load('n\n1.5\n2.5000\n7\n3.25\n4.1250\n0.125\n', {
    columnTypes: { n: 'decimal(9,2)' },
  });
  expect(table.rows.flat()).toEqual([1.5, 2.5, 7, 3.25, 4.13, 0.13]);
  expect(table.warnings).toMatchObject([{ code: 'rounded-value', location: { line: 6 } }]);
});

test('numbers that may be dates are pointed out', async () => {
  expect(await load('order_date,n\n45322,45322\n')).toMatchObject({
    rows: [[45322, 45322]],
    codes: ['numeric-date'],
  });
});

/** `npm run oracle:seeds` checks these rules against dbt-duckdb itself. */
test.each([
  [['007', '12_34'], 'INTEGER', [7, 1234], ['seed-loses-detail']],
  [['1.50', '2'], 'DOUBLE', [1.5, 2], []],
  [['1.0', ''], 'INTEGER', [1, null], []],
  [['2024-01-31 10:00:00'], 'TIMESTAMP', ['2024-01-31 10:00:00'], []],
  [['01/31/2024', 'SAT'], 'VARCHAR', ['01/31/2024', 'SAT'], []],
  [['3000000000'], 'BIGINT', [3000000000], ['seed-retyped']],
])('in a dbt seed %j is %s', async (cells, ...expected) => {
  expect(await column(cells, { typing: 'seed' })).toEqual(expected);
});

test('a seed declared numeric has three places, as in dbt-duckdb', async () => {
  expect(await column(['0.12345'], { typing: 'seed', columnTypes: { v: 'numeric' } })).toEqual([
    'DECIMAL(18,3)',
    [0.123],
    ['rounded-value'],
  ]);
});

test("read_csv's arguments are applied by the engine, and unknown ones named", async () => {
  const options = { delim: '|', header: false, columns: { a: 'VARCHAR', b: 'DOUBLE' }, filename: true };
  expect((await load('1|2.5\n', { typing: 'engine', options })).rows).toEqual([['1', 2.5, 'data/t.csv']]);
  expect(await refusal('a\n1\n', { typing: 'engine', options: { heder: true } })).toMatchObject({
    code: 'unsupported-argument',
    remedy: 'Did you mean header?',
  });
});
