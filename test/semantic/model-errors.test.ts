import { expect, test } from 'vitest';
import { fullMessage } from '../../src/diagnostics/index.ts';
import { ask, cubes, DATA, open } from './helpers.ts';

const measure = (...measures) => cubes({ orders: { measures } });
const dimension = (...dimensions) => cubes({ orders: { dimensions } });
const rollup = (item) => cubes({ orders: { pre_aggregations: [item] } });
const metric = (item) => cubes({ more: `metrics:\n  - ${item}` });
const cube = (item) => cubes({ more: `  - ${item}` });

/** The one problem of a project, which must be on the line that names `bad`. */
function theProblem(yaml: string, diagnostics) {
  expect(diagnostics).toHaveLength(1);
  expect(yaml.split('\n')[diagnostics[0].location.line - 1]).toContain('bad');
  return `${diagnostics[0].severity}: ${fullMessage(diagnostics[0])}`;
}

test.each([
  [measure('{name: bad, type: summ, sql: amount}'), /error.*Did you mean sum\?/],
  [measure('{name: bad, type: sum}'), /error.*has no sql/],
  [
    measure('{name: bad, type: number, sql: "{revenu} / 2"}', '{name: user, type: number, sql: "{bad}"}'),
    /Did you mean revenue\?/,
  ],
  [
    measure('{name: bad, type: number, sql: "{other}"}', '{name: other, type: number, sql: "{bad}"}'),
    /orders.bad → orders.other → orders.bad/,
  ],
  [measure('{name: bad, type: number, sql: "amount * 2"}'), /sum\(amount\)/],
  [measure('{name: bad, type: sum, sql: "max(amount)"}'), /cannot be nested/],
  [measure('{name: bad, type: sum, sql: "{revenue}"}'), /is a measure/],
  [
    measure('{name: bad, type: number, sql: "{revenue} / 2", filters: [{sql: "id > 1"}]}'),
    /no rows to filter/,
  ],
  [measure('{name: bad, type: sum, sql: "amount) + (1"}'), /does not belong/],
  [measure('{name: bad, type: count, rolling_window: {trailing: soon}}'), /"2 months"/],
  [
    measure(
      '{name: run, type: running_total, sql: amount}',
      '{name: bad, type: number, sql: "{run}", rolling_window: {trailing: 7}}',
    ),
    /already has a window/,
  ],
  [measure('{name: bad, type: count, multi_stage: true}'), /error.*does not support multi_stage/],
  [measure('{name: bad, type: count, fromat: number}'), /warning.*Did you mean format\?/],
  [
    cubes({ customers: { measures: ['{name: bad, type: sum, sql: "{orders}.amount"}'] } }),
    /can match many of orders/,
  ],
  [dimension('{name: bad, sql: "{custmers}.name"}'), /Did you mean customers\?/],
  [dimension('{name: bad, sql: "{revenue}", sub_query: true}'), /does not support sub_query/],
  [
    dimension('{name: bad, sql: "(SELECT max(id) FROM orders WHERE status = {CUBE}.status)"}'),
    /hides the cube/,
  ],
  [dimension('{name: bad, granularities: [day]}'), /warning.*only on a time dimension/],
  [dimension('{name: bad}', '{name: BAD, sql: id, title: bad}'), /warning.*defined twice/],
  [cubes({ orders: { joins: ['{name: bad, sql: "1 = 1"}'] } }), /no cube named bad/],
  [cubes({ orders: { joins: ['{name: orders, sql: "bad = 1"}'] } }), /extends: orders/],
  [rollup('{name: bad, measures: [cuont]}'), /Did you mean count\?/],
  [rollup('{name: bad, measures: [count], refresh: {cron: often}}'), /not a schedule/],
  [rollup('{name: bad, measures: [count], indexes: [{columns: [status]}]}'), /does not store/],
  [rollup('{name: bad, type: original_sql}'), /warning.*does not support original_sql/],
  [metric('{name: bad, expression: orders.revenu}'), /Did you mean revenue\?/],
  [metric('{name: bad, expression: "1 + bad"}'), /bad → bad/],
  [metric('{name: bad, type: ratio, numerator: orders.count}'), /no denominator/],
  [
    metric('{name: bad, expression: orders.count, filters: [{dimension: orders.staus, operator: set}]}'),
    /Did you mean orders.status\?/,
  ],
  [
    metric(
      '{name: bad, expression: orders.count, filters: [{dimension: status, operator: equal, value: a}]}',
    ),
    /Did you mean equals\?/,
  ],
  [cube('{name: bad, extends: ordres}'), /Did you mean orders\?/],
  [cube('{name: bad, extends: bad}'), /bad → bad/],
  [cube('{name: bad, model: custmers}'), /Did you mean customers\?/],
  [cube('{name: bad}'), /sql, sql_table or model/],
  [cube('{name: bad, model: orders, data_source: lake}'), /warning.*no effect/],
])('at compile time: %#', async (yaml, pattern) => {
  expect(theProblem(yaml, (await open(yaml).compile()).diagnostics)).toMatch(pattern);
});

test.each([
  [measure('{name: bad, type: sum, sql: amuont}'), /error.*Did you mean amount\?/],
  [dimension('{name: bad, type: time, sql: amount}'), /error.*gives INTEGER/],
  [dimension('{name: bad, sql: "max(amount)"}'), /error.*aggregate/],
  [measure('{name: bad, drill_members: [status, amount, nothing]}'), /warning.*drills into nothing/],
])('at build, and the rest of the cube still works: %#', async (yaml, pattern) => {
  const workspace = open(yaml);
  expect(theProblem(yaml, (await workspace.build()).diagnostics)).toMatch(pattern);
  expect(await ask(workspace, { measures: ['orders.count'] })).toEqual([[6]]);
});

test('SQL that fails in a query is shown at its member', async () => {
  const yaml = measure('{name: bad, type: sum, sql: amuont}');
  const thrown = await ask(open(yaml), { measures: ['bad'] }).catch((error) => error);
  expect(theProblem(yaml, [thrown.diagnostic])).toMatch(/Did you mean amount\?/);
});

test('a false key or cardinality warns at build, and refuses only the queries that it would inflate', async () => {
  const twice = `${DATA['models/customers.sql']} UNION ALL SELECT 2, 'Bo', 1, NULL`;
  const workspace = open(cubes(), { 'models/customers.sql': twice });
  const { ok, diagnostics } = await workspace.build();
  expect(ok).toBe(true);
  expect(diagnostics.map(({ code, message }) => [code, /2 (rows )?have id 2/.test(message)]).sort()).toEqual([
    ['false-cardinality', true],
    ['false-primary-key', true],
  ]);
  const byName = { measures: ['revenue'], dimensions: ['name'], limit: 1 };
  await expect(ask(workspace, byName)).rejects.toThrow('declared belongs_to');
  const either = [{ or: ['status', 'name'].map((member) => ({ member, operator: 'set' })) }];
  await expect(ask(workspace, { measures: ['credit'], filters: either })).rejects.toThrow(
    'primary key of customers',
  );
  expect(await ask(workspace, { measures: ['revenue', 'credit'] })).toEqual([[630, 701]]);
  workspace.updateFiles(DATA);
  expect(await ask(workspace, byName)).toEqual([[null, 320]]);
});

test('a join that repeats rows needs a primary key, unless repeats change nothing', async () => {
  const yaml = cubes({ customers: { measures: ['{name: top, type: max, sql: credit}'] } });
  const workspace = open(yaml.replaceAll(', primary_key: true', ''));
  await expect(ask(workspace, { measures: ['credit'], segments: ['paid'] })).rejects.toThrow(
    'no primary key',
  );
  expect(await ask(workspace, { measures: ['top'], segments: ['paid'] })).toEqual([[200]]);
});

test('a broken model blocks only the queries that read it', async () => {
  const workspace = open(cubes(), { 'models/customers.sql': 'SELECT nothing' });
  expect(await ask(workspace, { measures: ['revenue'] })).toEqual([[630]]);
  await expect(ask(workspace, { measures: ['revenue'], dimensions: ['name'] })).rejects.toThrow('nothing');
});

test('a table made again in the console may have other types', async () => {
  const workspace = open(
    'cubes: [{name: visits, sql_table: visits, dimensions: [{name: seen, type: time}]}]',
  );
  for (const type of ['DATE', 'TIMESTAMP']) {
    await workspace.sql(`CREATE OR REPLACE TABLE visits AS SELECT '2024-03-01 10:00'::${type} AS seen`);
    expect(await ask(workspace, { dimensions: ['seen.day'] })).toEqual([['2024-03-01']]);
  }
});

test('a table made in the console is checked again after it changes', async () => {
  const workspace = open(cubes().replace('model: customers', 'sql_table: people'));
  const query = { measures: ['revenue'], dimensions: ['name'], limit: 1 };
  await workspace.sql("CREATE TABLE people AS SELECT 1 AS id, 'Ann' AS name");
  expect(await ask(workspace, query)).toEqual([[null, 440]]);
  await workspace.sql('INSERT INTO people FROM people');
  await expect(ask(workspace, query)).rejects.toThrow('declared belongs_to');
});
