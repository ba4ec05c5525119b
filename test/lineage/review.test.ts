import { afterAll, describe, expect, test } from 'vitest';
import { dimensionsFor, findCause } from '../../src/workspace/review/causes.ts';
import { Workspace } from '../../src/workspace/workspace.ts';
import { bootNodeEngine } from '../support/engine.ts';
import { rowsOf } from '../support/project.ts';

const ORDERS = `select id, status, region, amount from {{ source('raw', 'orders') }}`;
const FILES = {
  'data/orders.csv': [
    'id,status,region,amount,placed',
    '1,paid,east,500,2024-01-05',
    '2,paid,west,420,2024-02-05',
    '3,pending,east,48,2024-02-06',
    '4,pending,west,32,2024-02-07',
  ].join('\n'),
  'sources/raw.yml': 'sources: [{name: raw, tables: [{name: orders}]}]',
  'models/orders.sql': ORDERS,
  'models/tenths.sql': "select 1 as one, amount * 0.1::double as tenth from {{ ref('orders') }}",
  'models/ledger.sql': "{{ config(materialized='incremental') }} select 1 as n",
  'models/schema.yml':
    'models: [{name: orders, columns: [{name: id, tests: [unique]}, {name: amount, tests: [not_null]}]}]',
  'cubes/sales.yml': `cubes:
  - name: sales
    model: orders
    measures: [{name: total, type: sum, sql: amount}, {name: count, type: count}]
    dimensions: [{name: id, type: number, primary_key: true}, {name: region}, {name: status}]
  - name: days
    sql: "select * from {{ source('raw', 'orders') }}"
    measures: [{name: recent, type: sum, sql: amount, rolling_window: {trailing: 1 month}},
      {name: paid_share, type: avg, sql: "(status = 'paid')::int", format: percent}]
    dimensions: [{name: placed, type: time}]`,
  'metrics/all.yml': 'metrics: [{name: revenue, expression: sales.total, meta: {certified: true}}]',
};

const workspace = new Workspace({ bootEngine: bootNodeEngine });
workspace.setFiles(FILES);
afterAll(() => workspace.close());

/** Applies edits to the files as they were opened, and compares with those. */
function reviewOf(edits) {
  const added = [...workspace.session.files.keys()].filter((path) => !(path in FILES));
  workspace.updateFiles({ ...Object.fromEntries(added.map((path) => [path, null])), ...FILES, ...edits });
  const files = Object.fromEntries(Object.keys(edits).map((path) => [path, FILES[path] ?? null]));
  return workspace.review.since({ key: 'opened', files });
}

const moved = ({ numbers }) =>
  numbers.filter(({ change }) => change !== 'same').map(({ name, summary }) => `${name} ${summary}`);

describe('change review', () => {
  test('says by how much a metric moved, and where', async () => {
    const review = await reviewOf({
      'models/orders.sql': ORDERS.replace(
        'amount',
        "if(status = 'pending', amount * 6 // 10 + id % 2, amount) as amount",
      ),
    });
    expect(moved(review)).toEqual([
      'revenue −3.2%, all of it in status = pending',
      'sales.total −3.2%, all of it in status = pending',
    ]);
    expect(review.numbers[0]).toMatchObject({ before: 1000, after: 968, certified: true });
    expect(review.numbers.find(({ name }) => name === 'sales.count')).toMatchObject({ before: 4, after: 4 });
    const [orders, tenths] = review.tables;
    expect(orders).toMatchObject({
      rows: { key: ['id'], added: 0, removed: 0, changed: 2 },
      columns: { changed: [{ name: 'amount', rows: 2 }] },
    });
    expect(orders.rows.samples.changed.rows).toEqual([
      [3, 'amount', '48', '29'],
      [4, 'amount', '32', '19'],
    ]);
    expect(tenths).toMatchObject({
      rows: { key: [], added: 2, removed: 2 },
      columns: { changed: [{ name: 'tenth', rows: null }] },
    });
  });

  test('lists rows, columns and tests that came, went or flipped', async () => {
    const review = await reviewOf({
      'models/orders.sql': `select id::varchar as id, status, amount, 1 as extra from (${ORDERS}) where id > 1 union all select '9', 'paid', null, 1`,
      'models/fresh.sql': 'select 1 as x',
      'models/tenths.sql': null,
    });
    const byName = Object.fromEntries(review.tables.map((table) => [table.name, table]));
    expect(byName).toMatchObject({
      fresh: { change: 'added', rowCount: { before: null, after: 1 } },
      tenths: { change: 'removed' },
      orders: {
        rows: { added: 1, removed: 1, changed: 0 },
        columns: {
          added: [{ name: 'extra' }],
          removed: [{ name: 'region' }],
          retyped: [{ name: 'id', after: 'VARCHAR' }],
        },
      },
    });
    expect(review.tests).toMatchObject([
      { before: { status: 'pass' }, after: { status: 'fail', failures: 1 } },
    ]);
  });

  test('a refactoring changes nothing, whatever the last digits do', async () => {
    const review = await reviewOf({
      'models/orders.sql': `${ORDERS} order by id desc`,
      'models/tenths.sql': "select 1 as one, amount / 10 as tenth from {{ ref('orders') }}",
    });
    expect(review).toMatchObject({ tables: [], tests: [], sameTables: 2 });
    expect(moved(review)).toEqual([]);
  });

  test('follows an edit of data into a rolling window, and names a large share', async () => {
    const review = await reviewOf({
      'data/orders.csv': FILES['data/orders.csv']
        .replace(',48,', ',88,')
        .replace(',32,', ',72,')
        .replace(',420,', ',440,'),
    });
    expect(moved(review)).toContain('revenue +10.0%, 80% of it in status = pending');
    expect(review.numbers.find(({ name }) => name === 'days.recent')).toMatchObject({
      before: 500,
      after: 600,
      period: '2024-02-01',
    });
  });

  test('gives a percentage in points', async () => {
    const review = await reviewOf({
      'data/orders.csv': FILES['data/orders.csv'].replace('3,pending', '3,paid'),
    });
    expect(moved(review)).toEqual([expect.stringMatching(/^days.paid_share \+25.0 points$/)]);
  });

  test('reports what an edit broke, and then gives way to a newer edit', async () => {
    const review = await reviewOf({ 'models/orders.sql': 'select nonsense' });
    expect(review.tables[0]).toMatchObject({ change: 'broken', note: expect.stringContaining('nonsense') });
    expect(moved(review)).toContain('revenue broken');
    const overtaken = reviewOf({ 'models/orders.sql': `${ORDERS} limit 1` }).catch(({ name }) => name);
    expect((await reviewOf({ 'models/orders.sql': `${ORDERS} limit 2` })).tables[0].rowCount).toEqual({
      before: 4,
      after: 2,
    });
    expect(await overtaken).toBe('AbortError');
  });

  test('never advances a table that holds history', async () => {
    await reviewOf({});
    await workspace.build();
    const review = await reviewOf({ 'models/ledger.sql': FILES['models/ledger.sql'].replace('1', '2') });
    expect(review).toMatchObject({ waiting: ['ledger'], tables: [] });
    expect(await rowsOf(workspace, 'from ledger')).toEqual([{ n: 1 }]);
  });

  test('the command prints the same, and can fail for CI', async () => {
    const next = { ...FILES, 'models/orders.sql': ORDERS.replace('amount', 'nullif(amount, 32) as amount') };
    await reviewOf(Object.fromEntries(Object.entries(next).map(([path, text]) => [`.next/${path}`, text])));
    const { ok, text } = await workspace.command('diff .next --fail-on failure');
    expect(ok).toBe(false);
    expect(text).toMatch(/revenue +1,000 +→ +968 +−3.2%, all of it in region = west \[certified\]/);
    expect(text).toContain('pass → fail (1 row)');
    expect(text).toContain('~ amount differs in 1 row');
  });
});

test('a cause is looked for along joins that either end declares', () => {
  const cube = (name, joins) => ({ name, joins, dimensions: [{ name: `${name}.kind`, type: 'string' }] });
  const cubes = [cube('orders', [{ name: 'items' }]), cube('stores', []), cube('items', [])];
  expect(dimensionsFor(['items'], { cubes, metrics: [] })).toEqual(['items.kind', 'orders.kind']);
});

test('no group is given a share of moves that mostly cancel out', async () => {
  const side = (values) => ({
    ask: async () => ({
      columns: [
        { key: 'kind', kind: 'dimension' },
        { key: 'n', additive: true },
      ],
      data: values.map((n, kind) => ({ kind, n })),
      totals: { n: values.reduce((sum, n) => sum + n) },
    }),
  });
  const causeOf = (after) =>
    findCause({ measures: ['n'] }, ['kind'], { before: side([10, 100, 100]), after: side(after) });
  expect(await causeOf([18, 101, 101])).toEqual({ dimension: 'kind', value: 0, share: 0.8 });
  expect(await causeOf([18, 151, 51])).toBeUndefined();
});
