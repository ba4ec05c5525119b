import assert from 'node:assert/strict';
import { bootNodeEngine } from '../../src/cli/engine.ts';
import { planQuery } from '../../src/semantic/plan.ts';
import { Inspector } from '../../src/tasks/semantic/inspector.ts';
import { Workspace } from '../../src/workspace/workspace.ts';
import { compileWithCube } from '../support/cube-peer.ts';
import { alone, faster, sideBySide, timed, within } from './measure.ts';
import { peer } from './peers.ts';

function project(rows: number) {
  const table = (select: string, count: number) =>
    `{{ config(materialized='table') }} SELECT range::INT AS id, ${select} FROM range(${count})`;
  const pick = (salt: number, choices: number) => `(hash(range * 8 + ${salt}) % ${choices})::INT`;
  return {
    'models/customers.sql': table(
      `'country ' || ${pick(1, 30)} AS country, ${pick(2, 1000)} AS credit`,
      rows / 100,
    ),
    'models/orders.sql': table(
      `${pick(3, rows / 100)} AS customer_id, ['paid', 'open', 'sent', 'lost'][1 + ${pick(4, 4)}] AS status,
      ${pick(5, 500)} AS amount, DATE '2022-01-01' + ${pick(6, 1096)} AS placed_on`,
      rows,
    ),
    'cubes/shop.yml': `cubes:
  - name: orders
    model: orders
    measures:
      - {name: revenue, type: sum, sql: amount}
      - {name: revenue_7d, type: sum, sql: amount, rolling_window: {trailing: 7}}
    dimensions: [{name: id, primary_key: true}, {name: status}, {name: placed_on, type: time}]
    joins: [{name: customers, sql: "{CUBE}.customer_id = {customers}.id"}]
    pre_aggregations:
      - {name: monthly, measures: [revenue], dimensions: [status], time_dimension: placed_on, granularity: month}
  - name: customers
    model: customers
    measures: [{name: credit, type: sum, sql: credit}]
    dimensions: [{name: id, primary_key: true}, {name: country}]`,
  };
}

const BY_COUNTRY = { measures: ['orders.revenue'], dimensions: ['customers.country'] };
const BY_MONTH = { measures: ['revenue'], dimensions: ['status', 'placed_on.month'] };
const DAILY = 'SELECT status, placed_on, sum(amount) AS total FROM orders GROUP BY ALL';
const equals = (operator: string) => [{ member: 'status', operator, values: ['paid'] }];

/** Each query, and the ways to write it by hand. The fastest of those is the one to match. */
const CASES: [string, object, string[]][] = [
  [
    'one cube',
    BY_MONTH,
    [`SELECT status, date_trunc('month', placed_on), sum(amount) FROM orders GROUP BY ALL`],
  ],
  [
    'a to-one join',
    BY_COUNTRY,
    [
      'SELECT country, sum(amount) FROM orders LEFT JOIN customers c ON c.id = customer_id GROUP BY 1',
      `SELECT country, sum(total) FROM (SELECT customer_id, sum(amount) AS total FROM orders GROUP BY 1)
       LEFT JOIN customers ON id = customer_id GROUP BY 1`,
    ],
  ],
  [
    'fan-out',
    { measures: ['credit'], dimensions: ['status'] },
    [
      'SELECT status, sum(credit) FROM customers LEFT JOIN (SELECT DISTINCT customer_id, status FROM orders) ON id = customer_id GROUP BY 1',
    ],
  ],
  [
    'a to-many filter',
    { measures: ['credit'], filters: equals('equals') },
    [`SELECT sum(credit) FROM customers WHERE id IN (SELECT customer_id FROM orders WHERE status = 'paid')`],
  ],
  [
    'a to-many filter that keeps NULL',
    { measures: ['credit'], filters: equals('notEquals') },
    [
      `SELECT sum(credit) FROM customers LEFT JOIN (
         SELECT customer_id, bool_or(status IS DISTINCT FROM 'paid') AS passes FROM orders GROUP BY 1
       ) ON id = customer_id WHERE passes IS NOT false`,
    ],
  ],
  [
    'a running total',
    { measures: ['revenue.running_total'], dimensions: ['status', 'placed_on.day'] },
    [`SELECT status, placed_on, sum(total) OVER (PARTITION BY status ORDER BY placed_on) FROM (${DAILY})`],
  ],
  [
    'a rolling window',
    { measures: ['revenue_7d'], dimensions: ['status', 'placed_on.day'] },
    [
      `SELECT status, placed_on, sum(total) OVER (PARTITION BY status ORDER BY placed_on RANGE INTERVAL 6 day PRECEDING) FROM (${DAILY})`,
    ],
  ],
];

async function open(rows: number) {
  const workspace = new Workspace({ bootEngine: bootNodeEngine });
  workspace.setFiles(project(rows));
  assert.deepEqual((await workspace.build()).diagnostics, []);
  return { workspace, engine: (await workspace.session.boot()).engine };
}

export async function* semanticSql(rows = 10_000_000, clock = timed) {
  const { workspace, engine } = await open(rows);
  const size = `${rows / 1e6}M rows`;
  const ask = (query, rollups = false) => workspace.semantic.query(query, { rollups });
  for (const [name, query, plain] of CASES) {
    const sorted = (list) => list.map(String).sort();
    const times = [];
    for (const sql of plain) {
      assert.deepEqual(sorted((await ask(query)).data.map(Object.values)), sorted(engine.query(sql).rows));
      times.push(await clock(() => engine.query(sql)));
    }
    const best = plain[times.indexOf(Math.min(...times))];
    const pair = await sideBySide(
      () => clock(() => ask(query)),
      () => clock(() => engine.query(best)),
      { warmUp: 0 },
    );
    yield within(`Semantic query on ${size}: ${name}`, 'plain SQL', pair, 1.2);
  }
  const pair = await sideBySide(
    () => clock(() => ask(BY_MONTH, true)),
    () => clock(() => ask(BY_MONTH)),
  );
  yield faster(`Semantic query on ${size}, from a rollup`, 'raw', pair, 50);
  await workspace.close();
}

const PLANS_PER_ROUND = 500;

/** No two are the same, since Cube keeps what it worked out for a query that it has seen. */
function unseenQuery(count: number) {
  return {
    ...BY_COUNTRY,
    filters: [{ member: 'orders.status', operator: 'equals', values: [`status ${count}`] }],
    timeDimensions: [{ dimension: 'orders.placed_on', granularity: ['day', 'month', 'year'][count % 3] }],
  };
}

export async function* semanticPlan(clock = timed) {
  const { workspace, engine } = await open(1000);
  const { manifest } = await workspace.session.compile();
  const inspector = new Inspector(engine, manifest, () => 1, new AbortController().signal);
  const facts = { ...inspector.facts(), rollup: () => undefined };
  const eachOf = (plan: (query: object) => unknown) => {
    let count = 0;
    return async () => {
      const queries = Array.from({ length: PLANS_PER_ROUND }, () => unseenQuery(count++));
      return (await clock(() => queries.map(plan))) / PLANS_PER_ROUND;
    };
  };
  const ours = eachOf((query) => planQuery(inspector.model, query, facts).sql);
  const [work, beside] = ['Plan a two-cube query', "Cube's planner"];
  if (peer('node_modules/@cubejs-backend/schema-compiler')) {
    const { files } = await workspace.exporter.toCube('postgres');
    const theirs = eachOf(await compileWithCube(peer('')!, files));
    // Each side plans 5,000 first: until about then the JIT is still at work, and the rounds disagree.
    yield faster(work, beside, await sideBySide(ours, theirs, { warmUp: 10 }), 10);
  } else yield alone(work, beside, await ours(), '10× faster');
  await workspace.close();
}
