import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { filesOf, openProject, rowsOf } from '../support/project.ts';
import { fixture } from './support.ts';

/** Drops files on a project, builds the outcome, and expects no test to fail and no warning but of the data. */
async function drop(dropped, project = {}) {
  const workspace = openProject(project);
  const staged = await workspace.intake.stage(
    Object.entries(dropped).map(([path, content]: any) => ({ path, content })),
  );
  const addition = await workspace.intake.add({ ids: staged.map(({ id }) => id), models: true });
  workspace.updateFiles(addition.files);
  const { results, diagnostics } = await workspace.build({});
  expect(results.filter(({ status }) => status !== 'success' && status !== 'pass')).toEqual([]);
  expect(diagnostics.filter(({ location }) => !location?.file.startsWith('data/'))).toEqual([]);
  const yaml = (path: string) => parse(addition.files[path] as string);
  const answer = async (name: string) =>
    (await workspace.semantic.query(yaml(`queries/${name}.yml`).query)).data;
  for (const path of Object.keys(addition.files))
    if (path.startsWith('queries/')) await answer(path.slice(8, -4));
  return { workspace, ...addition, yaml, answer };
}

test('related files become a project whose first chart is a correct join', async () => {
  const { files, joins, query, answer, yaml } = await drop({
    'Customers.csv': 'ID,Full Name,Country\n1,Ann,NO\n2,Bo,SE\n3,Cy,NO\n',
    'orders (1).csv':
      'Order ID;CustomerID;Order Date;Amount (€);group\n10;1;13.01.2024;1.200,50;a\n11;3;14.02.2024;0,25;b\n12;2;15.06.2024;7,00;a\n',
    'order_lines.csv': 'order_id,line,qty\n10,1,2\n10,2,1\n11,1,5\n',
  });
  expect(joins).toEqual([
    'orders.customer_id → customers.customer_id',
    'order_lines.order_id → orders.order_id',
  ]);
  expect(await answer(query!)).toEqual([
    { 'customers.country': 'NO', 'orders.total_amount': 1200.75 },
    { 'customers.country': 'SE', 'orders.total_amount': 7 },
  ]);
  expect(files['models/staging/stg_customers.sql']).toBe(
    `select\n    "ID" as customer_id,\n    "Full Name" as full_name,\n    "Country" as country\nfrom {{ source('raw', 'customers') }}\n`,
  );
  const keys = yaml('cubes/order_lines.yml').cubes[0].dimensions.filter((dimension) => dimension.primary_key);
  expect(keys.map(({ name }) => name)).toEqual(['order_id', 'line']);
});

test("the shop's joins are all found, and no others", async () => {
  const shop = Object.entries(await filesOf('test/fixtures/shop/data'));
  expect((await drop(Object.fromEntries(shop))).joins.sort()).toEqual([
    'customers.region_id → regions.region_id',
    'order_items.order_id → orders.order_id',
    'order_items.product_id → products.product_id',
    'orders.customer_id → customers.customer_id',
    'orders.store_id → stores.store_id',
    'payments.order_id → orders.order_id',
    'stores.region_id → regions.region_id',
  ]);
});

test('names alone make neither a key nor a join', async () => {
  const { joins, findings } = await drop({
    'customers.csv': 'id,name\n1,Ann\n1,Bo\n',
    'stores.csv': 'id,name\n1,Dock\n2,Mall\n',
    'products.csv': 'id,name\n1,Pot\n2,Cup\n',
    'sales.csv': 'customer_id,store_id,product_id,amount\n1,7,1,5\n1,8,2,6\n1,9,3,7\n',
  });
  expect(joins).toEqual(['sales.product_id → products.product_id']);
  expect(findings).toEqual([
    expect.stringMatching(/customer_id repeats/),
    expect.stringMatching(/store_id is not joined/),
    expect.stringMatching(/product_id has no match in products in 1 row/),
  ]);
});

test('a folder that Spark wrote is one table, with its partitions as columns', async () => {
  const part = fixture('products.parquet');
  const { workspace } = await drop({
    'out/stock/year=2023/part-0-a1.snappy.parquet': part,
    'out/stock/year=2024/part-0-b2.snappy.parquet': part,
  });
  expect(
    await rowsOf(workspace, "select year, count(*) as n from {{ ref('stg_stock') }} group by 1 order by 1"),
  ).toEqual([
    { year: 2023, n: 3 },
    { year: 2024, n: 3 },
  ]);
});

test('sheets, numbered files, nested JSON and awkward names all build', async () => {
  const { workspace, yaml } = await drop({
    'book.xlsx': fixture('book.xlsx'),
    'sales_2023.csv': 'day,n\n2023-01-01,1\n',
    'sales_2024.csv': 'day,n\n2024-01-01,2\n',
    'table1.csv': 'select,{{ x }},"a""b",2024,名前,count\nx,y,z,1,w,2\n',
    'table2.csv': 'other\n',
    'users.jsonl': '{"id": 1, "address": {"city": "Oslo"}, "tags": ["a"]}',
  });
  expect(yaml('sources/raw.yml').sources[0].tables.map(({ name }) => name)).toEqual([
    'orders',
    'regions',
    'sales',
    'table1',
    'table2',
    'users',
  ]);
  expect(await rowsOf(workspace, "select sum(n) as n from {{ ref('stg_sales') }}")).toEqual([{ n: 3 }]);
  expect(await rowsOf(workspace, "from {{ ref('stg_users') }}")).toEqual([
    { user_id: 1, address_city: 'Oslo', tags: ['a'] },
  ]);
});

const PROJECT = {
  'sources/raw.yml': '# Ours.\nsources:\n  - name: raw\n    tables:\n      - name: orders # Daily.\n',
  'data/orders.csv': 'on,zip\n01/02/2024,1\n',
  'models/latest.sql': "select max(\"on\") as day from {{ source('raw', 'orders') }}",
};

test('a file of the same name replaces the data, and any other is added beside it', async () => {
  const { workspace, files } = await drop(
    { 'Orders.csv': 'on,zip\n2025-05-05,1\n', 'orders.json': '[{"a": 1}]' },
    PROJECT,
  );
  expect(await rowsOf(workspace, "from {{ ref('latest') }}")).toEqual([{ day: '2025-05-05' }]);
  expect(files['sources/raw.yml']).toBe(`${PROJECT['sources/raw.yml']}      - name: orders_2\n`);
});

test('what is chosen for a replacement is saved in the existing source', async () => {
  const workspace = openProject(PROJECT);
  const [first] = await workspace.intake.stage([{ path: 'orders.csv', content: 'on,zip\n03/04/2025,1\n' }]);
  const { id, loaded } = await workspace.intake.restage(first.id, {
    read: { date_order: 'dmy' },
    columnTypes: {},
  });
  expect((await workspace.results.open({ table: loaded!.relation })).firstRows).toEqual([['2025-04-03', 1]]);
  workspace.updateFiles((await workspace.intake.add({ ids: [id], models: true })).files);
  expect(await rowsOf(workspace, "from {{ ref('latest') }}")).toEqual([{ day: '2025-04-03' }]);
});

test("a changed guess is saved in the source's YAML, and can be taken back", async () => {
  const workspace = openProject(PROJECT);
  const [{ id }] = await workspace.intake.usesOf('data/orders.csv');
  workspace.updateFiles(
    await workspace.intake.settingsFile(id, { read: { date_order: 'dmy' }, columnTypes: { zip: 'varchar' } }),
  );
  expect(await rowsOf(workspace, "from {{ source('raw', 'orders') }}")).toEqual([
    { on: '2024-02-01', zip: '1' },
  ]);
  expect(await workspace.intake.settingsFile(id, { read: {}, columnTypes: {} })).toEqual({
    'sources/raw.yml': PROJECT['sources/raw.yml'],
  });
});

test('a dbt project gets its sources under models', async () => {
  const { files } = await drop(
    { 'pots.csv': 'id,size\n1,2\n' },
    { 'dbt_project.yml': 'name: shop\nprofile: shop\n' },
  );
  expect(Object.keys(files)).toContain('models/staging/_sources.yml');
});

test('init writes a starter that builds, adds data to it, and overwrites nothing', async () => {
  const workspace = openProject({ 'more/pots.csv': 'id,size\n1,2\n' });
  const run = async (line: string) => {
    const output = await workspace.command(line);
    workspace.updateFiles(output.files);
    return output;
  };
  await run('init');
  expect((await run('init --from more/pots.csv')).text).toMatch(/cubes\/pots.yml/);
  expect(await workspace.build({})).toMatchObject({ ok: true, diagnostics: [] });
  expect(await run('init')).toMatchObject({ ok: false, files: {} });
  const inspected = JSON.parse((await run('inspect data/orders.csv --limit 1 --json')).text);
  expect(inspected).toMatchObject({ rowCount: 8, data: [{ id: 1, unit_price: 4.5 }], warnings: [] });
});

test.each([
  ['takes over the table that the import read', 'on,n\n03/04/2025,1\n', false, 1],
  ['reads a file that has changed since', 'on,n\n03/04/2025,2\n', true, 2],
])('the next build %s', async (_, text, readsAgain, n) => {
  const workspace = openProject({});
  const content = new Blob(['on,n\n03/04/2025,1\n']);
  const [{ id }] = await workspace.intake.stage([{ path: 'downloads/sales.csv', content }]);
  const { files } = await workspace.intake.add({ ids: [id], models: false });
  await workspace.intake.release([id]);
  workspace.updateFiles({ ...files, 'data/sales.csv': new Blob([text]) });
  let wasRead = false;
  workspace.subscribe(({ type }) => (wasRead ||= type === 'node-progress'));
  const { diagnostics } = await workspace.build({ live: true });
  expect(wasRead).toBe(readsAgain);
  expect(diagnostics).toMatchObject([
    { message: expect.stringContaining('data/sales.csv'), location: { file: 'data/sales.csv' } },
  ]);
  expect((await workspace.sql('from raw.sales')).rows).toEqual([['2025-03-04', n]]);
  expect((await workspace.sql("from duckdb_tables() where table_name like 'staged%'")).rows).toEqual([]);
});
