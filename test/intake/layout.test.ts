import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { encodeAs, load, refusal } from './support.ts';

const CLEAN = [
  ['pot', 2, 4.5],
  ['cup', 1, 3],
];

describe('a file as people save it gives the table of its clean twin', () => {
  test.each([
    ['semicolons', 'item;qty;price\npot;2;4,5\ncup;1;3\n', []],
    ['bars and mixed line ends', 'item|qty|price\rpot|2|4.5\r\ncup|1|3', []],
    ['a sep= line', '\ufeffsep=~\nitem~qty~price\npot~2~4.5\ncup~1~3\n', []],
    ['spaces around cells', 'item , qty, price\n "pot" , 2, 4.5\n   \ncup, 1, "3"\n', []],
    ['single quotes', "'item','qty','price'\n'pot',2,4.5\n'cup',1,3\n", []],
    ['empty rows and columns', '\n,item,qty,price,\n,pot,2,4.5,\n,,,,\n,cup,1,3,,,\n\n', []],
    ['a title', 'Sales, by item\n\nitem,qty,price\npot,2,4.5\ncup,1,3\n', ['title-skipped']],
    [
      'export details',
      'Account;12\nFrom;01.01.2024\nBy;Ann\nitem;qty;price\npot;2;4,5\ncup;1;3\n',
      ['title-skipped'],
    ],
    ['a total', 'item,qty,price\npot,2,4.5\ncup,1,3\nTotal,3,7.5\n', ['total-skipped']],
    ['a total without a label', 'item,qty,price\npot,2,4.5\ncup,1,3\n,3,\n', ['total-skipped']],
    ['a DOS end mark', 'item,qty,price\r\npot,2,4.5\r\ncup,1,3\r\n\x1a', []],
    ['a note below', 'item,qty,price\npot,2,4.5\ncup,1,3\n\nMade on Monday,,\n', ['footer-skipped']],
    [
      'a code fence',
      '```csv\nitem,qty,price\npot,2,4.5\ncup,1,3\n```\n',
      ['title-skipped', 'footer-skipped'],
    ],
    [
      'gzip in two members',
      Buffer.concat([gzipSync('item,qty,price\npot,2'), gzipSync(',4.5\ncup,1,3\n')]),
      [],
    ],
    ['UTF-16 without a mark', encodeAs('utf-16be', 'item\tqty\tprice\npot\t2\t4.5\ncup\t1\t3\n'), []],
  ])('%s', async (_, content, codes) => {
    expect(await load(content)).toMatchObject({ names: ['item', 'qty', 'price'], rows: CLEAN, codes });
  });
});

test.each([
  [
    'no header',
    '1,pot\n2,cup\n',
    ['column_1', 'column_2'],
    [
      [1, 'pot'],
      [2, 'cup'],
    ],
    ['no-header'],
  ],
  ['years as names', 'city,2023,2024\nOslo,5,6\n', ['city', '2023', '2024'], [['Oslo', 5, 6]], []],
  [
    'an index without a name',
    ',a,b\n0,x,y\n1,z,w\n',
    ['column_1', 'a', 'b'],
    [
      [0, 'x', 'y'],
      [1, 'z', 'w'],
    ],
    [],
  ],
  ['repeated names', 'a,A,a_2\n1,2,3\n', ['a', 'A_3', 'a_2'], [[1, 2, 3]], []],
  ['one column with decimal commas', 'Betrag\n1,5\n2,25\n', ['Betrag'], [[1.5], [2.25]], []],
  [
    'one column with commas',
    'name\nLee, Ann\nKim, Bo\n',
    ['name'],
    [['Lee, Ann'], ['Kim, Bo']],
    ['one-column'],
  ],
  ['one quoted column', 'name\n"Lee, Ann"\nBo\n', ['name'], [['Lee, Ann'], ['Bo']], []],
  [
    'stray quotes',
    'a,b\n5" nail,"Big" Al\n#2,"x"\n',
    ['a', 'b'],
    [
      ['5" nail', '"Big" Al'],
      ['#2', 'x'],
    ],
    ['stray-quote'],
  ],
  ['backslash escapes', 'a,b\n"say \\"hi\\", Bo",1\n', ['a', 'b'], [['say "hi", Bo', 1]], []],
  ['a backslash before a closing quote', 'a,b\n"C:\\",1\n', ['a', 'b'], [['C:\\', 1]], []],
  [
    'a firm called Total',
    'firm,n\nShell,2\nBP,3\nTotal,9\n',
    ['firm', 'n'],
    [
      ['Shell', 2],
      ['BP', 3],
      ['Total', 9],
    ],
    ['total-kept'],
  ],
  [
    'a short row',
    'a,b\n1\n2,3\n',
    ['a', 'b'],
    [
      [1, null],
      [2, 3],
    ],
    ['short-row'],
  ],
  [
    'details above two columns',
    'Account,Main\n\nday,n\n2024-01-01,1\n',
    ['day', 'n'],
    [['2024-01-01', 1]],
    ['title-skipped'],
  ],
  [
    'group names above the header',
    'Who,,What\nname,city,n\nAnn,Oslo,1\n',
    ['name', 'city', 'n'],
    [['Ann', 'Oslo', 1]],
    ['title-skipped'],
  ],
  [
    'a column without a name',
    'a,\nx,y\nz,w\n',
    ['a', 'column_2'],
    [
      ['x', 'y'],
      ['z', 'w'],
    ],
    ['unnamed-column'],
  ],
  [
    'text in a code fence',
    '```\na,b\nx,y\n```\n',
    ['a', 'b'],
    [['x', 'y']],
    ['title-skipped', 'footer-skipped'],
  ],
  ['a NUL in a short file', 'a,b\nx\0,1\n', ['a', 'b'], [['x\0', 1]], []],
  [
    'a subtotal',
    'a,n\nx,1\nSubtotal,1\ny,2\nz,3\n',
    ['a', 'n'],
    [
      ['x', 1],
      ['Subtotal', 1],
      ['y', 2],
      ['z', 3],
    ],
    ['subtotal-kept'],
  ],
  ['only a header', 'a,b\n', ['a', 'b'], [], []],
])('%s', async (_, content, names, rows, codes) => {
  expect(await load(content)).toMatchObject({ names, rows, codes });
});

test.each([
  ['windows-1252', 'Köln €5 “Fürth”'],
  ['windows-1251', 'Нижний Новгород'],
  ['shift_jis', '東京都ひらがな'],
  ['gbk', '北京市中心'],
  ['gbk', '担诽讥猜'],
  ['euc-kr', '서울특별시'],
])('%s is recognised, and named', async (encoding, city) => {
  const table = await load(encodeAs(encoding, `city,n\n${city},1\n`));
  expect(table).toMatchObject({ rows: [[city, 1]], read: { encoding }, codes: ['guessed-encoding'] });
});

test('a stray byte does not garble the rest of a UTF-8 file', async () => {
  const table = await load(
    Buffer.concat([Buffer.from('a\nZoë\nŁódź\n'), encodeAs('windows-1252', 'Köln\n')]),
  );
  expect(table.rows.flat()).toEqual(['Zoë', 'Łódź', 'Köln']);
  expect(table.warnings).toMatchObject([{ code: 'mixed-encoding', location: { line: 4 } }]);
});

test('a table separated by spaces is pointed out, and a column of names is not', async () => {
  const spaced = 'id name\n1 Ann\n2 Bo\n';
  expect(await load(spaced)).toMatchObject({ names: ['id name'], codes: ['one-column'] });
  expect((await load(spaced, { options: { delimiter: ' ' } })).rows).toEqual([
    [1, 'Ann'],
    [2, 'Bo'],
  ]);
  expect((await load('full name\nAnn Lee\nBo Ek\n')).codes).toEqual([]);
});

test('every guess can be overridden', async () => {
  const content = encodeAs('windows-1250', 'junk\nnet:on\nzł:day\n1.234:01/02/2024\n?: 03/04/2024\nend\n');
  const options = {
    encoding: 'windows-1250',
    delimiter: ':',
    skip: 1,
    header_rows: 2,
    skip_footer: 1,
    null_values: ['?'],
    decimal: ',',
    columns: { 'ON day': { date_order: 'dmy' } },
  };
  expect(await load(content, { options })).toMatchObject({
    names: ['net zł', 'on day'],
    rows: [
      [1234, '2024-02-01'],
      [null, '2024-04-03'],
    ],
    codes: [],
  });
});

test('several files are one table: columns match by name, and types are decided by all', async () => {
  const files = {
    'data/s/year=2023/a.csv': 'on,zip\n01/02/2023,90210\n',
    'data/s/year=2024/b.csv': 'ZIP;on;n\n02134;25/02/2024;1\n',
  };
  expect(await load(files, { options: { filename: true } })).toMatchObject({
    names: ['on', 'zip', 'n', 'year', 'filename'],
    rows: [
      ['2023-02-01', '90210', null, 2023, 'data/s/year=2023/a.csv'],
      ['2024-02-25', '02134', 1, 2024, 'data/s/year=2024/b.csv'],
    ],
    codes: ['missing-column'],
  });
});

test.each([
  ['extra-cell', 'a,b\n"1\n1",2\n3,4\n5,6,7\n', 5],
  ['extra-cell', 'a,b\n1,2\n3,4,5\n6,7,8\n9,10,11\n', 3],
  ['unclosed-quote', 'a,b\n1,2\n"3,4\n5,"x y"\n', 3],
  ['damaged-file', 'a,b,c\n1,2,3\n4,5', 3],
  ['damaged-file', gzipSync('a,b\n' + '1,2\n'.repeat(500)).subarray(0, -6), 1],
  ['empty-file', '', 1],
  ['empty-file', '\n \n', 1],
  ['mislabelled-file', '<!DOCTYPE html><title>Sign in</title>', 1],
  ['mislabelled-file', '[{"a": 1}]', 1],
  ['mislabelled-file', Uint8Array.from({ length: 256 }, (_, byte) => byte), 1],
  ['too-many-columns', `${'c,'.repeat(2001)}c\n`, 1],
  ['ambiguous-file', { 'data/a.csv': 'n\n1\n', 'data/a.tsv': 'n\n1\n' }, 1],
])('%s is refused at its line (%#)', async (code, content, line) => {
  expect(await refusal(content)).toMatchObject({ code, line });
});

describe('a file of many batches', () => {
  const ROWS = 130_000;
  const body = Array.from(
    { length: ROWS },
    (_, row) => `${row},"é ""${row % 7}""\r\nx",${row % 3 ? 1 : ''}\r\n`,
  ).join('');

  test('is typed by its last row too', async () => {
    const table = await load(`id,note,n\r\n${body}007,end,2.5`);
    expect(table.types).toEqual(['VARCHAR', 'VARCHAR', 'DECIMAL(19,1)']);
    const intact = `note = 'é "' || id::INT % 7 || '"' || chr(13) || chr(10) || 'x' AND (n IS NULL) = (id::INT % 3 = 0)`;
    expect(table.sql(`SELECT count(*), count_if(${intact}), sum(n) FROM loaded`)).toEqual([
      [ROWS + 1, ROWS, 86_668.5],
    ]);
  });

  test('names the line of a late fault', async () => {
    expect(await refusal(`id,note,n\n${body}1,2,3,4\n`)).toMatchObject({
      code: 'extra-cell',
      line: ROWS * 2 + 2,
    });
  });

  test('can be cancelled, and leaves nothing', async () => {
    const controller = new AbortController();
    const request = { signal: controller.signal, onProgress: () => controller.abort() };
    await expect(load(`id,note,n\n${body}`, request)).rejects.toMatchObject({ name: 'AbortError' });
    expect((await load('a\n1\n')).rows).toEqual([[1]]);
  });
});
