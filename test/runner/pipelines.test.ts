import { describe, expect, test } from 'vitest';
import memory from '../fixtures/task-memory-1.json';
import { rowsOf, statuses } from '../support/project.ts';
import { errorsOf, openTasks, stepsOf } from './support.ts';

/** `say` and its cleanup each add a line to the table log. */
const LOGGING = `
presets:
  logged:
    sql: |
      create table if not exists log (line text);
      insert into log values ('{{ word }}');
      {% if word == 'boom' %} select error('it broke') {% endif %}
    cleanup: |
      create table if not exists log (line text);
      {% if word == 'sticky' %} select no_such_column; {% endif %}
      insert into log values ('-{{ word }}')
tasks:
  say: {preset: logged, manual: true}
`;
const ENDLESS = 'select count(*) from range(1000000000000) where range % 7 = 9';
const withSteps = (pipelines: string) =>
  openTasks({ 'pipelines/main.yml': `${LOGGING}\npipelines:\n${pipelines}` });
const says = (...words: string[]) =>
  `[${words.map((word) => `{task: say, parameters: {word: ${word}}}`).join(', ')}]`;
const log = async (workspace) => (await workspace.column('select line from log')).join(' ');

describe('cleanup', () => {
  test('runs backwards for the steps that started, and errors are listed in order', async () => {
    const workspace = withSteps(`  p: ${says('a', 'sticky', 'boom', 'never')}`);
    const result = await workspace.pipelines.run(['p']);
    expect(await log(workspace)).toBe('a sticky boom -boom -a');
    expect(result.run.errors.map(({ phase, seq }) => `${phase} ${seq}`)).toEqual(['run 2', 'cleanup 1']);
    expect(errorsOf(result)[1]).toBe('pipelines/main.yml:10 unknown-column');
    expect(result.results.map(({ status }) => status)).toEqual(['success', 'success', 'error', 'skipped']);
  });

  test.each([
    ['never', 'b', 'a b'],
    ['on_success', 'b', 'a b -b -a'],
    ['on_success', 'boom', 'a boom'],
    ['on_failure', 'b', 'a b'],
    ['on_failure', 'boom', 'a boom -boom -a'],
    ['pronto', 'boom', '-boom -a'],
  ])('%s, ending in %s', async (cleanup, word, expected) => {
    const workspace = withSteps(`  p: ${says('a', word)}`);
    await workspace.pipelines.run(['p'], { cleanup });
    expect(await log(workspace)).toBe(expected);
  });

  test('Stop ends a long query, and the cleanups still run', async () => {
    const workspace = openTasks({
      'pipelines/main.yml': `${LOGGING}
  slow: {sql: "${ENDLESS}", cleanup: "insert into log values ('-slow')"}
pipelines:
  p: [{task: say, parameters: {word: a}}, slow, {task: say, parameters: {word: never}}]`,
    });
    workspace.subscribe(
      ({ step }) =>
        step?.name === 'slow' && step.status === 'running' && setTimeout(() => workspace.cancel()),
    );
    const result = await workspace.pipelines.run(['p']);
    expect(stepsOf(result)).toEqual(['say: success', 'slow: cancelled', 'say: skipped']);
    expect(result).toMatchObject({ ok: false, cancelled: true });
    expect(await log(workspace)).toBe('a -slow -a');
  });
});

describe('pipelines', () => {
  test('combine, nest, repeat a task, and are qualified by file on a clash', async () => {
    const workspace = openTasks({
      'pipelines/main.yml': `${LOGGING}\npipelines:\n  p: ${says('a')}\n  outer: [p, other.p]`,
      'pipelines/other.yml': `pipelines:\n  p: ${says('b', 'c')}`,
    });
    await workspace.pipelines.run(['outer', 'main.p'], { cleanup: 'never' });
    expect(await log(workspace)).toBe('a b c a');
    await expect(workspace.pipelines.run(['p'])).rejects.toThrow('Write main.p or other.p.');
    await expect(workspace.pipelines.run(['outr'])).rejects.toThrow('Did you mean outer?');
  });

  test('a group takes parameters per task, and -D overrides them at any depth', async () => {
    const workspace = openTasks({
      'pipelines/pair.yml': `
tasks:
  one: {sql: "select '{{ a }}' as a, {{ deep.x.n + 1 }} as n, '{{ deep.y }}' as y", parameters: {a: '01', deep: {x: {n: 1}, y: kept}}}
  two: {sql: "select '{{ a }}' as a", parameters: {a: own}}
pipelines:
  p: [{group: pair, parameters: {two: {a: given}}}]`,
    });
    const { run } = await workspace.pipelines.run(['p'], {
      overrides: ['one.deep.x.n=41', 'pair.one.a=007'],
    });
    expect(run.steps.map(({ result }) => result)).toEqual([
      [{ a: '007', n: 42, y: 'kept' }],
      [{ a: 'given' }],
    ]);
    await expect(workspace.pipelines.run(['p'], { overrides: ['tow.a=1'] })).rejects.toThrow(
      'Did you mean two?',
    );
  });

  test('a task or a whole pipeline runs once per item of a list, a query or a result', async () => {
    const workspace = openTasks({
      'models/regions.sql': "select * from (values ('n', 1), ('s', 2)) t(code, size)",
      'pipelines/main.yml': `${LOGGING}
  each: {sql: "insert into log values ('{{ pipeline_item.code }}{{ item }}')", for_each: [1, 2], manual: true}
  names: {sql: "select unnest(['x', 'y']) as name"}
pipelines:
  p:
    for_each: {query: "select * from {{ ref('regions') }} order by code"}
    steps: [{task: say, parameters: {word: "{{ item.code }}"}}, each]
  q: [names, {task: say, for_each: "{{ result('names') }}", parameters: {word: "{{ item.name }}"}}]`,
    });
    const result = await workspace.pipelines.run(['p', 'q']);
    expect(await log(workspace)).toBe('n n1 n2 s s1 s2 x y -y -x -s -n');
    expect(stepsOf(result).slice(0, 3)).toEqual([
      'say [n]: success',
      'each [1]: success',
      'each [2]: success',
    ]);
  });

  test('inputs are checked before anything runs, and a task sees only those it declares', async () => {
    const workspace = openTasks({
      'pipelines/main.yml': `${LOGGING}
  sized: {sql: "select {{ inputs.size * 2 }} as twice, '{{ inputs | list | join }}' as seen", inputs: {size: integer}, manual: true}
pipelines:
  p:
    inputs: {word: {type: text, choices: [hi, ho], default: hi}}
    steps: [{task: say, parameters: {word: "{{ inputs.word }}"}}, sized]`,
    });
    for (const [inputs, code] of [
      [{}, 'missing-input'],
      [{ size: '2.5' }, 'invalid-input'],
    ]) {
      const refused = await workspace.pipelines.run(['p'], { inputs });
      expect(refused.diagnostics.map((each) => each.code)).toEqual([code]);
      expect(stepsOf(refused)).toEqual(['say: skipped', 'sized: skipped']);
    }
    await expect(workspace.pipelines.run(['p'], { inputs: { size: 1, word: 'hu' } })).rejects.toThrow(
      'Use one of: hi, ho.',
    );
    await expect(workspace.pipelines.run(['p'], { inputs: { size: 1, wrd: 'hi' } })).rejects.toThrow(
      'Did you mean word?',
    );
    const { run } = await workspace.pipelines.run(['p'], { inputs: { size: '21', word: 'ho' } });
    expect(run.steps[1].result).toEqual([{ twice: 42, seen: 'size' }]);
    expect(await log(workspace)).toBe('ho -ho');
  });

  test('a parameter that no step gives stops the pipeline before its first step', async () => {
    const result = await withSteps('  p: [{task: say, parameters: {word: a}}, say]').pipelines.run(['p']);
    expect(stepsOf(result)).toEqual(['say: skipped', 'say: skipped']);
    expect(result.diagnostics[0].location.line).toBe(6);
  });

  test('ids, keys and positions serve in titles, and results outlast the run', async () => {
    const files = {
      'pipelines/main.yml': `
tasks:
  hundred: {sql: select 100 as n, title: "{{ task.name }} {{ seq }} of {{ run_id }} is {{ task_key }}"}
  double: {sql: "select {{ result(0)[0].n }} + {{ result()[0].n }} as n", manual: true}
  recall: {sql: "select {{ result('double.2.first')[0].n }} as n", manual: true}`,
    };
    const workspace = openTasks(files);
    const { run } = await workspace.pipelines.run(['hundred', 'double', 'double'], { runId: 'first' });
    expect(run.steps[0].title).toBe('hundred 0 of first is hundred.0.first');
    expect(run.steps.map(({ result }) => result[0].n)).toEqual([100, 200, 300]);

    const saved = workspace.history.save();
    const later = openTasks(files);
    later.history.restore(saved);
    expect((await later.pipelines.run(['recall'])).run.steps[0].result).toEqual([{ n: 300 }]);
    expect(later.pipelines.runs().map(({ targets }) => targets[0])).toEqual(['recall', 'hundred']);
    await expect(later.pipelines.run(['recall'], { runId: 'first' })).rejects.toThrow('is in the history');
  });

  test('a step is retried, timed out, or allowed to fail', async () => {
    const workspace = openTasks({
      'pipelines/main.yml': `
tasks:
  flaky:
    retries: 3
    sql: create table if not exists tries (n int); insert into tries values (1); select if(count(*) < 3, error('not yet'), 1) from tries
  slow: {sql: "${ENDLESS}", timeout: 0.05, on_fail: no_skip}
  itemless: {type: dummy, for_each: {query: select nope}, on_fail: no_skip}
  last: {type: dummy}`,
    });
    const result = await workspace.pipelines.run(['flaky', 'slow', 'itemless', 'last']);
    expect(result.run.steps.map(({ status, attempts, error }) => [status, attempts, error?.code])).toEqual([
      ['success', 3, undefined],
      ['error', 1, 'timeout'],
      ['error', 1, 'unknown-column'],
      ['success', 1, undefined],
    ]);
    expect(result.ok).toBe(false);
  });
});

describe('tasks among models', () => {
  const files = {
    'sources/raw.yml': 'sources: [{name: raw, tables: [{name: visits}]}]',
    'models/total.sql': "select count(*) as n from {{ source('raw', 'visits') }}",
    'models/schema.yml':
      'models: [{name: total, columns: [{name: n, tests: [{accepted_values: {values: [1, 2]}}]}]}]',
    'pipelines/main.yml': `
tasks:
  extract: {sql: create table if not exists raw.visits (at_time text); insert into raw.visits values ('now')}
  publish: {sql: "select * from {{ ref('total') }}", destination: out.report, materialisation: view}
pipelines:
  nightly: [extract, {build: total}, publish]`,
  };

  test('one build orders both; a live build runs no task, and never loses what they wrote', async () => {
    const workspace = openTasks(files, { onDemand: false });
    const live = await workspace.build({ live: true });
    expect(live.ok).toBe(true);
    expect(live.results.find(({ name }) => name === 'total').message).toBe('extract has not run yet.');
    await expect(workspace.sql('select * from total')).rejects.toThrow('The task extract has not run yet.');

    expect(Object.keys(statuses(await workspace.build({ command: 'run' })))).toEqual([
      'extract',
      'visits',
      'total',
      'publish',
    ]);
    await workspace.build();
    await workspace.build({ live: true });
    expect(await rowsOf(workspace, 'from out.report')).toEqual([{ n: 2 }]);

    const saved = workspace.history.save();
    const reopened = openTasks(files, { onDemand: false });
    reopened.history.restore(saved);
    expect(statuses(await reopened.build({ live: true })).total).toBe('success');
    expect(await rowsOf(reopened, 'from out.report')).toEqual([{ n: 2 }]);
  });

  test('what a task wrote stays in place while its file is broken, and when the task is renamed', async () => {
    const workspace = openTasks(files, { onDemand: false });
    await workspace.build();
    workspace.updateFiles({ 'pipelines/main.yml': 'tasks: {' });
    await workspace.build({ live: true });
    workspace.updateFiles({
      'pipelines/main.yml': files['pipelines/main.yml'].replaceAll('extract', 'fetch'),
    });
    expect((await workspace.compile()).orphans).toEqual([]);
    await workspace.build();
    expect(await workspace.column('from total')).toEqual([2]);
  });

  test('a table of the same name in another schema makes nothing stale', async () => {
    const workspace = openTasks({
      ...files,
      'pipelines/more.yml': 'tasks: {stage: {sql: select 1, cleanup: drop table if exists staging.visits}}',
    });
    await workspace.build();
    expect((await workspace.compile()).nodes.filter(({ stale }) => stale)).toEqual([]);
  });

  test('each build starts from the data file, whatever a task did to its table', async () => {
    const workspace = openTasks({
      'sources/raw.yml': files['sources/raw.yml'],
      'data/visits.csv': 'n\n1\n',
      'pipelines/main.yml': `tasks: {double: {sql: "update {{ source('raw', 'visits') }} set n = 2 * n"}}`,
    });
    await workspace.build();
    await workspace.build();
    expect(await workspace.column('from raw.visits')).toEqual([2]);
  });

  test('the command runs a task that a query needs, once', async () => {
    const workspace = openTasks(files);
    expect(await workspace.column('from total')).toEqual([1]);
    await workspace.build({ select: ['total'] });
    expect(await workspace.column('from total')).toEqual([1]);
  });

  test('a build step sees the new rows, and its failing test stops the pipeline', async () => {
    const workspace = openTasks(files);
    const result = await workspace.pipelines.run(['nightly', 'nightly', 'nightly']);
    expect(stepsOf(result).slice(5)).toEqual([
      'publish: success',
      'extract: success',
      'build total: error',
      'publish: skipped',
    ]);
    expect(result.diagnostics[0].message).toContain('accepted_values_total_n');
  });
});

test('a mistake is reported at its line, and spares the other tasks', async () => {
  const workspace = openTasks({
    'sql/report.sql': 'select 1',
    'pipelines/main.yml': `tasks:
  fine: {sql: select 1}
  typo: {slq: select 1}
  lost: {file_name: reprot.sql}
  orphan: {sql: select 1, parents: [fien]}
  keyless: {sql: select 1, destination: t, materialisation: incremental}
  counted: {sql: select 1, retries: many}
  undefined: {sql: "select {{ nope }}"}
  preset: {preset: nope}
  wrong: {sql: select nope}
pipelines:
  loop: [fine, again]
  again: [loop]`,
  });
  const result = await workspace.build();
  expect(
    errorsOf(result)
      .map((each) => each.replace('pipelines/main.yml:', ''))
      .sort(),
  ).toEqual([
    '10 unknown-column',
    '12 cycle',
    '13 cycle',
    '3 empty-task',
    '4 missing-file',
    '5 unknown-parent',
    '6 invalid-task',
    '7 invalid-value',
    '8 undefined-name',
    '9 unknown-preset',
  ]);
  expect(Object.entries(statuses(result)).filter(([, status]) => status !== 'error')).toEqual([
    ['fine', 'success'],
  ]);
});

test('version 1 of what tasks keep in the history is still read', async () => {
  const workspace = openTasks(
    {
      'pipelines/main.yml': `tasks:\n  answer: {function: jobs.answer}\n  sum: {sql: "select n + {{ result('answer.0.old') }} as n from kept"}`,
    },
    { trusted: false },
  );
  workspace.history.restore({ tables: [], extra: structuredClone(memory) });
  expect((await workspace.compile()).nodes[0].tags).toEqual(['deep']);
  expect((await workspace.pipelines.run(['sum'])).run.steps[0].result).toEqual([{ n: 49 }]);
  expect((await workspace.command('runs old')).text).toMatch(/answer +success +success +42/);
});

test('the history follows what a script renames and drops', async () => {
  const workspace = openTasks({
    'pipelines/main.yml': `tasks:
  make: {sql: create table a as select 1 n; create table gone.b as select 2 n}
  change: {sql: alter table a rename to c; drop schema gone cascade; update c set n = 3}`,
  });
  await workspace.pipelines.run(['make']);
  await workspace.pipelines.run(['change']);
  const saved = workspace.history.save();
  expect(saved.tables.map(({ relation }) => relation.name)).toEqual(['c']);
  workspace.history.restore(saved);
  expect(await workspace.column('from c')).toEqual([3]);
});

test('allowed_values with no values is an error, not a missing test', async () => {
  const workspace = openTasks({
    'sql/t.sql': 'select 1 as size',
    'pipelines/p.yml': `tasks:
  t:
    type: sql
    file_name: t.sql
    materialisation: table
    destination: t
    columns: [{name: size, tests: [{name: allowed_values}]}]`,
  });
  expect(errorsOf(await workspace.compile())).toEqual(['pipelines/p.yml:7 invalid-test']);
});
