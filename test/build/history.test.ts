import { describe, expect, test } from 'vitest';
import { openProject, statuses } from '../support/project.ts';

const SOURCE = { 'sources/raw.yml': 'sources:\n  - name: raw\n    tables: [{name: rows}]' };
const model = (config) =>
  `{{ config(materialized='incremental', ${config}) }} from {{ source('raw', 'rows') }}`;

/** Builds once for each version of the data, and returns the last result and the model's rows. */
async function advance(file, text, versions, select = 'from m order by all') {
  const workspace = openProject({ ...SOURCE, [file]: text });
  let result;
  for (const csv of versions) {
    workspace.updateFiles({ 'data/rows.csv': csv });
    result = await workspace.build();
  }
  const rows = await workspace.session.turn(({ engine }) => engine.query(select).rows);
  return { workspace, result, rows, problems: result.diagnostics.map(({ code }) => code) };
}
const incremental = (config, ...versions) => advance('models/m.sql', model(config), versions);

describe('an incremental model', () => {
  const versions = ['id,v\n1,a\n2,b\n,n\n', 'id,v\n2,B\n3,c\n,N\n'];
  const upserted = [
    [1, 'a'],
    [2, 'B'],
    [3, 'c'],
    [null, 'N'],
  ];

  test.each(["unique_key='id'", "unique_key='id', incremental_strategy='merge'", "unique_key='id + 1'"])(
    'with %s replaces rows by key, a NULL key too',
    async (config) => expect((await incremental(config, ...versions)).rows).toEqual(upserted),
  );

  test('says how many rows came in', async () => {
    const { result } = await incremental("unique_key='id'", 'id\n1\n', 'id\n2\n');
    expect(result.results.at(-1).message).toBe('1 row came in.');
  });

  test('appends without looking at keys', async () => {
    expect(
      (await incremental("unique_key='id', incremental_strategy='append'", ...versions)).rows,
    ).toHaveLength(6);
  });

  test('matches every column of a composite key', async () => {
    const { rows } = await incremental(
      "unique_key=['a', 'b']",
      'a,b,v\n1,1,x\n1,2,y\n',
      'a,b,v\n1,2,Y\n2,1,z\n',
    );
    expect(rows).toEqual([
      [1, 1, 'x'],
      [1, 2, 'Y'],
      [2, 1, 'z'],
    ]);
  });

  test('merges only the listed columns, and refuses a repeated key', async () => {
    const config = "unique_key='id', incremental_strategy='merge', merge_update_columns=['v']";
    const { rows, problems } = await incremental(
      config,
      'id,v,w\n1,a,a\n',
      'id,v,w\n1,b,b\n',
      'id,v,w\n1,c,c\n1,d,d\n',
    );
    expect([rows, problems]).toEqual([[[1, 'b', 'a']], ['duplicate-key']]);
  });

  test.each([
    ['ignore', [[1, 'a']], 'error'],
    ['fail', [[1, 'a']], 'error'],
    [
      'append_new_columns',
      [
        [1, 'a', null],
        [2, null, 'b'],
      ],
      'success',
    ],
    [
      'sync_all_columns',
      [
        [1, null],
        [2, 'b'],
      ],
      'success',
    ],
  ])('with on_schema_change %s', async (policy, expected, status) => {
    const { rows, result } = await incremental(
      `unique_key='id', on_schema_change='${policy}'`,
      'id,old\n1,a\n',
      'id,new\n2,b\n',
    );
    expect([rows, statuses(result).m]).toEqual([expected, status]);
  });

  test('says so when a new column is left out', async () => {
    expect((await incremental("unique_key='id'", 'id\n1\n', 'id,new\n2,b\n')).problems).toEqual([
      'schema-changed',
    ]);
  });

  test('widens a column rather than round new values', async () => {
    const { rows, problems } = await incremental("unique_key='id'", 'id,v\n1,10\n', 'id,v\n2,2.25\n');
    expect([rows, problems]).toEqual([
      [
        [1, 10],
        [2, 2.25],
      ],
      ['column-widened'],
    ]);
  });

  test('matches keys in the type of its table, whatever type the new rows have', async () => {
    const { rows, problems } = await incremental("unique_key='id'", 'id,v\n007,a\n8,b\n', 'id,v\n7,c\n8,d\n');
    expect([rows.join(' '), problems]).toEqual(['007,a 7,c 8,d', []]);
  });

  test('gives a column that has been empty the type of its first values', async () => {
    const { rows } = await incremental("unique_key='id'", 'id,v\n1,\n', 'id,v\n2,10\n');
    expect(rows.flat()).toEqual([1, null, 2, 10]);
  });

  test('refuses a type that would round the rows that it has', async () => {
    const { workspace } = await incremental("unique_key='id'", 'id\n9007199254740993\n');
    workspace.updateFiles({
      'models/m.sql': "{{ config(materialized='incremental', unique_key='id') }} select 0.5::double as id",
    });
    expect((await workspace.build()).diagnostics.map(({ code }) => code)).toEqual(['value-rounded']);
    expect(await workspace.session.turn(({ engine }) => engine.query('from m').rows)).toEqual([
      ['9007199254740993'],
    ]);
  });

  test('is never advanced by a live build or a query', async () => {
    const { workspace } = await incremental("incremental_strategy='append'", 'id\n1\n');
    workspace.updateFiles({ 'data/rows.csv': 'id\n2\n' });
    await workspace.build({ live: true });
    expect((await workspace.sql('from m')).rows).toEqual([[1]]);
    expect((await workspace.compile()).nodes.find(({ name }) => name === 'm').stale).toBe(true);
    await workspace.build();
    expect((await workspace.sql('from m')).rows).toEqual([[1], [2]]);
  });

  test('is a draft until its first Build', async () => {
    const workspace = openProject({
      ...SOURCE,
      'models/m.sql': model("incremental_strategy='append'"),
      'data/rows.csv': 'id\n1\n',
    });
    await workspace.build({ live: true });
    expect(workspace.history.save().tables).toEqual([]);
    await workspace.build();
    expect((await workspace.sql('from m')).rows).toEqual([[1]]);
  });

  test('keeps its history through a rename, a spell as a table, and a new engine', async () => {
    const text = model("incremental_strategy='append'");
    const { workspace } = await advance('models/m.sql', text, ['id\n1\n', 'id\n2\n']);
    workspace.updateFiles({ 'models/m.sql': null, 'models/n.sql': text });
    expect((await workspace.sql('from n')).rows).toEqual([[1], [2]]);
    workspace.updateFiles({ 'models/n.sql': text.replace("'incremental'", "'table'") });
    expect((await workspace.sql('from n')).rows).toEqual([[2]]);
    expect((await workspace.compile()).orphans).toEqual(['analytics.main.n__history']);
    workspace.updateFiles({ 'models/n.sql': text });
    expect((await workspace.sql('from n')).rows).toEqual([[1], [2]]);
    workspace.history.restore(workspace.history.save());
    expect((await workspace.sql('from n')).rows).toEqual([[1], [2]]);
  });

  test("outlives its file, and goes only on the user's say", async () => {
    const { workspace } = await incremental("unique_key='id'", 'id\n1\n');
    workspace.updateFiles({ 'models/m.sql': null });
    await workspace.build();
    expect((await workspace.sql('from m')).rows).toEqual([[1]]);
    await workspace.history.drop((await workspace.compile()).orphans[0]);
    expect(workspace.history.save().tables).toEqual([]);
  });
});

describe('a snapshot', () => {
  const snapshot = (config, versions, columns) =>
    advance(
      'snapshots/m.sql',
      `{% snapshot m %}{{ config(unique_key='id', ${config}) }} from {{ source('raw', 'rows') }}{% endsnapshot %}`,
      versions,
      `select ${columns} from m order by id, dbt_valid_from`,
    );

  test('by timestamp closes a version when a newer one comes', async () => {
    const versions = [
      'id,v,seen\n1,a,2024-01-01\n2,b,2024-01-01\n',
      'id,v,seen\n1,A,2024-02-01\n2,B,2024-01-01\n3,c,2024-02-01\n',
    ];
    const { rows } = await snapshot(
      "strategy='timestamp', updated_at='seen'",
      versions,
      'id, v, dbt_valid_from, dbt_valid_to',
    );
    expect(rows).toEqual([
      [1, 'a', '2024-01-01', '2024-02-01'],
      [1, 'A', '2024-02-01', null],
      [2, 'b', '2024-01-01', null],
      [3, 'c', '2024-02-01', null],
    ]);
  });

  test('by timestamp warns of a row with no time, and takes its change once it has one', async () => {
    const byTime = (...versions) =>
      snapshot("strategy='timestamp', updated_at='seen'", versions, 'v, dbt_valid_from, dbt_valid_to');
    for (const other of ['', '2,b,2024-01-01\n']) {
      const undated = `id,v,seen\n1,a,\n${other}`;
      expect((await byTime(undated)).problems).toContain('undated-rows');
      const { rows, problems } = await byTime(undated, undated, `id,v,seen\n1,A,2024-02-01\n${other}`);
      expect([rows.slice(0, 2), problems]).toEqual([
        [
          ['A', '2024-02-01', null],
          ['a', null, '2024-02-01'],
        ],
        [],
      ]);
    }
  });

  test('by timestamp keeps the time of day when its dates become times', async () => {
    const later = 'id,seen\n1,2024-02-01 10:00:00\n';
    const { rows } = await snapshot(
      "strategy='timestamp', updated_at='seen'",
      ['id,seen\n1,2024-01-01\n', later, later],
      'dbt_valid_from, dbt_valid_to',
    );
    expect(rows).toEqual([
      ['2024-01-01 00:00:00', '2024-02-01 10:00:00'],
      ['2024-02-01 10:00:00', null],
    ]);
  });

  test('by check sees a change to or from NULL, and only in its columns', async () => {
    const versions = ['id,v,w\n1,a,x\n2,,x\n3,c,x\n', 'id,v,w\n1,,x\n2,,y\n3,c,x\n'];
    const { rows } = await snapshot(
      "strategy='check', check_cols=['v']",
      versions,
      'id, v, dbt_valid_to is null',
    );
    expect(rows).toEqual([
      [1, 'a', false],
      [1, null, true],
      [2, null, true],
      [3, 'c', true],
    ]);
  });

  test('tells rows apart by key, a NULL one too, whatever a column named rowid holds', async () => {
    const versions = ['id,rowid,v\n1,7,a\n2,7,b\n3,7,c\n,7,n\n', 'id,rowid,v\n1,7,A\n2,7,b\n,7,N\n'];
    const { rows, result } = await snapshot(
      "strategy='check', check_cols=['v'], hard_deletes='new_record'",
      versions,
      'id, v, dbt_valid_to is null, dbt_is_deleted',
    );
    expect(rows).toEqual([
      [1, 'a', false, 'False'],
      [1, 'A', true, 'False'],
      [2, 'b', true, 'False'],
      [3, 'c', false, 'False'],
      [3, 'c', true, 'True'],
      [null, 'n', false, 'False'],
      [null, 'N', true, 'False'],
    ]);
    expect(result.results.at(-1).message).toBe('3 rows changed.');
  });

  const comesBack = ['id\n1\n2\n', 'id\n1\n', 'id\n1\n', 'id\n1\n2\n'];
  test.each([
    [
      'ignore',
      'id, dbt_valid_to is null',
      [
        [1, true],
        [2, true],
      ],
    ],
    [
      'invalidate',
      'id, dbt_valid_to is null',
      [
        [1, true],
        [2, false],
        [2, true],
      ],
    ],
    [
      'new_record',
      'id, dbt_valid_to is null, dbt_is_deleted',
      [
        [1, true, 'False'],
        [2, false, 'False'],
        [2, false, 'True'],
        [2, true, 'False'],
      ],
    ],
  ])('with hard_deletes %s', async (mode, columns, expected) => {
    expect(
      (await snapshot(`strategy='check', check_cols='all', hard_deletes='${mode}'`, comesBack, columns)).rows,
    ).toEqual(expected);
  });

  test('takes in a new column, and refuses a repeated key', async () => {
    const versions = ['id\n1\n', 'id,v\n1,a\n', 'id,v\n1,b\n1,c\n'];
    const { rows, problems } = await snapshot("strategy='check', check_cols='all'", versions, 'id, v');
    expect([rows, problems]).toEqual([
      [
        [1, null],
        [1, 'a'],
      ],
      ['duplicate-key'],
    ]);
  });
});
