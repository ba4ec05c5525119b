import { expect, test } from 'vitest';
import { Dice } from '../semantic/random/dice.ts';
import { filesOf, openProject } from '../support/project.ts';
import { NAMES, randomQuery } from './random-models.ts';
import { CASES, COLUMNS, projectOf, tableSql } from './support.ts';

/** LINEAGE_ROUNDS=50 tries more projects, and every column of the shop. */
const ROUNDS = Number(process.env.LINEAGE_ROUNDS ?? 1);

/** The values of every column in any order, the failures of every test, and the value of every number. */
async function valuesOf(workspace, numbers: string[]) {
  const values = new Map<string, string>();
  const { nodes } = (await workspace.session.compile()).manifest;
  await workspace.build({ command: 'run', live: true });
  await workspace.session.turn(({ engine }) => {
    for (const { id, kind, relation, materialized, sql } of nodes.values()) {
      if (kind === 'test' && sql) values.set(id, String(engine.query(sql.text).rows.length));
      if (kind !== 'model' || workspace.session.state.result(id).status !== 'success') continue;
      const { columns, rows } = engine.query(
        materialized === 'ephemeral' ? sql.text : `from ${relation.name}`,
      );
      columns.forEach(({ name }, at) =>
        values.set(
          `${id}.${name}`,
          rows
            .map((row) => JSON.stringify(row[at]))
            .sort()
            .join(),
        ),
      );
    }
  });
  for (const name of numbers) {
    const answer = await workspace.semantic
      .query({ measures: [name] }, { rollups: false })
      .catch(() => undefined);
    if (answer) values.set(`${name.includes('.') ? 'cube' : 'metric'}.${name}`, JSON.stringify(answer.data));
  }
  return values;
}

/** Makes each edit in turn, and checks that all it changes is in the impact of the column that it edits. */
async function experiment(
  files,
  edits: [column: string, path: string, content: string][],
  numbers: string[] = [],
) {
  const workspace = openProject(files);
  const before = await valuesOf(workspace, numbers);
  const tally = { values: before.size, changed: 0, spared: 0 };
  for (const [column, path, content] of edits) {
    const { nodes, warnings } = await workspace.lineage.impact(column, { filters: true });
    const reached = new Set(nodes.map(({ id }) => id));
    workspace.updateFiles({ [path]: content });
    const changed = [...(await valuesOf(workspace, numbers))].filter(
      ([id, values]) => before.has(id) && before.get(id) !== values,
    );
    const missed = changed
      .filter(([id]) => !reached.has(id))
      .map(([id]) => [id, files[`models/${id.split('.')[1]}.sql`]]);
    expect(missed, `after a change to ${column}`).toEqual([]);
    tally.changed += changed.length;
    tally.spared += [...before.keys()].filter((id) => !reached.has(id)).length;
    if (numbers.length > 0) expect(warnings).toEqual([]);
    workspace.updateFiles({ [path]: files[path] });
    await workspace.build({ command: 'run', live: true });
  }
  // Neither is the experiment idle, nor is the impact simply everything.
  expect(tally.changed).toBeGreaterThan(edits.length);
  expect(tally.spared / edits.length / tally.values).toBeGreaterThan(0.25);
  return workspace;
}

test('whatever a column changes in the listed queries is in its impact', async () => {
  const edits = Object.entries(COLUMNS).flatMap(([table, names]) =>
    names.map((name) => [`model.${table}.${name}`, `models/${table}.sql`, tableSql(table, { [name]: 1 })]),
  );
  await experiment(projectOf(CASES), edits);
});

test.each(Array.from({ length: ROUNDS }, (_, round) => round + 1))(
  'and in random queries, with seed %i',
  async (seed) => {
    const dice = new Dice(seed);
    const cells = () => Array.from({ length: 9 }, () => dice.pick([0, 1, 2, 3, 4]));
    const data = { x: NAMES.map(cells), y: NAMES.map(cells) };
    const csv = (columns) =>
      [NAMES, ...columns[0].map((_, row) => columns.map((column) => column[row]))].join('\n');
    const files = {
      'sources/raw.yml': 'sources: [{name: raw, tables: [{name: x}, {name: y}]}]',
      'data/x.csv': csv(data.x),
      'data/y.csv': csv(data.y),
    };
    const sources = ["{{ source('raw', 'x') }}", "{{ source('raw', 'y') }}"];
    for (let at = 0; at < 24; at++) {
      const sql =
        at < 16
          ? randomQuery(dice, sources, 1)
          : randomQuery(dice, [`{{ ref('m${at - 16}') }}`, sources[0]], 0);
      files[`models/m${at}.sql`] =
        `{{ config(materialized='${at % 5 === 0 ? 'ephemeral' : 'table'}') }} ${sql}`;
    }
    const edits = Object.entries(data).flatMap(([table, columns]) =>
      NAMES.map((name, at) => [
        `source.raw.${table}.${name}`,
        `data/${table}.csv`,
        csv(columns.with(at, cells())),
      ]),
    );
    const workspace = await experiment(files, edits);
    const failed = (await workspace.compile()).nodes.filter(({ result }) => result?.status === 'error');
    expect(failed.map(({ name, result }) => [files[`models/${name}.sql`], result.message])).toEqual([]);
    expect((await workspace.lineage.everything()).nodes.filter(({ unknown }) => unknown)).toEqual([]);
  },
);

test('and in the shop, down to its tests and metrics', async () => {
  const files = await filesOf('test/fixtures/shop');
  const dice = new Dice(7);
  const edits = [];
  for (const path of Object.keys(files).filter((name) => name.startsWith('data/'))) {
    const [header, ...rows] = (await new Response(files[path]).text())
      .trim()
      .split('\n')
      .map((line) => line.split(','));
    header.forEach((name, at) => {
      const changed = rows.map((row) => row.with(at, dice.pick(rows)[at]));
      edits.push([`source.raw.${path.slice(5, -4)}.${name}`, path, [header, ...changed].join('\n')]);
    });
  }
  const { cubes, metrics } = await openProject(files).semantic.meta();
  const numbers = [...cubes.flatMap(({ measures }) => measures), ...metrics].map(({ name }) => name);
  const chosen = /orders\.(status|ordered_on)|order_items\.product_id|customers\.credit/;
  await experiment(files, ROUNDS > 1 ? edits : edits.filter(([column]) => chosen.test(column)), numbers);
});
