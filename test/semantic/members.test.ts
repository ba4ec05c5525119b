import { expect, test } from 'vitest';
import { AGGREGATE_FUNCTIONS } from '../../src/compiler/cubes/aggregates.ts';
import { sharedEngine } from '../support/engine.ts';
import { ask, cubes, open } from './helpers.ts';

const ORDER_3 = [{ member: 'orders.id', operator: 'equals', values: [3] }];

test('bare columns are told from keywords, units, types and parameters, also beside a join', async () => {
  // Both cubes have an `id`, so one that was left unqualified would be ambiguous.
  const expressions = {
    'EXTRACT(YEAR FROM placed_on) + id': 2027,
    '(placed_on + INTERVAL 1 day + INTERVAL (id) month)::DATE::VARCHAR': '2024-04-21',
    'CAST(id AS double precision) / 2': 1.5,
    "CASE WHEN id NOT BETWEEN 4 AND id + 9 AND placed_on > DATE '2024-01-01' THEN id END": 3,
    'list_sum(list_transform([1, id], x -> x * id))': 12,
    'list_sum([x + id for x in [1, 2]])': 9,
    "{'id': id}.id + struct_pack(id := id).id": 6,
    '"id" + orders.id + {CUBE}.id + ${CUBE}."id" + {CUBE.id} + {id} -- id': 18,
    "status LIKE 'o%' ESCAPE '!' AND id IS NOT NULL AND current_date > placed_on": true,
    "hour(placed_at AT TIME ZONE 'Asia/Tokyo') + id": 6,
    "TRIM(TO_CHAR(placed_on, 'Day')) || ' {id}'": 'Saturday {id}',
    "DATE_PART('day', placed_on - DATE '2024-01-01')": 19,
    'EXISTS (SELECT 1 FROM customers c WHERE c.id = orders.customer_id AND credit > 150)': true,
    "(SELECT max(id) FROM {{ ref('big') }} o WHERE o.customer_id = {CUBE}.customer_id)": 4,
    "\\{'a': id\\}.a || '\\{id\\}'": '3{id}',
    '{customers.name} || {customers}.credit': 'Bo200',
  };
  const dimensions = Object.keys(expressions).map((sql, at) => JSON.stringify({ name: `d${at}`, sql }));
  const big = "{{ config(materialized='ephemeral') }} FROM {{ ref('orders') }} WHERE amount > 50";
  const workspace = open(cubes({ orders: { dimensions } }), { 'models/big.sql': big });
  expect((await workspace.build()).diagnostics).toEqual([]);
  const query = { dimensions: [...dimensions.map((_, at) => `d${at}`), 'customers.name'], filters: ORDER_3 };
  expect(await ask(workspace, query)).toEqual([[...Object.values(expressions), 'Bo']]);
});

test('a number measure may hold any aggregate, and each counts a row once per group', async () => {
  const formulas = {
    'median(credit)': 150,
    'percentile_cont(0.25) WITHIN GROUP (ORDER BY credit)': 125,
    'count(*) FILTER (WHERE credit > 100) + COUNT(DISTINCT name)': 3,
    'sum(credit) / (SELECT sum(credit) FROM customers) * 7': 3,
    'sum(credit) / -(count(*) - 2)::DOUBLE': null,
    'sum(credit / (id - 1))': 200,
    '{credit} / {orders.count}': 100,
  };
  const measures = Object.keys(formulas).map((sql, at) =>
    JSON.stringify({ name: `m${at}`, type: 'number', sql }),
  );
  const workspace = open(cubes({ customers: { measures } }));
  const query = { measures: measures.map((_, at) => `m${at}`), segments: ['paid'] };
  expect(await ask(workspace, query)).toEqual([Object.values(formulas)]);
});

test('every aggregate function of the engine is known to be one', async () => {
  const { rows } = (await sharedEngine()).query(
    "SELECT DISTINCT function_name FROM duckdb_functions() WHERE function_type = 'aggregate'",
  );
  const windowOnly =
    /^(cume_dist|dense_rank|fill|(first|last|nth)_value|lag|lead|ntile|percent_rank|rank|rank_dense|row_number)$/;
  expect(
    rows.flat().filter((name: string) => !AGGREGATE_FUNCTIONS.has(name) && !windowOnly.test(name)),
  ).toEqual([]);
});

test('boolean means any, or all on request; an approximate count is exact', async () => {
  const measures = [
    '{name: any_big, type: boolean, sql: amount > 50}',
    '{name: all_big, type: boolean, sql: amount > 50, all: true}',
    '{name: is_rich, type: boolean, sql: "{revenue} > 1000"}',
    '{name: buyers, type: count_distinct_approx, sql: customer_id}',
  ];
  const workspace = open(cubes({ orders: { measures } }));
  expect(await ask(workspace, { measures: ['any_big', 'all_big', 'is_rich', 'buyers'] })).toEqual([
    [true, false, false, 2],
  ]);
});

test('a float is found by the digits that a result shows for it', async () => {
  const workspace = open(`cubes:
  - name: sevenths
    sql: SELECT (range / 7)::FLOAT AS single, range / 7 AS double FROM range(2000)
    measures: [{name: count}]
    dimensions: [{name: single, type: number}, {name: double, type: number}]`);
  for (const member of ['single', 'double']) {
    const { values } = await workspace.semantic.values({ dimension: member, limit: 2000 });
    const filters = [{ member, operator: 'equals', values }];
    expect(await ask(workspace, { measures: ['count'], filters })).toEqual([[2000]]);
  }
});

test('inherited members refer to the extending cube, which also makes a join to oneself', async () => {
  const workspace = open(
    cubes({
      customers: { dimensions: ['{name: shout, sql: "upper({customers}.name) || customers.id"}'] },
      more: `    joins:
      - {name: referrers, sql: "{CUBE}.referrer_id = {referrers}.id"}
  - name: referrers
    extends: customers
    measures:
      - {name: credit, type: max, sql: credit}`,
    }),
  );
  expect((await workspace.build()).diagnostics).toEqual([]);
  expect(await ask(workspace, { measures: ['customers.credit'], dimensions: ['referrers.shout'] })).toEqual([
    ['ANN1', 600],
    [null, 100],
  ]);
  expect(await ask(workspace, { measures: ['referrers.credit'] })).toEqual([[400]]);
});

test("Cube's own YAML: views, case, geo, borrowed SQL and to-date windows", async () => {
  const workspace = open('', {
    'model/cubes/all.yml': `cubes:
  - name: base_orders
    public: false
    sql_table: main.orders
    joins:
      - {name: people, relationship: many_to_one, sql: "{CUBE.customer_id} = {people.id}"}
    measures:
      - {name: total, type: sum, sql: "\${CUBE}.amount"}
      - {name: this_year, type: sum, sql: amount, rolling_window: {type: to_date, granularity: year}}
      - {name: ever, type: count, rolling_window: {trailing: unbounded}}
    dimensions:
      - {name: customer_id, sql: customer_id, type: number, public: false}
      - {name: placed, sql: placed_on, type: time}
      - name: size
        type: string
        case:
          when: [{sql: "{CUBE}.amount > 50", label: "it's big"}]
          else: {label: {sql: "'small'"}}
    pre_aggregations:
      - {name: main, measures: [CUBE.total], dimensions: [CUBE.size, people.name], refresh_key: {every: "0 * * * *"}}
  - name: people
    public: false
    sql: SELECT * FROM {named.sql()} AS named WHERE id < 3
    dimensions:
      - {name: id, sql: id, type: number, primary_key: true}
      - {name: name, sql: name, type: string}
      - {name: home, type: geo, latitude: {sql: id}, longitude: {sql: credit}}
  - {name: named, public: false, sql: "SELECT * FROM customers -- all of them"}`,
    'model/views/sales.yml': `views:
  - name: sales
    cubes:
      - {join_path: base_orders, includes: "*", excludes: [ever]}
      - {join_path: base_orders.people, prefix: true, alias: buyer, includes: [name, {name: home, alias: place}]}
  - name: more_sales
    extends: sales
    cubes:
      - {join_path: base_orders, includes: [ever]}`,
  });
  expect((await workspace.build()).diagnostics).toEqual([]);
  const [sales, more] = (await workspace.semantic.meta()).cubes;
  expect(sales.dimensions.map(({ name }) => name)).toEqual([
    'sales.placed',
    'sales.size',
    'sales.buyer_name',
    'sales.buyer_place',
  ]);
  expect(more.measures).toHaveLength(3);
  const result = await workspace.semantic.query({
    measures: ['sales.total'],
    dimensions: ['sales.size', 'sales.buyer_name'],
    limit: 2,
  });
  expect(result).toMatchObject({ preAggregation: 'base_orders.main', truncated: true });
  expect(result.data.map(Object.values)).toEqual([
    ["it's big", null, 320],
    ["it's big", 'Ann', 160],
  ]);
  expect(
    await ask(workspace, {
      measures: ['more_sales.this_year', 'ever'],
      dimensions: ['more_sales.placed.year'],
    }),
  ).toEqual([
    ['2023-01-01', 10, 1],
    ['2024-01-01', 300, 5],
  ]);
  expect(await ask(workspace, { dimensions: ['sales.buyer_place'], limit: 1 })).toEqual([[{ x: 100, y: 1 }]]);
  await expect(ask(workspace, { measures: ['base_orders.total'] })).rejects.toThrow('hidden');
});

test('metrics: filters in both forms, cumulative windows, and ratios of expressions', async () => {
  const workspace = open(cubes(), {
    'metrics/all.yml': `metrics:
  - {name: paid, expression: orders.revenue, filters: ["{CUBE}.status = 'paid'"]}
  - {name: anns, expression: revenue, filters: [{member: customers.name, operator: equals, values: [Ann]}]}
  - {name: paid_share, type: ratio, numerator: {expression: paid}, denominator: "orders.revenue - 520"}
  - {name: so_far, type: cumulative, expression: paid, time_grain: quarter}
  - {name: two_quarters, type: cumulative, expression: orders.count, window: 6 months}
  - {name: this_year, type: cumulative, expression: orders.count, grain_to_date: year}`,
  });
  expect(await ask(workspace, { metrics: ['paid', 'anns', 'paid_share'] })).toEqual([[110, 190, 1]]);
  expect(await ask(workspace, { metrics: ['so_far', 'two_quarters', 'this_year'] })).toEqual([
    ['2023-01-01', 10, 1, 1],
    ['2023-04-01', 10, 1, 1],
    ['2023-07-01', 10, 0, 1],
    ['2023-10-01', 10, 0, 1],
    ['2024-01-01', 110, 3, 3],
    ['2024-04-01', 110, 4, 4],
  ]);
});

test('a large cube is aggregated before its join, with the same result', async () => {
  const orders = `SELECT range AS id, nullif(range % 4, 0) AS customer_id, 'paid' AS status, range % 8 AS amount,
    NULL::DATE AS placed_on, NULL::TIMESTAMP AS placed_at FROM range(200000)`;
  const workspace = open(cubes({ orders: { measures: ['{name: mean, type: avg, sql: amount}'] } }), {
    'models/orders.sql': orders,
  });
  const query = { measures: ['mean', 'orders.count'], dimensions: ['name'], segments: ['paid'] };
  const { data, explain } = await workspace.semantic.query(query);
  expect(data.map(Object.values)).toEqual([
    ['Cy', 5, 50_000],
    ['Bo', 4, 50_000],
    ['Ann', 3, 50_000],
    [null, 2, 50_000],
  ]);
  expect(explain.at(-1).text).toContain('before it is joined');
});
