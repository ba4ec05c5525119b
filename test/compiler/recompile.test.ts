import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openProject, rowsOf, statuses } from '../support/project.ts';

const AROUND = {
  'data/t.csv': 'n\n1\n',
  'macros/m.sql':
    "{% macro own() %}'{{ config.get('note', '') }} {{ model.raw_code | length }}'{% endmacro %}",
  'models/s.yml': `models:
  - {name: m1, columns: [{name: n, data_type: int, tests: [unique]}]}
  - {name: m2, config: {schema: other}}
unit_tests: [{name: unit, model: m2, expect: {rows: []}}]`,
};
const CONFIGS = [
  ...['', '', "materialized='table'", "materialized='ephemeral'", "tags='a', note='b'", "tgas='a'"],
  ...["schema='x'", "alias='M0'", 'enabled=false', `post_hook="from {{ ref('m0') }}"`],
];
const MISTAKES = ['{{ config(', "{{ ref('none') }}", '{{ 1 / 0 }}'];

const model = fc.integer({ min: 0, max: 2 });
const edit = fc.oneof(
  // Most edits keep the graph's shape, as most keystrokes do.
  { weight: 4, arbitrary: fc.record({ model, lines: fc.nat(3), mistake: fc.nat(12) }) },
  fc.record({ model, config: fc.constantFrom(...CONFIGS) }),
  fc.record({ model, parents: fc.subarray([0, 1, 2], { maxLength: 1 }), readsFile: fc.boolean() }),
  fc.record({ model, deleted: fc.boolean() }),
);

function textOf({ lines = 0, config = '', parents = [], readsFile, mistake, deleted }) {
  const tables = [
    ...parents.map((parent) => `{{ ref('m${parent}') }}`),
    readsFile ? "'data/t.csv'" : 'range(1)',
  ];
  const sql = `{{ config(${config}) }} select ${lines} as n, {{ own() }} from ${tables}`;
  return deleted ? null : '\n'.repeat(lines) + sql + (MISTAKES[mistake] ?? '');
}

const contentOf = ({ manifest }) =>
  JSON.parse(JSON.stringify([[...manifest.nodes.values()], manifest.diagnostics]));

test('any edits recompile to what a fresh compile gives, and leave earlier compilations alone', async () => {
  let [patched, compared] = [0, 0];
  const steps = fc.array(fc.array(edit, { minLength: 1, maxLength: 2 }), { minLength: 8, maxLength: 12 });
  await fc.assert(
    fc.asyncProperty(steps, async (steps) => {
      const models = [{ readsFile: true }, { parents: [0] }, { parents: [1] }];
      const texts = (indexes) =>
        Object.fromEntries(indexes.map((n) => [`models/m${n}.sql`, textOf(models[n])]));
      const { session } = openProject({ ...AROUND, ...texts([0, 1, 2]) });
      for (const edits of steps) {
        const before = await session.compile();
        const [files, content] = [session.files, contentOf(before)];
        const listed = [...files];
        for (const { model, ...change } of edits) {
          Object.assign(models[model], { deleted: false }, change);
          session.update(texts([model]));
        }
        const after = await session.compile();
        expect([[...files], contentOf(before)]).toEqual([listed, content]);

        const fresh = await openProject(Object.fromEntries(session.files)).session.compile();
        const broken = [...fresh.manifest.nodes.values()].filter(
          ({ kind, error }) => kind === 'model' && error,
        );
        // A broken model keeps its last place and edges, which a fresh compile cannot know.
        if (broken.length > 0)
          expect(after.manifest.diagnostics.map(({ severity }) => severity)).toContain('error');
        else {
          expect(contentOf(after)).toEqual(contentOf(fresh));
          compared++;
          if (after.linker === before.linker) patched++;
        }
      }
    }),
    { seed: 5, numRuns: 16 },
  );
  expect(patched).toBeGreaterThan(20);
  expect(compared - patched).toBeGreaterThan(10);
});

test('what only run time renders is stale when its macro, its var or its own text changes', async () => {
  const files = (factor, added, least, hooked) => ({
    'quern.yml': `vars: {added: ${added}}`,
    'macros/m.sql': `{% macro scaled(n) %}{{ n * ${factor} + var('added') }}{% endmacro %}
      {% macro mark() %}update {{ this }} set n = ${hooked}{% endmacro %}`,
    'models/m.sql': "select 0 {% for row in run_query('select 2') %} + {{ scaled(row[0]) }}{% endfor %} as n",
    'models/h.sql': `{{ config(materialized='table', post_hook='{{ mark() }}') }} select 0 as n`,
    'tests/t.sql': `from {{ ref('m') }} {% if execute %} where n < ${least} {% endif %}`,
  });
  const workspace = openProject(files(1, 0, 0, 1));
  await workspace.build({ live: true });
  const after = (...values) => {
    workspace.updateFiles(files(...values));
    return rowsOf(workspace, 'select m.n as m, h.n as h from m, h');
  };
  expect(await after(10, 0, 0, 1)).toEqual([{ m: 20, h: 1 }]);
  expect(await after(10, 3, 0, 1)).toEqual([{ m: 23, h: 1 }]);
  expect(await after(10, 3, 0, 2)).toEqual([{ m: 23, h: 2 }]);
  expect(statuses(await workspace.build({ live: true })).t).toBe('pass');
  await after(10, 3, 99, 2);
  expect(statuses(await workspace.build({ live: true })).t).toBe('fail');
});
