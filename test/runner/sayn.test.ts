import { describe, expect, test } from 'vitest';
import { filesOf, rowsOf, statuses } from '../support/project.ts';
import { errorsOf, openTasks } from './support.ts';

const library = await filesOf('test/fixtures/sayn');

/** Runs a line of the command bar, and gives the status of each result. */
async function command(workspace, line: string) {
  const { text } = await workspace.command(`${line} --json`);
  const report = JSON.parse(text);
  return report.error ?? statuses(report);
}

/** A project with no settings, and so no SQLite and no Python. */
function small(tasks: string, sql: Record<string, string> = {}, project = '', options = {}) {
  const files = Object.entries(sql).map(([name, text]) => [`sql/${name}.sql`, text]);
  return openTasks(
    {
      'project.yaml': `required_credentials: [warehouse, other]\ndefault_db: warehouse\n${project}`,
      'tasks/base.yaml': tasks,
      ...Object.fromEntries(files),
    },
    options,
  );
}

describe('a project with every type of task', () => {
  // test/oracles/sayn.ts finds the same rows under SAYN.
  test('makes its tables, incrementally and in full, with the meaning that SQLite gives its SQL', async () => {
    const workspace = openTasks(library);
    const first = await command(workspace, 'run -s 2024-03-01 -e 2024-03-01');
    expect(Object.values(first)).toEqual(Array(8).fill('success'));
    expect(await workspace.column('select id from dev_fines order by 1')).toEqual([1, 2]);
    await command(workspace, 'run -t fines+ -x audit -s 2024-03-01 -e 2024-03-02');
    expect(await rowsOf(workspace, 'from dev_book_fines order by title')).toEqual([
      { title: 'Millstones', pounds: 0, weekly: 0, cut: 0, has_article: 0 },
      { title: 'The Quern', pounds: 2, weekly: 285 / 7, cut: 2, has_article: 1 },
    ]);
    expect(await rowsOf(workspace, 'from dev_notices')).toEqual([
      { sender: 'desk', text: 'Dear reader of Central: The Quern' },
    ]);
    expect(await workspace.column('select fined from dev_audit')).toEqual([0.195, 0.195]);
    await command(workspace, 'run --tasks fines --full-load --debug');
    expect(await workspace.column('select pence from dev_fines order by id')).toEqual([195, 0, 90, 30]);
    expect(await workspace.column('select weeks from library.late order by id')).toEqual([3, 2, 2]);
    expect(await workspace.column('select column_type from (describe library.empty)')).toEqual([
      'BIGINT',
      'TIMESTAMP',
    ]);
  });

  test('has its column tests and custom tests', async () => {
    const workspace = openTasks(library, { settings: { profile: 'prod' } });
    await command(workspace, 'run -f');
    expect(await workspace.column('select max(pence) from fines')).toEqual([260]);
    await workspace.sql("insert into books values (3, 'Twin', 'C'), (4, 'Unshelved', null)");
    expect(await command(workspace, 'test')).toEqual({
      unique_copy_books_book_id: 'fail',
      not_null_copy_books_book_id: 'pass',
      accepted_values_copy_books_shelf: 'fail',
      no_negative_fines: 'pass',
    });
    expect(await command(workspace, 'run --with-tests -f -t copy_books')).toMatchObject({
      copy_books: 'success',
      not_null_copy_books_book_id: 'pass',
    });
  });

  test.each([
    ['-t copied', 'copied'],
    ['-t +copied', 'copy_books copy_loans copied'],
    ['-t tag:extract -t audit', 'copy_books copy_loans audit'],
    ['-t group:marts tag:models', 'fines book_fines'],
    ['-s book_fines+ -x group:notices', 'book_fines'],
  ])('run %s', async (flags, names) => {
    expect(Object.keys(await command(openTasks(library), `run ${flags}`)).join(' ')).toBe(names);
  });

  test('refuses a SQLite file that is damaged, and a profile that it does not have', async () => {
    const damaged = openTasks({
      ...library,
      'library.db': new Blob(['not a database, though long enough to be read']),
    });
    expect(errorsOf(await damaged.build())).toEqual(['library.db:1 unreadable-database']);
    const result = await openTasks(library, { settings: { profile: 'prd' } }).build();
    expect(result.diagnostics[0].remedy).toBe('Did you mean prod?');
    expect(Object.values(statuses(result))).not.toContain('success');
  });
});

test('presets chain: maps merge, lists join, and parameters go from project to task', async () => {
  const workspace = small(
    `presets:
  own: {preset: shared, tags: [b], parameters: {deep: {b: preset}}}
tasks:
  Show: {preset: own, parameters: {c: "task {{ a }}"}}`,
    { show: "select '{{ a }} {{ deep.a }} {{ deep.b }} {{ c }} {{ nothing }} {{ task.group }}' as said" },
    `parameters: {a: project, c: project, nothing: null}
presets:
  shared: {type: sql, file_name: "{{ task.name }}.sql", tags: [a], parameters: {deep: {a: shared, b: shared}}}`,
    { settings: { env: { SAYN_PARAMETER_A: 'env' } } },
  );
  const { run } = await workspace.build({ select: ['tag:a,tag:b'] });
  expect(run.steps[0].result).toEqual([{ said: 'env shared preset task env None base' }]);
});

test('modifiers rename tables of the default connection; from_prod and -u read production names', async () => {
  const workspace = small(
    'tasks:\n  make: {type: sql, file_name: make.sql}\n  names: {type: sql, file_name: names.sql}',
    {
      make: "create or replace table {{ out('raw.t') }} as select 1 as n",
      names:
        "select '{{ src('raw.t') }} {{ src('logs.x') }} {{ src('other:s.t') }} {{ src('raw.') }} {{ out('d.s.t') }}' as said",
    },
    'schema_suffix: v2',
    { settings: { env: { SAYN_TABLE_OVERRIDE: 'jo_{table}_x', SAYN_FROM_PROD: 'logs.*' } } },
  );
  const said = async (options) => (await workspace.build(options)).run.steps.at(-1).result[0].said;
  expect(await said({})).toBe('raw_v2.jo_t_x logs_v2.x other.s.t raw_v2 d.s_v2.jo_t_x');
  expect(await said({ select: ['names'], upstreamProd: true })).toMatch(/^raw_v2\.t /);
});

test('on_fail: no_skip lets children run, and skips always spread', async () => {
  const workspace = small(
    `tasks:
  lenient: {type: sql, file_name: bad.sql, on_fail: no_skip}
  strict: {type: sql, file_name: bad.sql}
  runs: {type: dummy, parents: [lenient]}
  skipped: {type: dummy, parents: [strict], on_fail: no_skip}
  below: {type: dummy, parents: [skipped]}`,
    { bad: 'select 1;\nselect nope' },
  );
  const result = await workspace.build();
  expect(statuses(result)).toEqual({
    lenient: 'error',
    strict: 'error',
    runs: 'success',
    skipped: 'skipped',
    below: 'skipped',
  });
  expect(errorsOf(result)).toEqual(['sql/bad.sql:2 unknown-column']);
  expect((await command(workspace, 'run --fail-fast')).runs).toBe('skipped');
});

test('an incremental copy merges or appends from its highest key, and a full load starts again', async () => {
  const workspace = small(
    `presets:
  copying: {type: copy, source: {db: other, table: events}, destination: {table: "{{ task.name }}"}, incremental_key: day}
tasks:
  merged: {preset: copying, delete_key: id}
  appended: {preset: copying, append: true}`,
  );
  const rows = (table: string) => workspace.column(`select id || ':' || day from ${table} order by 1`);
  await workspace.build();
  await workspace.sql('create table other.events as from (values (1, 1), (2, 2)) t(id, day)');
  await workspace.build();
  await workspace.sql(
    'update other.events set day = 3 where id = 2; insert into other.events values (3, 0), (4, 2)',
  );
  await workspace.build();
  expect(await rows('merged')).toEqual(['1:1', '2:3', '4:2']);
  expect(await rows('appended')).toEqual(['1:1', '2:2', '2:3', '4:2']);
  expect(await workspace.column('select count(_sayn_load_ts) from appended')).toEqual([4]);
  await workspace.build({ fullRefresh: true });
  expect(await rows('merged')).toEqual(['1:1', '2:3', '3:0', '4:2']);
});

test('an incremental task whose columns have moved is refused, and its table stands', async () => {
  const workspace = small(
    'tasks:\n  t: {type: sql, file_name: t.sql, materialisation: incremental, destination: t, delete_key: id}',
    { t: 'select 1 as id, 2 as n' },
  );
  await workspace.build();
  workspace.updateFiles({ 'sql/t.sql': 'select 3 as n, 1 as id' });
  expect(errorsOf(await workspace.build())).toEqual(['sql/t.sql:1 columns-changed']);
  expect(await rowsOf(workspace, 'from t')).toEqual([{ id: 1, n: 2 }]);
});

test('an incremental task widens a column rather than round new values', async () => {
  const workspace = small(
    'tasks:\n  t: {type: sql, file_name: t.sql, materialisation: incremental, destination: t, delete_key: id}',
    { t: 'select 1 as id, 2 as n' },
  );
  await workspace.build();
  workspace.updateFiles({ 'sql/t.sql': 'select 2 as id, 2.25 as n' });
  await workspace.build();
  expect(await workspace.column('select n from t order by id')).toEqual([2, 2.25]);
  expect(workspace.logs()).toEqual([expect.stringContaining('do not fit INTEGER')]);
});
