import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readFolder, writeFiles } from '../../src/cli/disk.ts';
import { outsidePackages } from '../../src/cli/local-packages.ts';
import { compileProject } from '../../src/compiler/compile.ts';
import { fullMessage } from '../../src/diagnostics/index.ts';
import { readProject } from '../../src/project/read.ts';
import { openProject, rowsOf, statuses } from '../support/project.ts';

const PROJECT = { 'dbt_project.yml': 'name: p\nprofile: p' };

function compile(files, settings = {}) {
  const { manifest } = compileProject(
    readProject(new Map(Object.entries({ ...PROJECT, ...files })), settings),
  );
  const problems = manifest.diagnostics.map(
    (problem) => `${problem.location?.file}:${problem.location?.line} ${fullMessage(problem)}`,
  );
  return { ...manifest, problems, sql: (name: string) => manifest.nodes.get(`model.${name}`)?.sql?.text };
}

test.each([
  [
    { 'models/m.sql': "\n{{ var('limt') }}", 'dbt_project.yml': 'name: p\nvars: {limit: 1}' },
    /m.sql:2 The var limt.*Did you mean limit/,
  ],
  [{ 'models/m.sql': "{{ env_var('ABSENT') }}" }, /m.sql:1 The environment variable ABSENT.*\.env/],
  [{ 'models/m.sql': '{{ dbt_utils.safe_divid(1, 2) }}' }, /m.sql:1 .*Did you mean safe_divide/],
  [{ 'models/m.sql': "\n{{ dbt_utils.generate_surrogate_key('a') }}" }, /^models\/m.sql:2 .*takes a list/],
  [{ 'models/m.sql': '{{ codegen.generate_source() }}' }, /m.sql:1 codegen is not defined/],
  [
    { 'models/m.sql': '{{ adapter.get_partitions_metadata(this) }}' },
    /has no attribute get_partitions_metadata/,
  ],
  [
    { 'models/m.sql': "{{ config(materialized='dynamic_table') }} select 1" },
    /materialization dynamic_table is not supported/,
  ],
  [
    { 'macros/t.sql': '\n{% materialization table, default %}{% endmaterialization %}' },
    /t.sql:2 The materialization table is not run/,
  ],
  [{ 'models/m.py': 'def model(dbt, session): pass' }, /m.py:1 m is a Python model/],
  [
    {
      'models/m.sql': '\n\n{{ check() }}',
      'macros/c.sql': "{% macro check() %}\n{{ exceptions.raise_compiler_error('No') }}{% endmacro %}",
    },
    /^macros\/c.sql:2 No\. Called from models\/m.sql, line 3\./,
  ],
  [
    { 'models/m.sql': '{{ broken() }}', 'macros/c.sql': '\n{% macro broken() %}{% if %}{% endmacro %}' },
    /^macros\/c.sql:2 Expected a value/,
  ],
  [
    { 'models/m.sql': "{{ var('a') }}", 'dbt_project.yml': 'name: p\nvars: {a: "{{ var(\'a\') }}"}' },
    /m.sql:1 The template nests too deeply/,
  ],
  [
    {
      'models/s.yml':
        'sources:\n- name: s\n  tables:\n  - {name: t, meta: {external_location: "s3://bucket/t.csv"}}',
    },
    /s.yml:4 The external_location 's3:\/\/bucket\/t.csv' is not supported/,
  ],
  [
    {
      'models/s.yml': 'models:\n- name: fine\n  description: "{{ doc(\'fin\') }}"',
      'models/d.md': '{% docs fine %}x{% enddocs %}',
    },
    /s.yml:3 .*Did you mean fine/,
  ],
  [
    { 'models/s.yml': 'models:\n- name: fine\n  tests: [elementary.volume_anomalies]' },
    /s.yml:3 .*needs the package elementary/,
  ],
  [
    { 'packages.yml': 'packages:\n- {package: dbt-labs/dbt_utils}\n- {package: dbt-labs/codegen}' },
    /packages.yml:3 The package dbt-labs\/codegen/,
  ],
])('one problem is reported, and the rest compiles: %#', (files, expected) => {
  const { problems, sql } = compile({
    'models/fine.sql': 'select {{ one() }}',
    'macros/one.sql': '{% macro one() %}1{% endmacro %}',
    ...files,
  });
  expect(problems).toEqual([expect.stringMatching(expected)]);
  expect(sql('fine')).toBe('select 1');
});

test('a profile gives names only, and a DuckDB target is preferred', () => {
  const outputs =
    'prod: {type: postgres, dbname: wh, schema: dw, password: "{{ env_var(\'SECRET\') }}"}, local: {type: duckdb, path: a/b.duckdb}';
  const files = {
    'profiles.yml': `p: {target: prod, outputs: {${outputs}}}`,
    'models/m.sql': "{{ config(schema='x') }}select '{{ this }}'",
  };
  expect(compile(files).sql('m')).toBe(`select '"b"."main_x"."m"'`);
  expect(compile(files, { profile: 'prod' })).toMatchObject({
    problems: [],
    project: { target: { database: 'wh', schema: 'dw' } },
  });
  expect(compile(files, { profile: 'prd' }).problems).toEqual([
    expect.stringContaining('Did you mean prod?'),
  ]);
});

test("the project's macros replace dbt's, and an installed package replaces its stand-in", () => {
  const { sql, problems } = compile({
    'macros/m.sql': `{% macro generate_schema_name(custom, node) %} {{ custom or node.fqn[1] }} {% endmacro %}
      {% macro ref(name) %}{{ return(builtins.ref(name).include(database=false)) }}{% endmacro %}`,
    'dbt_packages/dbt_utils/dbt_project.yml': 'name: dbt_utils',
    'dbt_packages/dbt_utils/macros/g.sql': '{% macro group_by(n) %}installed{% endmacro %}',
    'models/raw/a.sql': 'select 1',
    'models/marts/b.sql': "select {{ dbt_utils.group_by(1) }} from {{ ref('a') }}",
  });
  expect([sql('b'), problems]).toEqual(['select installed from "raw"."a"', []]);
});

test('a version keeps the shared columns beside its own, and packages may repeat a name', () => {
  const ephemeral = (n) => `{{ config(materialized='ephemeral') }}select ${n}`;
  const { nodes, sql, problems } = compile({
    'models/m_v1.sql': "from {{ ref('e') }}, {{ ref('q', 'e') }}",
    'models/e.sql': ephemeral(1),
    'dbt_packages/q/dbt_project.yml': 'name: q',
    'dbt_packages/q/models/e.sql': ephemeral(2),
    'models/s.yml':
      'models: [{name: m, columns: [{name: a, tests: [unique]}], versions: [{v: 1, columns: [{name: b}]}]}]',
  });
  expect([nodes.has('test.unique_m_v1_a'), problems]).toEqual([true, []]);
  expect(sql('m_v1').replace(/\s+/g, ' ')).toBe(
    'with __cte__e as ( select 1 ), __cte__q__e as ( select 2 ) from __cte__e, __cte__q__e',
  );
});

test('.dbtignore leaves files out', () => {
  const models = ['models/a.sql', 'models/old/b.sql', 'models/x/c_wip.sql', 'models/keep_wip.sql'];
  const { nodes } = compile({
    '.dbtignore': '# note\nold/\n*_wip.sql\n!keep*\n/a.sql',
    ...Object.fromEntries(models.map((path) => [path, 'select 1'])),
  });
  expect([...nodes.keys()].sort()).toEqual(['model.a', 'model.keep_wip']);
});

test('a local package above the project is read, without the project itself', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'quern-'));
  try {
    await writeFiles(folder, {
      'dbt_project.yml': 'name: outer',
      'macros/m.sql': '{% macro two() %}2{% endmacro %}',
      'inner/dbt_project.yml': 'name: p',
      'inner/packages.yml': 'packages: [{local: ../}]',
      'inner/models/m.sql': 'select {{ outer.two() }}',
    });
    const files = await readFolder(join(folder, 'inner'));
    const outside = await outsidePackages(join(folder, 'inner'), files);
    expect(Object.keys(outside)).toHaveLength(2);
    const { sql, problems } = compile({ ...outside, ...files });
    expect([sql('m'), problems]).toEqual(['select 2', []]);
  } finally {
    rmSync(folder, { recursive: true });
  }
});

describe('a contract', () => {
  const yaml = `models:
    - name: m
      config: {materialized: table, contract: {enforced: true}}
      constraints: [{type: check, expression: n > 0}]
      columns: [{name: id, data_type: int, constraints: [{type: primary_key}]}, {name: n, data_type: int}]`;

  test('refuses other columns or wrong rows, and leaves the table that was there', async () => {
    const workspace = openProject({
      ...PROJECT,
      'models/m.yml': yaml,
      'models/m.sql': 'select 5 as n, 1 as id',
    });
    expect(statuses(await workspace.build())).toEqual({ m: 'success' });
    for (const [sql, problem] of [
      ["select 'a' as id, 1 as other", 'other is not declared; n is missing; id is VARCHAR, not INTEGER'],
      ['select unnest([1, 1]) as id, 1 as n', 'primary_key (id)'],
      ['select null::int as id, 1 as n', 'primary_key (id)'],
      ['select 1 as id, 0 as n', 'check (n > 0)'],
    ]) {
      workspace.updateFiles({ 'models/m.sql': sql });
      expect((await workspace.build()).results[0].message).toContain(problem);
    }
    const rows = await workspace.session.turn(({ engine }) => engine.query('from p.main.m').rows);
    expect(rows).toEqual([[1, 5]]);
  });
});

test('a template that queries the database needs no execute guard, and follows the data', async () => {
  const workspace = openProject({
    ...PROJECT,
    'seeds/kinds.csv': 'kind\na',
    'models/m.sql': `select 0 as n {% for kind in run_query('from ' ~ ref('kinds')).columns[0].values() %}, 1 as {{ kind }}{% endfor %}`,
  });
  expect(await rowsOf(workspace, 'from m')).toEqual([{ n: 0, a: 1 }]);
  workspace.updateFiles({ 'seeds/kinds.csv': 'kind\nb' });
  expect(await rowsOf(workspace, 'from m')).toEqual([{ n: 0, b: 1 }]);
});

test('a model may ask whether a source exists, and do without it', async () => {
  const workspace = openProject({
    ...PROJECT,
    'models/s.yml': 'sources: [{name: s, tables: [{name: t}]}]',
    'models/m.sql': "select {{ adapter.load_relation(source('s', 't')) is none }} as absent",
  });
  expect(statuses(await workspace.build())).toEqual({ t: 'skipped', m: 'success' });
  expect(await rowsOf(workspace, 'from m')).toEqual([{ absent: true }]);
});
