import { beforeAll, describe, expect, test } from 'vitest';
import { completeSql } from '../../src/ui/editor/assist/complete-sql.ts';
import { completeYaml } from '../../src/ui/editor/assist/complete-yaml.ts';
import type { Knowledge } from '../../src/ui/editor/assist/knowledge.ts';
import { meaningAt } from '../../src/ui/editor/assist/symbols.ts';
import { filesOf, openProject } from '../support/project.ts';

let knowledge: Knowledge;

beforeAll(async () => {
  const workspace = openProject(await filesOf('test/fixtures/shop'));
  await workspace.build({ command: 'run' });
  const schemas = workspace.schemas();
  knowledge = {
    view: await workspace.compile(),
    columnsOf: async ({ id }) => (await workspace.describe(id)).columns,
    meta: async () => workspace.semantic.meta(),
    schemas: () => schemas,
  };
});

/** `¦` marks the cursor. */
const cursor = (path: string, marked: string) => ({
  path,
  text: marked.replace('¦', ''),
  offset: marked.indexOf('¦'),
});

async function offered(path: string, marked: string) {
  const result = await (path.endsWith('.sql') ? completeSql : completeYaml)(cursor(path, marked), knowledge);
  return result?.options.map(({ label }) => label) ?? [];
}

const CUBE = 'cubes:\n  - name: orders\n    sql: |\n      select 1\n      name: not a key\n';
const COLUMN = 'models:\n- name: fct_orders\n  columns:\n';

describe('completion', () => {
  test.each([
    ['models/a.sql', `from {{ ref('¦') }}`, 'fct_orders', 'orders'],
    ['models/marts/fct_orders.sql', `from {{ ref('¦`, 'stg_orders', 'fct_orders'],
    ['models/a.sql', `{{ source('¦') }}`, 'raw.orders', 'fct_orders'],
    ['models/a.sql', `{{ source('raw', "or¦") }}`, 'order_items', 'raw.orders'],
    ['models/a.sql', `{{ var('¦') }}`, 'large_order', 'ref'],
    ['models/a.sql', `select {{ n¦ }}`, 'net', 'select'],
    ['models/a.sql', `select t¦ from {{ ref('stg_orders') }}`, 'total_amount', 'units'],
    [
      'models/a.sql',
      `select u.¦ from {{ ref('stg_orders') }} o join {{ ref('int_order_units') }} as u`,
      'units',
      'total_amount',
    ],
    ['models/a.sql', `select ¦ from fct_orders`, 'is_large', 'ref'],
    ['models/a.sql', `with mine as (select 1) select * from m¦`, 'mine', 'select'],
    ['cubes/a.yml', `${CUBE}    me¦`, 'measures', 'name'],
    [
      'cubes/a.yml',
      `${CUBE}    measures:\n      - name: a\n        type: sum\n      - ¦`,
      'type',
      'primary_key',
    ],
    ['cubes/a.yml', `${CUBE}    measures:\n      - {name: a, type: ¦}`, 'count_distinct', 'geo'],
    [
      'cubes/a.yml',
      `${CUBE}    measures:\n      - {name: a, sql: "f(a, b)", rolling_window: {¦`,
      'trailing',
      'sql',
    ],
    [
      'cubes/a.yml',
      `${CUBE}    measures:\n      - name: a\n        sql: t¦`,
      'total_amount',
      'total_revenue',
    ],
    ['cubes/a.yml', `${CUBE}    measures:\n      - {name: a, sql: "{t¦`, 'total_revenue', 'total_amount'],
    ['cubes/a.yml', `${CUBE}    joins:\n      - name: ¦`, 'customers', 'orders'],
    [
      'cubes/a.yml',
      `${CUBE}    pre_aggregations:\n      - dimensions: [status, ¦]`,
      'coupon',
      'total_revenue',
    ],
    [
      'metrics/a.yml',
      `metrics:\n  - name: a\n    expression: 1 - orders.t¦`,
      'orders.total_revenue',
      'orders.status',
    ],
    ['models/a.yml', `${COLUMN}  - name: ¦`, 'order_id', 'fct_orders'],
    ['models/a.yml', `${COLUMN}  - name: id\n    tests: [unique, ¦`, 'relationships', 'name'],
    [
      'models/a.yml',
      `${COLUMN}  - name: id\n    tests:\n      - relationships:\n          to: ref('dim_customers')\n          field: ¦`,
      'customer_id',
      'order_id',
    ],
    ['models/a.yml', `${COLUMN}  - name: id\n- name: other\n  ¦`, 'columns', 'data_type'],
  ])('%s: %j offers %s, not %s', async (path, marked, wanted, unwanted) => {
    const labels = await offered(path, marked);
    expect(labels).toContain(wanted);
    expect(labels).not.toContain(unwanted);
  });

  const UNITS = `{{ ref('int_order_units') }}`;
  test.each([
    [
      `with a as (select 1 as one, f(x, y) two, t.three, x + y, "Fo""ur" from t) select a.¦`,
      'one two three Fo"ur',
    ],
    [
      `with a as (from ${UNITS}), b as (select 1 as z) select x.¦ from b join a as x on true`,
      'order_id units',
    ],
    [`with a(p, q) as (select 1, 2), b as (select distinct a.*, 3 as r from a) select b.r¦ from b`, 'p q r'],
    [`with a as (select * exclude order_id rename (units as n) from ${UNITS} u) select a.¦ from a`, 'n'],
    [
      `with stg_orders as (select units from ${UNITS}), b as (select stg_orders.¦ from stg_orders) from b`,
      'units',
    ],
    [`with u as (select 1 as z), b as (select u.¦ from ${UNITS} u) from b`, 'order_id units'],
    [
      `select s.¦ from (select {% if x %} {{ net(a, b) }} as net, {% endif %} a is distinct from b as c) s`,
      'net c',
    ],
  ])('%j offers just %s', async (marked, columns) =>
    expect(await offered('models/a.sql', marked)).toEqual(columns.split(' ')),
  );

  test.each([
    ['models/a.sql', `select 'a st¦`],
    ['models/a.sql', `-- a comm¦`],
    ['models/a.sql', `from {{ ref('fct_orders') }} o¦`],
    ['models/a.sql', `select 1 as na¦`],
    ['cubes/a.yml', `${CUBE}    description: The me¦`],
  ])('%s: %j offers nothing', async (path, marked) => expect(await offered(path, marked)).toEqual([]));
});

test.each([
  [
    'models/a.sql',
    `{{ ref('fct_¦orders') }}`,
    { detail: 'table', location: { file: 'models/marts/fct_orders.sql' } },
  ],
  ['models/a.sql', `{{ source('raw', 'or¦ders') }}`, { location: { file: 'sources/raw.yml', line: 7 } }],
  ['models/a.sql', `{{ ne¦t(a, b) }}`, { detail: 'macro', location: { file: 'macros/net.sql' } }],
  [
    'models/a.sql',
    `select is_la¦rge from {{ ref('fct_orders') }}`,
    { title: 'fct_orders.is_large', detail: 'boolean' },
  ],
  [
    'models/a.sql',
    `with\n  a as (select 1) select * from ¦a`,
    { location: { file: 'models/a.sql', line: 2, column: 3 } },
  ],
  [
    'metrics/a.yml',
    `metrics:\n  - expression: Orders.total_re¦venue`,
    { detail: 'sum measure', location: { file: 'cubes/orders.yml', line: 6 } },
  ],
  [
    'cubes/a.yml',
    `${CUBE}    dimensions:\n      - prim¦ary_key: true`,
    { description: expect.stringContaining('key') },
  ],
])('the meaning in %s of %j', async (path, marked, meaning) => {
  expect(await meaningAt(cursor(path, marked), knowledge)).toMatchObject(meaning);
});
