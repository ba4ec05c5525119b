import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { SqlTranslator } from '../../src/export/dialects/translate.ts';
import { ask, cubes, DATA, during, open } from '../semantic/helpers.ts';
import { filesOf, openProject, rowsOf } from '../support/project.ts';

let shop;
beforeAll(async () => {
  shop = await filesOf('test/fixtures/shop');
});

const outcomes = ({ results }) =>
  results
    .filter(({ kind }) => kind === 'test')
    .map(({ name, status, failures }) => `${name} ${status} ${failures}`)
    .sort();
const subjects = ({ notes }) => notes.map(({ subject }) => subject);
const tables = (workspace, ...names) =>
  Promise.all(names.map((name) => workspace.sql(`from {{ ref('${name}') }} order by all`)));

// Quern reads dbt projects and two warehouses' SQL by separate code, so an export can be opened again.
describe('a dbt export, opened again', () => {
  test.each(['snowflake', 'bigquery'])(
    'for %s gives the rows and test results of the shop',
    async (dialect) => {
      const marts = ['fct_orders', 'dim_customers', 'fct_payments'];
      const original = openProject(shop);
      const expected = [
        outcomes(await original.build()),
        (await tables(original, ...marts)).map(({ rows }) => rows),
      ];
      const exported = await original.exporter.toDbt(dialect);
      expect(subjects(exported)).toEqual(
        expect.arrayContaining(['cubes/', 'metrics/', 'model.fct_payments']),
      );

      const again = openProject(exported.files, { env: { DBT_PROJECT: 'analytics' } });
      const built = await again.build();
      expect(built.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
      expect([outcomes(built), (await tables(again, ...marts)).map(({ rows }) => rows)]).toEqual(expected);
    },
  );

  test('keeps native schemas, failure counts, file reads and awkward text', async () => {
    const original = openProject({
      'data/notes.csv': 'id,note\n1,"a,""b""\nc"\n,x\n,x\n',
      'models/m.sql': "{{ config(schema='gold') }} select * from 'data/notes.csv'; -- all",
      'models/n.sql': "select id as \"Row Id\", note from gold.m where note <> 'it''s \\ fine'",
      'models/s.yml':
        'models: [{name: n, columns: [{name: Row Id, tests: [unique]}, {name: note, tests: [{accepted_values: {values: [no]}}]}]}]',
    });
    const failures = async (workspace) =>
      (await workspace.build()).results.filter(({ kind }) => kind === 'test').map(({ failures }) => failures);
    expect(await failures(original)).toEqual([1, 3]);
    const rows = await tables(original, 'n');
    const again = openProject((await original.exporter.toDbt('bigquery')).files, {
      env: { DBT_PROJECT: 'analytics' },
    });
    expect(await failures(again)).toEqual([1, 3]);
    expect((await tables(again, 'n'))[0].rows).toEqual(rows[0].rows);
    expect(await rowsOf(again, 'select count(*) n from gold.m')).toEqual([{ n: 3 }]);
  });
});

test('what dbt cannot have is listed', async () => {
  const { notes } = await openProject({
    'seeds/s.jsonl': '{"word": "null", "list": [1]}',
    'models/off.sql': '{{ config(enabled=false) }} select 1',
    'models/m.sql': `{{ config(post_hook="select 1::int") }} select list_sum([1]) from {{ ref('s') }} qualify true`,
    'pipelines/p.yml': 'tasks: {wait: {type: dummy}}',
    'notes/plan.txt': '',
  }).exporter.toDbt('spark');
  expect(notes.map(({ subject, message }) => `${subject}: ${message}`).sort()).toEqual(
    [
      /^model\.off: It is disabled/,
      /^models\/m\.sql: QUALIFY/,
      /^models\/m\.sql: SQL inside a Jinja string/,
      /^models\/m\.sql: \[ is left/,
      /^models\/m\.sql: list_sum\(\)/,
      /^notes\/: It was left out/,
      /^seeds\/s\.csv: dbt reads the blank or "null" texts in word/,
      /^seeds\/s\.csv: list is BIGINT\[\]/,
      /^task\.wait: dbt has no tasks/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});

test("a dbt project's semantic models are listed", async () => {
  const exported = await openProject({
    'dbt_project.yml': 'name: p',
    'models/m.sql': 'select 1 as id',
    'models/semantic.yml': `semantic_models: [{name: m, model: "ref('m')"}]`,
  }).exporter.toDbt('duckdb');
  expect(subjects(exported)).toEqual(['models/semantic.yml']);
});

test('SQL tasks become models, with their edges and tests', async () => {
  const { files, notes } = await openProject({
    'pipelines/p.yml': `tasks:
  numbers:
    sql: select range as n, '{{ "{{" }}' as odd from range({{ size }})
    parameters: {size: 3}
    destination: staging.counted
    columns: [{name: n, tests: [{allowed_values: [0, 1]}]}]
  doubled:
    sql: select n, n * 2 as twice, odd from {{ src('staging.counted') }} {% if not full_load %} where n > 1 {% endif %}
    destination: doubled
    materialisation: incremental
    delete_key: n
  small: {type: test, sql: "select * from {{ src('doubled') }} where twice > 0"}
  tidy: {sql: delete from elsewhere}
  after: {sql: select 1, destination: after_tidy, parents: [tidy]}`,
  }).exporter.toDbt('duckdb');
  const leftOut = notes.filter(({ message }) => message.includes('no tasks'));
  expect(subjects({ notes: leftOut }).sort()).toEqual(['task.after', 'task.tidy']);
  const again = openProject(files);
  expect((await tables(again, 'doubled'))[0].rows).toEqual([0, 1, 2].map((n) => [n, n * 2, '{{']));
  expect(outcomes(await again.build({ command: 'test' }))).toEqual([
    'accepted_values_numbers_n fail 1',
    'small fail 2',
  ]);
  expect(files['models/doubled.sql']).toContain("ref('numbers')");
});

test('the rows that a task left in a source go along, once it has run', async () => {
  const original = openProject({
    'pipelines/p.yml': 'tasks: {fill: {sql: select 7 as n, destination: raw.t, materialisation: table}}',
    'sources/raw.yml': 'sources: [{name: raw, tables: [{name: t}]}]',
    'models/m.sql': "select n + 1 as n from {{ source('raw', 't') }}",
  });
  expect((await original.exporter.toDbt('snowflake')).notes[0].message).toContain('must exist there');
  await original.build();
  const again = openProject((await original.exporter.toDbt('snowflake')).files);
  expect((await tables(again, 'm'))[0].rows).toEqual([[8]]);
});

test.each([
  ["date_part('day', shipped - ordered)", 'postgres', true],
  ['extract(day from (shipped::date - ordered::date))', 'duckdb', true],
  ["date_part('day', shipped - ordered)", 'spark', false],
  ["date_part('day', shipped - interval 1 day) - date_part('day', ordered - 7)", 'postgres', false],
  ["to_timestamp('2024', 'YYYY')", 'duckdb', true],
])('%s for %s is listed: %s', (sql, dialect: any, isListed) => {
  expect(new SqlTranslator(dialect).translate(sql).notes).toHaveLength(+isListed);
});

// The Postgres that Quern writes is also DuckDB, and so can be run here.
test.each([
  'select 7 / 2, 1 + 2::double / 4 * 2, (-7)::int / 2 / 2',
  'select case when true then 1.6 end::int + 1, sum(1) over ()::varchar, t.n::varchar::int from (select 5 n) t',
  "select date '2024-01-31' + interval 1 month, date '2024-01-31' - interval '2 weeks', date '2024-01-31' + interval (1 + 1) quarter",
  "select date_diff('month', date '2023-12-31', date '2024-01-01'), datediff('day', timestamp '2024-01-01 23:00', date '2024-01-02')",
  "select year(d), dayofweek(d), extract(isodow from d), date_part('doy', d), dayname(d) from (select date '2024-03-03' d)",
  "select contains('abc', 'b'), ends_with('abc', 'bc'), if(1 == 1, 'y', 'n'), round(2.345, 2), count_if(true), median(2.0::double),\nfrom range(1)",
  'with a as (from (values (1), (null)) t(n)) from a order by n desc',
])('for Postgres, %s keeps its meaning', async (sql) => {
  const workspace = openProject({});
  expect((await workspace.sql(new SqlTranslator('postgres').translate(sql).sql)).rows).toEqual(
    (await workspace.sql(sql)).rows,
  );
});

test('a Cube export, opened again, answers as the shop does', async () => {
  const exported = await openProject(shop).exporter.toCube('duckdb');
  expect(subjects(exported)).toEqual(
    expect.arrayContaining(['metric.revenue_change', 'metric.completed_revenue', 'customers.country']),
  );
  const rest = Object.entries(shop).filter(([path]) => !/^(cubes|metrics)\//.test(path));
  const workspace = openProject({ ...Object.fromEntries(rest), ...exported.files });
  expect((await workspace.compile()).diagnostics).toEqual([]);
  const cases = JSON.parse(readFileSync('test/fixtures/shop-queries.json', 'utf8')).filter(
    ({ query, data }) => data && query.measures,
  );
  expect(cases.length).toBeGreaterThan(30);
  const rounded = (rows) =>
    rows
      .map((row) =>
        JSON.stringify(Object.entries(row).sort(), (_, value) =>
          typeof value === 'number' ? value.toFixed(6) : value,
        ),
      )
      .sort();
  for (const { name, query, data } of cases) {
    expect(rounded((await workspace.semantic.query(query)).data), name).toEqual(rounded(data));
  }
});

test('in a Cube export, a window over a formula reaches the measures in it', async () => {
  const measures = [
    '{name: lately, type: number, sql: "{revenue} / {count}", rolling_window: {trailing: 60}}',
  ];
  const query = { measures: ['lately'], ...during('2024-02', 'month') };
  const { files } = await open(cubes({ orders: { measures } })).exporter.toCube('duckdb');
  expect(await ask(openProject({ ...DATA, ...files }), query)).toEqual([['2024-02-01', 140 / 3]]);
});

test('Cube is given braces and backslashes escaped, as it reads them', async () => {
  const dimensions = [String.raw`{name: digit, description: 'One {0-9}', sql: 'status ~ ''\d'''}`];
  const { files } = await open(cubes({ orders: { dimensions } })).exporter.toCube('duckdb');
  expect(parse(files['model/cubes/orders.yml']).cubes[0].dimensions.at(-1)).toMatchObject({
    description: String.raw`One \{0-9\}`,
    sql: String.raw`{CUBE}.status ~ '\\d'`,
  });
});

test('the command never writes over files', async () => {
  const workspace = openProject(shop);
  expect(await workspace.command('export --to cube --out models')).toMatchObject({ ok: false, files: {} });
  expect(Object.keys((await workspace.command('export --to cube --out way-out')).files)).toContain(
    'way-out/model/cubes/orders.yml',
  );
});
