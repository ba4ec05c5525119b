import { expect, test } from 'vitest';
import { filesOf, rowsOf } from '../support/project.ts';
import { openTasks, stepsOf } from './support.ts';

test('the example loads every good line once, and drops its staging table even when it fails', async () => {
  const workspace = openTasks(await filesOf('public/examples/pipeline'));
  const staged = () => workspace.column("select count(*) from duckdb_tables() where schema_name = 'staging'");
  expect(await workspace.build()).toMatchObject({ ok: true, diagnostics: [] });
  const again = await workspace.pipelines.run(['load_weather'], { inputs: { top: 1 } });
  expect(again.run.steps.at(-1).result).toHaveLength(1);
  // Three logs of 14 days and 4 lines a day, of which 3 are bad.
  expect(await rowsOf(workspace, 'select sum(readings) as n from daily_weather')).toEqual([{ n: 165 }]);
  expect(await staged()).toEqual([0]);
  const { data } = await workspace.semantic.query({ measures: ['high'], dimensions: ['altitude_m'] });
  expect(data.map(({ altitude_m }) => altitude_m)).toEqual([138, 4, 612]);

  const failed = await workspace.pipelines.run(['load_weather'], {
    overrides: ['parse_log.max_bad_lines=1'],
  });
  expect(stepsOf(failed).slice(1, 4)).toEqual([
    'Parse harbour.log: success',
    'Parse hilltop.log: error',
    'Parse orchard.log: skipped',
  ]);
  expect(await staged()).toEqual([0]);
});
