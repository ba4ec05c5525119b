import { expect, test } from 'vitest';
import { fullMessage } from '../../src/diagnostics/index.ts';
import { openProject, statuses } from '../support/project.ts';

const ORDERS = { 'models/orders.sql': 'select 1 as id' };

test.each([
  [
    'an unknown ref',
    { 'models/m.sql': "select *\nfrom {{ ref('order') }}" },
    'models/m.sql:2',
    'Did you mean orders?',
  ],
  [
    'an unknown source',
    { 'models/m.sql': "\n\nfrom {{ source('raw', 'x') }}" },
    'models/m.sql:3',
    'no source named raw',
  ],
  [
    'a template error',
    { 'models/m.sql': 'select 1\n{% if x %}\n{{ 1 + }}\n{% endif %}' },
    'models/m.sql:3',
    '',
  ],
  [
    'an SQL error below a loop',
    {
      'models/m.sql':
        "select\n{% for i in range(5) %}\n {{ i }} as c{{ i }},\n{% endfor %}\n nope\nfrom {{ ref('orders') }}",
    },
    'models/m.sql:5',
    'nope',
  ],
  [
    'an SQL error in a hook',
    { 'models/m.sql': '{{ config(post_hook="select\\n\\nnope") }}\nselect\n1' },
    'models/m.sql:1',
    'A post_hook of m failed: There is no column "nope"',
  ],
  [
    'an SQL error in an ephemeral model',
    {
      'models/e.sql': "{{ config(materialized='ephemeral') }}\nselect\n  idd from {{ ref('orders') }}",
      'models/m.sql': "from {{ ref('e') }}",
    },
    'models/e.sql:3',
    'Did you mean id?',
  ],
  [
    'an SQL error in a YAML block',
    {
      'tests/t.yml':
        "tests:\n  - name: t\n    sql: |\n      select\n        nope\n      from {{ ref('orders') }}",
    },
    'tests/t.yml:5',
    'nope',
  ],
  ['a second statement', { 'models/m.sql': "select ';';\ndrop view orders" }, 'models/m.sql:2', 'one query'],
  [
    'an open snapshot',
    { 'snapshots/s.sql': '\n{% snapshot s %} select 1' },
    'snapshots/s.sql:2',
    'never closed',
  ],
  [
    'a fixture with a stray comma',
    { 'tests/u.yml': 'unit_tests:\n- name: u\n  model: orders\n  expect: {format: csv, rows: "id\\n1,5"}' },
    'tests/u.yml:4',
    'more cells',
  ],
  ['an empty model', { 'models/m.sql': '-- soon' }, 'models/m.sql:1', 'no SQL'],
  [
    'a cycle',
    { 'models/hen.sql': "from {{ ref('egg') }}", 'models/egg.sql': "from {{ ref('hen') }}" },
    'models/hen.sql:1',
    'hen → egg → hen',
  ],
  [
    'a repeated name',
    { 'models/z/m.sql': 'select 1', 'models/m.sql': 'select 2' },
    'models/z/m.sql:1',
    'taken by models/m.sql',
  ],
  [
    'a disabled model',
    { 'models/z.sql': '{{ config(enabled=false) }} select 1', 'models/m.sql': "\nfrom {{ ref('z') }}" },
    'models/m.sql:2',
    'z is disabled',
  ],
  [
    'a misspelled materialization',
    { 'models/m.sql': "{{ config(materialized='tabel') }} select 1" },
    'models/m.sql:1',
    'Did you mean table?',
  ],
  [
    'broken YAML',
    { 'models/s.yml': 'models:\n  - name: orders\n   columns: []' },
    'models/s.yml:3',
    'not valid YAML',
  ],
  [
    'a missing key',
    { 'sources/s.yml': 'sources:\n  - name: raw\n    tables:\n      - description: x' },
    'sources/s.yml:4',
    'name is required',
  ],
  [
    'a missing data file',
    {
      'sources/s.yml': 'sources:\n  - name: raw\n    tables:\n      - name: sales',
      'data/sale.csv': 'a\n1',
      'models/m.sql': "from {{ source('raw', 'sales') }}",
    },
    'sources/s.yml:4',
    'Did you mean data/sale.csv?',
  ],
])('%s is located, and spares the rest', async (_, files, place, words) => {
  const result = await openProject({ ...ORDERS, ...files }).build();
  const errors = result.diagnostics.filter(({ severity }) => severity === 'error');
  expect(errors.map(({ location }) => `${location.file}:${location.line}`)).toEqual([place]);
  expect(fullMessage(errors[0])).toContain(words);
  expect([result.ok, statuses(result).orders]).toEqual([false, 'success']);
});

test.each([
  ['key', { 'models/s.yml': 'models:\n  - name: orders\n    descripton: x' }, 3, 'description'],
  ['model', { 'models/s.yml': 'models:\n  - name: order' }, 2, 'orders'],
  [
    'folder',
    { 'quern.yml': 'models:\n  mart:\n    +materialized: table', 'models/marts/m.sql': 'select 1' },
    2,
    'marts',
  ],
  ['config()', { 'models/m.sql': "{{ config(own=1,\n uniquekey='id') }} select 1" }, 2, 'unique_key'],
  [
    'config',
    { 'models/s.yml': 'models:\n- name: orders\n  config: {materialised: table}' },
    3,
    'materialized',
  ],
  ['folder config', { 'quern.yml': 'models:\n  +enable: false' }, 2, 'enabled'],
  [
    'test config',
    { 'models/s.yml': 'models:\n- name: orders\n  tests:\n  - unique: {column_name: id, config: {wher: x}}' },
    4,
    'where',
  ],
])('a misspelled %s is a warning with a suggestion', async (_, files, line, meant) => {
  const { diagnostics } = await openProject({ ...ORDERS, ...files }).compile();
  expect(diagnostics).toMatchObject([
    { severity: 'warning', location: { line }, remedy: `Did you mean ${meant}?` },
  ]);
});

test('a file of a later version says so', async () => {
  const { diagnostics } = await openProject({ 'lesson.md': '## One\n```quern\nversion: 2\n```' }).compile();
  expect(diagnostics).toMatchObject([{ code: 'newer-format', location: { file: 'lesson.md', line: 3 } }]);
});

test('YAML whose aliases multiply, or loop, is refused', async () => {
  const levels = Array.from({ length: 12 }, (_, n) => `l${n + 1}: &l${n + 1} [${Array(9).fill(`*l${n}`)}]`);
  const files = { 'models/a.yml': ['l0: &l0 [x]', ...levels].join('\n'), 'models/b.yml': 'a: &a {b: *a}' };
  const { diagnostics } = await openProject(files).compile();
  expect(diagnostics.map(({ code }) => code)).toEqual(['yaml-aliases', 'yaml-aliases']);
});
