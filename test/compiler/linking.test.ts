import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openProject, rowsOf } from '../support/project.ts';

const ephemeral = (sql) => `{{ config(materialized='ephemeral') }}\n${sql}`;

test.each([
  "select n from {{ ref('outer') }};",
  "/* with */ -- with\nWITH own as (from {{ ref('outer') }}) select n from own -- done",
  "with recursive r(n) as (select n - 1 from {{ ref('outer') }} union all select n + 1 from r where n < 2) select max(n) n from r",
  "(select n from {{ ref('outer') }}) union (select n + 1 from {{ ref('inner') }})",
  "select n from (with nested as (from {{ ref('outer') }}) from nested)",
])('ephemeral models are inlined into %s', async (sql) => {
  const workspace = openProject({
    'models/inner.sql': ephemeral('select 1 as n; -- a ; in a comment'),
    'models/outer.sql': ephemeral("with i as (from {{ ref('inner') }}) select n + 1 as n from i -- last"),
    'models/m.sql': sql,
  });
  expect(await rowsOf(workspace, 'from m')).toEqual([{ n: 2 }]);
});

test('config() wins over YAML, and YAML over folders', async () => {
  const workspace = openProject({
    'quern.yml':
      'name: zoo\nmodels:\n  zoo:\n    +tags: [all]\n    marts: {+materialized: table, +schema: marts}',
    'models/a_reader.sql': "from {{ ref('z') }}",
    'models/marts/y.sql': 'select 1',
    'models/marts/z.sql': "{{ config(alias='zed', materialized='view', tags='own') }} select 5 as n",
    'models/marts/s.yml': 'models: [{name: z, config: {schema: gold, materialized: incremental}}]',
  });
  const { nodes } = await workspace.compile();
  expect(
    nodes
      .filter(({ name }) => name.length === 1)
      .map(({ relation, materialized, tags }) => [Object.values(relation).join('.'), materialized, tags])
      .sort(),
  ).toEqual([
    ['analytics.gold.zed', 'view', ['all', 'own']],
    ['analytics.marts.y', 'table', ['all']],
  ]);
  expect(await rowsOf(workspace, 'from a_reader')).toEqual([{ n: 5 }]);
});

test('literal table names and file names are dependencies; CTEs and columns are not', async () => {
  const workspace = openProject({
    'sources/s.yml': 'sources: [{name: raw, tables: [{name: t}]}]',
    'data/t.csv': 'n\n4\n',
    'data/pair.csv': 'n;m\n2;3\n',
    'models/a.sql': "with b as (select date '2024-03-01' as b) select extract(month from b) as n from b",
    'models/b.sql':
      "select t.n + a.n + pair.m as n from raw.t, analytics.a join read_csv('data/pair.csv', delim = ';') on true",
  });
  expect(await rowsOf(workspace, 'from b')).toEqual([{ n: 10 }]);
  expect(await rowsOf(workspace, "select t.n + f.n as n from t, 'data/t.csv' f")).toEqual([{ n: 8 }]);
  workspace.updateFiles({ 'data/pair.csv': 'n;m\n2;13\n' });
  expect(await rowsOf(workspace, 'from b')).toEqual([{ n: 20 }]);
});

test.each([
  ['with a as (from a) from a', ['a']],
  ['with x as (from a), a as (from x), b(n) as not materialized (from a) from a, b', ['a']],
  ['with recursive a(n) as (select 1 union from a) from a', []],
  ['from (with a as (select 1) from a), a', ['a']],
  ['select sum(1) over b from b window b as (order by 1)', ['b']],
  ['from (a join b on true)', ['a', 'b']],
  ["from (values ('a.csv'), ('b.csv'))", []],
])('%s reads %j', async (sql, names) => {
  const files = { 'models/a.sql': 'select 1', 'models/b.sql': 'select 1', 'models/m.sql': sql };
  const { nodes } = await openProject(files).compile();
  expect(nodes.find(({ name }) => name === 'm').dependsOn).toEqual(names.map((name) => `model.${name}`));
});

test('YAML reaches the node that it names, and keeps the spelling of numbers', async () => {
  const { nodes, diagnostics, vars } = await openProject({
    'quern.yml': 'vars: {id: 9007199254740993}\nsnapshots: {+schema: past}',
    'models/007.sql': "{{ config(schema='') }} select 1",
    'analyses/007.sql': 'select 1',
    'models/s.yml': `models: [{name: 007, config: {alias: bond}}]\nsnapshots: [{name: s, relation: "ref('007')"}]`,
  }).compile();
  expect(nodes.map(({ id, relation }) => `${id} ${relation.schema}.${relation.name}`)).toEqual([
    'model.007 main.bond',
    'analysis.007 main.007',
    'snapshot.s past.s',
  ]);
  expect([String(vars.id), diagnostics]).toEqual(['9007199254740993', []]);
});

test('a switch may be a word, and anything else is a warning', async () => {
  const { nodes, diagnostics } = await openProject({
    'quern.yml': 'models:\n  a: {+enabled: no}\n  c: {+enabled: maybe}',
    'models/a.sql': 'select 1',
    'models/b.sql': "{{ config(enabled='False') }} {{ var('unset') }}",
    'models/c.sql': 'select 1',
  }).compile();
  expect(nodes.map(({ name }) => name)).toEqual(['c']);
  expect(diagnostics).toMatchObject([{ code: 'invalid-value', location: { line: 3 } }]);
});

test('a ref in a branch that only a later run takes is a dependency', async () => {
  const workspace = openProject({
    'models/a.sql':
      "{{ config(materialized='incremental') }} select 1 {% if is_incremental() %} from {{ ref('z') }} {% endif %}",
    'models/z.sql': 'select 1',
  });
  expect((await workspace.compile()).nodes.map(({ id, dependsOn }) => [id, dependsOn])).toEqual([
    ['model.z', []],
    ['model.a', ['model.z']],
  ]);
});

test('seeds, hooks and vars', async () => {
  const workspace = openProject(
    {
      'quern.yml':
        'vars: {a: 1, b: 2}\non-run-start: create or replace macro twice(x) as 2 * x\nseeds: {+column_types: {code: varchar}}',
      'seeds/codes.csv': 'code\n12\n',
      'models/m.sql': `{{ config(materialized='table', post_hook="update {{ this }} set n = n + 1") }}
        select code, twice({{ var('a') + var('b') }}) as n from {{ ref('codes') }}`,
    },
    { vars: { b: 20 } },
  );
  expect(await rowsOf(workspace, 'from m')).toEqual([{ code: '12', n: 43 }]);
});

test('a chain of thousands of models compiles', async () => {
  const link = (n) => [`models/m${n}.sql`, n === 5000 ? 'select 1' : `from {{ ref('m${n + 1}') }}`];
  const { nodes, diagnostics } = await openProject(
    Object.fromEntries(Array.from({ length: 5001 }, (_, n) => link(n))),
  ).compile();
  expect([nodes[0].name, nodes.at(-1).name, diagnostics]).toEqual(['m5000', 'm0', []]);
});

test('after any edits, a workspace gives the rows that a new one would', async () => {
  const edit = fc.record({
    model: fc.integer({ min: 0, max: 3 }),
    materialized: fc.constantFrom('view', 'table', 'ephemeral'),
    schema: fc.constantFrom('main', 'other'),
    parents: fc.subarray([0, 1, 2]),
    add: fc.integer({ min: 1, max: 9 }),
    broken: fc.boolean(),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(edit, { minLength: 3, maxLength: 6 }), async (edits) => {
      const models = [0, 1, 2, 3].map(() => ({ parents: [], add: 0 }));
      const value = (n) => models[n].parents.reduce((sum, parent) => sum + value(parent), models[n].add);
      const workspace = openProject(
        Object.fromEntries(models.map((_, n) => [`models/m${n}.sql`, 'select 0 as n'])),
      );
      for (const { model, materialized, schema, add, broken, ...rest } of edits) {
        const parents = rest.parents.filter((parent) => parent < model);
        const terms = [add, ...parents.map((parent) => `(from {{ ref('m${parent}') }})`)];
        const path = `models/m${model}.sql`;
        if (broken) {
          workspace.updateFiles({ [path]: '{{ config(' });
          await workspace.build({ live: true });
        }
        workspace.updateFiles({
          [path]: `{{ config(materialized='${materialized}', schema='${schema}') }} select ${terms.join(' + ')} as n`,
        });
        models[model] = { parents, add };
        expect((await workspace.build({ live: true })).diagnostics).toEqual([]);
        const all = models.map((_, n) => `(from {{ ref('m${n}') }})`).join(', ');
        expect((await workspace.sql(`select ${all}`)).rows).toEqual([models.map((_, n) => value(n))]);
      }
    }),
    { seed: 11, numRuns: 25 },
  );
});
