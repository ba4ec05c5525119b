import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openProject, rowsOf } from '../support/project.ts';

const ROWS = `from (values (1, 'a', 1), (1, 'b', 9), (2, 'x', 9), (3, 'x', null), (null, null, 1)) t(id, "Order Status", parent)`;

async function run(yaml, more = {}) {
  const workspace = openProject({
    'models/m.sql': ROWS,
    'models/p.sql': 'select 1 as id',
    'models/schema.yml': yaml,
    ...more,
  });
  const { results } = await workspace.build({ command: 'test' });
  return { workspace, results: results.map(({ status, failures, message }) => [status, failures, message]) };
}
const onColumn = (column, ...tests) =>
  run(`models:\n  - name: m\n    columns:\n      - {name: ${column}, tests: [${tests}]}`);

test('the built-in tests count, and name the offending values', async () => {
  expect((await onColumn('id', 'unique', 'not_null')).results).toEqual([
    ['fail', 1, 'These values repeat: 1.'],
    ['fail', 1, null],
  ]);
  expect((await onColumn('Order Status', '{accepted_values: {values: [a, b, null]}}')).results).toEqual([
    ['fail', 2, 'Not accepted: "x". 1 NULL value was not checked.'],
  ]);
  expect((await onColumn('parent', `{relationships: {to: "ref('p')", field: id}}`)).results).toEqual([
    ['fail', 2, 'With no match: 9. 1 NULL value was not checked.'],
  ]);
});

test('relationships looks in a column that is named like a keyword', async () => {
  const { results } = await run(
    `models:\n  - name: m\n    columns:\n      - {name: parent, tests: [{relationships: {to: "ref('p')", field: Order}}]}`,
    { 'models/p.sql': 'select 9 as "order"' },
  );
  expect(results).toEqual([['fail', 2, 'With no match: 1. 1 NULL value was not checked.']]);
});

test.each([
  ['{severity: warn}', 'warn', 2],
  ['{config: {severity: warn}}', 'warn', 2],
  ['{config: {error_if: "> 2"}}', 'warn', 2],
  ['{config: {error_if: "> 5", warn_if: "> 2"}}', 'pass', 2],
  ['{config: {where: "id = 2"}}', 'fail', 1],
  ['{config: {limit: 1}}', 'fail', 1],
])('the setting %s gives %s', async (settings, status, failures) => {
  const written = settings.replace('{', '{arguments: {values: [a, b]}, ');
  const [result] = (await onColumn('Order Status', `{accepted_values: ${written}}`)).results;
  expect(result.slice(0, 2)).toEqual([status, failures]);
});

test('a wrong column or setting fails only its own test', async () => {
  const { results } = await run(
    'models:\n  - name: m\n    columns:\n      - {name: idd, tests: [not_null]}\n      - {name: id, tests: [not_null, {unique: {severty: warn}}]}',
  );
  expect(results).toEqual([
    ['error', null, expect.stringContaining('Did you mean id?')],
    ['fail', 1, null],
    ['error', null, expect.stringContaining('Did you mean severity?')],
  ]);
});

test.each(['m', 'user', 'current_date'])('a test of %s, which is no column, is an error', async (name) => {
  const { results } = await run(`models:
  - name: m
    columns:
      - {name: ${name}, data_type: varchar, tests: [not_null, unique]}
      - {name: id, tests: [{relationships: {to: "ref('m')", field: ${name}}}]}`);
  expect(results).toEqual(Array(4).fill(['error', null, expect.stringContaining(`Column "${name}"`)]));
  const present = { 'models/m.sql': `select null as "${name}"` };
  const yaml = `models: [{name: m, columns: [{name: ${name}, tests: [not_null]}]}]`;
  expect((await run(yaml, present)).results).toEqual([['fail', 1, null]]);
});

test.each([
  ['[1, 2, null]', '[1, 1.6]', 1],
  ['[1.6, 1.5]::decimal(3, 1)[]', '[1.5, 1.55]', 1],
  ['[1.6, 2, null]::float[]', '[1.6, 2]', 0],
  ["['1.6', '1.60', 'a']", '[1.6, a]', 1],
  ["[date '2024-01-01']", "['2024-01-01 10:00:00']", 1],
  ["[timestamp '2024-01-01 10:00']", "['2024-01-01T10:00']", 0],
  ['[9007199254740993]', '[9007199254740993]', 0],
])('accepted_values rounds nothing: %s among %s', async (cells, values, failures) => {
  const { results } = await run(
    `models: [{name: m, columns: [{name: x, tests: [{accepted_values: {values: ${values}}}]}]}]`,
    { 'models/m.sql': `select unnest(${cells}) as x` },
  );
  expect(results[0][1]).toBe(failures);
});

test('custom tests in YAML, in SQL and as macros', async () => {
  const { results } = await run(
    'models:\n  - name: m\n    columns:\n      - {name: id, tests: [{below: {limit_: 2}}]}',
    {
      'tests/a.sql': "{{ config(severity='warn') }} from {{ ref('m') }} where id = 1; -- done",
      'tests/b.yml': "tests:\n  - name: b\n    model: m\n    sql: |\n      from {{ ref('m') }} where id > 5",
      'tests/generic/below.sql':
        '{% test below(model, column_name, limit_) %} from {{ model }} where {{ column_name }} >= {{ limit_ }} {% endtest %}',
    },
  );
  expect(results).toEqual([
    ['warn', 2, null],
    ['fail', 2, null],
    ['pass', 0, null],
  ]);
});

test('stored failures can be queried', async () => {
  const { workspace } = await onColumn('id', '{unique: {config: {store_failures: true}}}');
  expect(await rowsOf(workspace, 'from dbt_test__audit.unique_m_id')).toEqual([
    { unique_field: 1, n_records: 2 },
  ]);
});

test('a declared type is checked, synonyms and sizes allowed for', async () => {
  const columns =
    '[{name: a, data_type: int4}, {name: b, data_type: numeric}, {name: c, data_type: "decimal(9,2)"}]';
  const { results } = await run(`models: [{name: m, columns: ${columns}}]`, {
    'models/m.sql': 'select 1 a, 1.5 b, 1.5 c limit 0',
  });
  expect(results).toEqual([
    ['pass', 0, null],
    ['pass', 0, null],
    ['fail', 1, 'c is "DECIMAL(2,1)", not decimal(9,2).'],
  ]);
});

test('tests whose names coincide all run', async () => {
  const typed = (name, column) => `{name: ${name}, columns: [{name: ${column}, data_type: date}]}`;
  const { results } = await run(`models: [${typed('a', 'b_c')}, ${typed('a_b', 'c')}]`, {
    'models/a.sql': 'select 1 as b_c',
    'models/a_b.sql': 'select current_date as c',
  });
  expect(results.map(([status]) => status)).toEqual(['fail', 'pass']);
});

test.each([
  ['{warn_after: {count: 100000, period: day}}', 'pass'],
  ['{warn_after: {count: 1, period: hour}, error_after: {count: 100000, period: day}}', 'warn'],
  ['{error_after: {count: 1, period: day}}', 'fail'],
])('freshness %s gives %s', async (freshness, status) => {
  const yaml = `sources: [{name: raw, loaded_at_field: seen, freshness: ${freshness}, tables: [{name: t}]}]`;
  expect((await run(yaml, { 'data/t.csv': 'seen\n2020-01-01 10:00:00\n' })).results[0][0]).toBe(status);
});

test('a unit test runs its model on the given rows, and guards it', async () => {
  const unit = (total) => `unit_tests:
  - name: sums
    model: total
    given: [{input: "ref('m')", rows: [{id: 5}, {id: 6}]}]
    expect: {format: csv, rows: "total\\n${total}"}`;
  const total = { 'models/total.sql': "select sum(id) as total, 1 as unchecked from {{ ref('m') }}" };
  expect((await run(unit(11), total)).results).toEqual([['pass', 0, null]]);
  const { workspace, results } = await run(unit(12), total);
  expect(results).toEqual([['fail', 1, expect.stringContaining('missing [12]; unexpected [11]')]]);
  expect((await workspace.build()).results.find(({ name }) => name === 'total').status).toBe('skipped');
  const misspelt = unit(0).replace(/csv, rows: .*\}/, 'sql, rows: "select 1 as unchecked, 0 as totl"}');
  expect((await run(misspelt, total)).results).toEqual([
    ['error', null, expect.stringContaining('Did you mean total?')],
  ]);
});

test('the shared scan agrees with counting by hand', async () => {
  const { workspace } = await onColumn('id', 'unique', 'not_null', '{accepted_values: {values: [1, 2]}}');
  const column = fc.array(fc.option(fc.integer({ min: 0, max: 3 }), { freq: 4 }), { maxLength: 5 });
  await fc.assert(
    fc.asyncProperty(column, async (ids) => {
      workspace.updateFiles({ 'models/m.sql': `select unnest(${JSON.stringify(ids)}::int[]) as id` });
      const { results } = await workspace.build({ command: 'test' });
      expect(results.map(({ failures }) => failures)).toEqual([
        new Set(ids.filter((id, at) => ids.indexOf(id) !== at)).size,
        ids.filter((id) => id === null).length,
        ids.filter((id) => id === 0 || id === 3).length,
      ]);
    }),
    { seed: 7, numRuns: 40 },
  );
});
