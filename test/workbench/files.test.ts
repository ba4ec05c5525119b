import { describe, expect, test } from 'vitest';
import { renameModel } from '../../src/ui/files/rename-model.ts';
import { searchFiles } from '../../src/ui/files/search.ts';
import { treeRows } from '../../src/ui/files/tree.ts';
import { rank } from '../../src/ui/palette/match.ts';
import { fromHash, toHash } from '../../src/ui/state/routes.ts';

describe('renaming a model', () => {
  const renamed = (path: string, text: string) =>
    renameModel(new Map([[path, text]]), { from: 'orders', to: 'sales', project: 'shop' })[0]?.[1] ?? text;

  test.each([
    ['models/a.sql', `{{ ref('orders') }} {{ref( "orders" )}}`, `{{ ref('sales') }} {{ref( "sales" )}}`],
    [
      'models/a.sql',
      `{{ ref('shop', 'orders') }} {{ ref('orders', v=2) }}`,
      `{{ ref('shop', 'sales') }} {{ ref('sales', v=2) }}`,
    ],
    [
      'cubes/a.yml',
      `cubes: [{sql: 'from {{ ref(''orders'') }}'}]`,
      `cubes: [{sql: 'from {{ ref(''sales'') }}'}]`,
    ],
    [
      'cubes/a.yml',
      'cubes:\n  - name: orders\n    sql_table: main.orders',
      'cubes:\n  - name: orders\n    sql_table: main.sales',
    ],
    [
      'cubes/a.yml',
      'cubes:\n  - name: orders\n    model: orders',
      'cubes:\n  - name: orders\n    model: sales',
    ],
    [
      'cubes/a.yml',
      'cubes:\n  - sql: select orders.id from orders',
      'cubes:\n  - sql: select orders.id from sales as orders',
    ],
    [
      'models/a.sql',
      `select orders.id from {{ ref('orders') }} where 1`,
      `select orders.id from {{ ref('sales') }} as orders where 1`,
    ],
    [
      'models/a.sql',
      `select orders.id from {{ ref('orders') }} orders`,
      `select orders.id from {{ ref('sales') }} orders`,
    ],
    [
      'models/a.sql',
      `with orders as (from {{ ref('orders') }}) select orders.id from orders`,
      `with orders as (from {{ ref('sales') }}) select orders.id from orders`,
    ],
    ['models/a.sql', `select * from orders o`, `select * from sales o`],
    ['models/a.sql', `select trim((select x from ORDERS))`, `select trim((select x from sales))`],
    [
      'models/s.yml',
      'models:\n  - name: "orders" # all\n    columns: [{name: orders}]',
      'models:\n  - name: "sales" # all\n    columns: [{name: orders}]',
    ],
    [
      'quern.yml',
      'models:\n  shop:\n    orders:\n      +tags: [orders]',
      'models:\n  shop:\n    sales:\n      +tags: [orders]',
    ],
  ])('%s: %s', (path, before, after) => expect(renamed(path, before)).toBe(after));

  test.each([
    [
      'models/a.sql',
      `{{ ref('orders_daily') }} {{ ref('other', 'orders') }} {{ ref('orders', 'x') }} {{ source('raw', 'orders') }}`,
    ],
    ['models/a.sql', `select orders, 'from orders' from orders.items`],
    [
      'models/a.sql',
      `select extract(year from orders), trim(f(a) from orders), a is distinct from orders from t`,
    ],
    ['models/a.sql', `from (with Orders(n) as (select 1) select n from orders)`],
    ['models/a.sql', `with sales as (select 1) select * from orders`],
    ['sources/a.yml', 'sources:\n  - name: raw\n    tables: [{name: orders}]'],
    ['dbt_packages/x/models/a.sql', `{{ ref('orders') }}`],
  ])('leaves %s: %s', (path, text) => expect(renamed(path, text)).toBe(text));
});

test('the tree lists folders in the order that data flows, and hides what is closed', () => {
  const paths = [
    'README.md',
    'cubes/a.yml',
    'models/m10.sql',
    'models/m2.sql',
    'models/z/.gitkeep',
    'data/a.csv',
  ];
  const rows = treeRows(paths, (folder) => folder !== 'cubes');
  expect(rows.map(({ depth, name }) => ' '.repeat(depth) + name)).toEqual([
    'data',
    ' a.csv',
    'models',
    ' z',
    ' m2.sql',
    ' m10.sql',
    'cubes',
    'README.md',
  ]);
});

test('search takes text literally, and minds case only for a capital', () => {
  const files = new Map([['a.sql', 'select 1\r\n  SUM(a.b), sum(axb), sum(a.b)']]);
  const places = (text: string) =>
    searchFiles(files, text, () => true).map(({ line, column }) => `${line}:${column}`);
  expect(places('sum(a.b)')).toEqual(['2:3', '2:23']);
  expect(places('SUM')).toEqual(['2:3']);
});

test('the palette puts the closest name first', () => {
  const items = ['stg_orders.sql', 'orders.sql', 'order_items.sql', 'products.sql'].map((label) => ({
    label,
    detail: 'models',
  }));
  expect(rank(items, 'orders').map(({ label }) => label)).toEqual([
    'orders.sql',
    'stg_orders.sql',
    'order_items.sql',
  ]);
  expect(rank(items, 'models stgord').map(({ label }) => label)).toEqual(['stg_orders.sql']);
});

test('a route survives the URL, and anything else is no route', () => {
  const route = { view: 'file', param: 'data/50% off #1?.csv' } as const;
  expect(fromHash(new URL(`http://localhost/${toHash(route)}`).hash)).toEqual(route);
  expect(['#share=abc', '#/nowhere', '#/file/%E0%A4%A', ''].map(fromHash)).toEqual([
    undefined,
    undefined,
    undefined,
    undefined,
  ]);
});
