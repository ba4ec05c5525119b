import { afterEach, expect, test, vi } from 'vitest';
import { nextRefresh } from '../../src/workspace/semantic/refresh.ts';
import { rowsOf } from '../support/project.ts';
import { ask, cubes, DATA, during, open } from './helpers.ts';

const MONTHLY = 'measures: [revenue], time_dimension: placed_on, granularity: month';

function withRollups(...pre_aggregations) {
  const measures = ['{name: buyers, type: count, sql: DISTINCT customer_id}'];
  const segments = [
    '{name: recent, sql: placed_on > current_date - 30}',
    '{name: past, sql: placed_at < now()}',
  ];
  return open(cubes({ orders: { pre_aggregations, measures, segments } }));
}

/** The rollup that answers, or why the first did not. The rows must be the raw ones either way. */
async function routeOf(workspace, query) {
  const { data, preAggregation, explain } = await workspace.semantic.query(query);
  expect(data.map(Object.values)).toEqual(await ask(workspace, query, { rollups: false }));
  return preAggregation ?? explain.find(({ topic }) => topic === 'rollup').text;
}

afterEach(() => vi.useRealTimers());

test('the smallest rollup that fits is built and read', async () => {
  const workspace = withRollups(
    `{name: wide, dimensions: [status], ${MONTHLY}}`,
    '{name: tiny, measures: [revenue], dimensions: [status]}',
  );
  expect(await routeOf(workspace, { measures: ['revenue'] })).toBe('orders.tiny');
  expect(
    await routeOf(workspace, { measures: ['revenue.ytd', 'revenue.growth'], ...during('2024', 'quarter') }),
  ).toBe('orders.wide');
  expect(await routeOf(workspace, { measures: ['revenue'], ...during('2024-01-20') })).toMatch(
    'cuts through one of its months',
  );
  expect(await routeOf(workspace, { measures: ['revenue'], segments: ['paid'] })).toMatch(
    'built without orders.paid',
  );
});

test('a distinct count is read only where no stored groups are merged', async () => {
  const workspace = withRollups(
    '{name: r, measures: [buyers], dimensions: [status], time_dimension: placed_on, granularity: year}',
  );
  const filters = [{ member: 'status', operator: 'equals', values: ['paid'] }];
  expect(await routeOf(workspace, { measures: ['buyers'], dimensions: ['status', 'placed_on.year'] })).toBe(
    'orders.r',
  );
  expect(await routeOf(workspace, { measures: ['buyers'], filters, ...during('2024') })).toBe('orders.r');
  expect(await routeOf(workspace, { measures: ['buyers'], filters })).toMatch('cannot be added up');
});

test('hours serve a zone that is whole hours from UTC', async () => {
  const workspace = withRollups(
    '{name: r, measures: [revenue], time_dimension: placed_at, granularity: hour}',
  );
  const query = { measures: ['revenue'], dimensions: ['placed_at.day'] };
  expect(await routeOf(workspace, { ...query, timezone: 'America/New_York' })).toBe('orders.r');
  expect(await routeOf(workspace, { ...query, timezone: 'Asia/Kolkata' })).toMatch('straddle');
});

test('a build range and a segment limit what a rollup answers', async () => {
  const range = `build_range_start: 2024-01-15, build_range_end: {sql: "SELECT max(placed_on) FROM orders"}`;
  const workspace = withRollups(`{name: r, segments: [paid], ${MONTHLY}, ${range}}`);
  const query = { measures: ['revenue'], segments: ['paid'], ...during(['2024-01', '2024-04']) };
  expect(await routeOf(workspace, query)).toBe('orders.r');
  expect(await routeOf(workspace, { ...query, segments: [] })).toMatch('only the rows of the segment');
  expect(await routeOf(workspace, { ...query, measures: ['revenue.running_total'] })).toMatch(
    'outside its build range',
  );
});

test('rows that a full join adds lie outside a build range', async () => {
  const rollup = `{name: r, dimensions: [customers.name], ${MONTHLY}, build_range_start: 2000-01-01}`;
  const yaml = cubes({ orders: { pre_aggregations: [rollup] } }).replace(
    '{name: customers,',
    '$& relationship: full,',
  );
  const workspace = open(yaml, { 'models/orders.sql': `${DATA['models/orders.sql']} WHERE id < 6` });
  expect(await routeOf(workspace, { measures: ['revenue'], dimensions: ['name'] })).toMatch(
    'outside its build range',
  );
});

test('an edit to the rows or to a stored member rebuilds it, and no other edit does', async () => {
  const workspace = withRollups(
    `{name: r, dimensions: [status], ${MONTHLY}, indexes: [{columns: [status]}]}`,
  );
  const version = () => workspace.session.state.version('rollup.orders.r');
  const edit = async (from, to) => {
    const [path, text] = [...workspace.session.files].find(([, content]: any) => content.includes(from)) as [
      string,
      string,
    ];
    workspace.updateFiles({ [path]: text.replace(from, to) });
    expect(await routeOf(workspace, { measures: ['revenue'] })).toBe('orders.r');
    return [(await ask(workspace, { measures: ['revenue'] }))[0][0], version()];
  };
  const [, first] = await edit('cubes:', '# Moves every line.\ncubes:');
  expect(await edit('{name: count}', '{name: count}\n      - {name: another}')).toEqual([630, first]);
  expect((await edit('sql: amount', 'sql: amount * 2'))[0]).toBe(1260);
  expect((await edit("'paid', 10,", "'paid', 11,"))[0]).toBe(1262);
  expect(await rowsOf(workspace, 'SELECT expressions FROM duckdb_indexes()')).toEqual([
    { expressions: '[status]' },
  ]);
});

test('one that fails to build leaves the query to the raw rows', async () => {
  const workspace = withRollups('{name: r, measures: [revenue], dimensions: [customers.name]}');
  workspace.updateFiles({
    'models/customers.sql': `${DATA['models/customers.sql']} UNION ALL SELECT 2, 'Bo', 1, NULL`,
  });
  expect(await routeOf(workspace, { measures: ['revenue'] })).toMatch('its build failed');
});

test('SQL that reads the date is stored for that day, and SQL that reads the clock never', async () => {
  const workspace = withRollups(
    '{name: r, measures: [revenue], segments: [past]}',
    '{name: today, measures: [revenue], segments: [recent]}',
  );
  expect(await routeOf(workspace, { measures: ['revenue'], segments: ['past'] })).toMatch('reads the clock');
  const query = { measures: ['revenue'], segments: ['recent'] };
  vi.useFakeTimers({ toFake: ['Date'], now: Date.UTC(2024, 1, 12) });
  expect(await ask(workspace, query)).toEqual([[280]]);
  vi.setSystemTime(Date.UTC(2024, 2, 1));
  expect(await routeOf(workspace, query)).toBe('orders.today');
  expect(await ask(workspace, query)).toEqual([[240]]);
});

test('a scheduled refresh replaces only the partitions that its update window touches', async () => {
  const refresh = 'refresh: {every: 6 hours, incremental: true, update_window: 7 days}';
  const workspace = withRollups(
    `{name: r, ${MONTHLY}, partition_granularity: quarter, ${refresh}, indexes: [{columns: [placed_on]}]}`,
  );
  await workspace.start();
  vi.useFakeTimers({
    toFake: ['Date', 'setTimeout', 'clearTimeout'],
    now: Date.UTC(2024, 3, 3),
    shouldAdvanceTime: true,
  });
  const messages = [];
  workspace.subscribe(
    (event) =>
      event.type === 'node-end' && event.result.kind === 'rollup' && messages.push(event.result.message),
  );
  workspace.semantic.startRefresh();
  await workspace.build();
  await vi.advanceTimersByTimeAsync(5 * 3_600_000);
  expect(messages).toEqual([null]);
  await vi.advanceTimersByTimeAsync(2 * 3_600_000);
  expect(await routeOf(workspace, { measures: ['revenue'], dimensions: ['placed_on.month'] })).toBe(
    'orders.r',
  );
  workspace.semantic.stopRefresh();
  expect(messages).toEqual([null, 'Refreshed from 2024-01-01.']);
});

test('a schedule follows the clock of its zone', () => {
  const [timezone, noon] = ['America/New_York', Date.UTC(2024, 6, 1, 12)];
  expect(nextRefresh({ cron: '0 2 * * *', timezone }, noon)).toBe(Date.UTC(2024, 6, 2, 6));
  expect(nextRefresh({ everySeconds: 86_400, timezone }, noon)).toBe(Date.UTC(2024, 6, 2, 4));
});
