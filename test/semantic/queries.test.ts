import { beforeAll, expect, test } from 'vitest';
import { ask, cubes, during, open } from './helpers.ts';

let workspace;
const where = (member, operator, ...values) => ({
  measures: ['orders.count'],
  filters: [{ member, operator, values }],
});

beforeAll(() => {
  const dimensions = [
    '{name: huge, type: number, sql: "9007199254740992 + id"}',
    '{name: code, type: number, sql: "amount::VARCHAR"}',
    '{name: customer_id}',
    '{name: unpaid, type: boolean, sql: "NOT({paid})"}',
    '{name: secret, sql: id, shown: false}',
  ];
  const measures = [
    '{name: last, type: max, sql: placed_at}',
    '{name: week, type: sum, sql: amount, rolling_window: {trailing: 7}}',
    '{name: paid_count, filters: ["{paid}"], drill_members: [id, customers.name, amount]}',
  ];
  const more = '  - {name: island, sql: SELECT 1 AS x, dimensions: [{name: x}], measures: [{name: count}]}';
  workspace = open(cubes({ orders: { dimensions, measures }, more }));
});

test.each([
  [where('huge', 'equals', '9007199254740993'), 1],
  [where('code', 'gt', 90), 2],
  [where('unpaid', 'notSet'), 1],
  [where('customer_id', 'gt', '1.5'), 2],
  [where('customer_id', 'contains', 1), 3],
  [where('status', 'equals', 'paid', null), 4],
  [where('status', 'notEquals', 'paid', null), 2],
  [where('status', 'notContains', 'AI'), 3],
  [where('status', 'equals', "'); DROP TABLE orders; --", 'a\0\\'), 0],
  [where('placed_at', 'equals', '2024-01-20'), 1],
  [where('placed_at', 'beforeOrOnDate', '2024-01-20'), 3],
  [where('placed_at', 'afterDate', '2024-01-20'), 2],
  [where('placed_at', 'gt', '2024-01-20 12:00:00'), 2],
  [where('placed_at', 'gte', '2024-01-20T13:00:00+01:00'), 3],
  [where('placed_at', 'inDateRange', '2024-01-01T00:00:00.000', '2024-01-20T23:59:59.999'), 2],
  [where('placed_at', 'notInDateRange', '2024-01'), 4],
  [where('placed_at', 'lt', '9999-12-31'), 5],
  [where('placed_on.month', 'lte', '2024-01-02'), 3],
  [where('placed_on.year', 'inList', 2023, 2025), 1],
  [where('paid_count', 'measureFilter'), 3],
])('filter %j', async (query, count) => {
  expect(await ask(workspace, query)).toEqual([[count]]);
});

test.each([
  [{}, 'asks for nothing'],
  [[], 'Make it an object'],
  [{ measure: ['revenue'] }, 'Did you mean measures?'],
  [{ measures: 'revenue' }, 'Make it a list'],
  [{ measures: ['count'] }, 'orders.count or island.count'],
  [{ measures: ['order.revenue'] }, 'Did you mean orders.revenue?'],
  [{ measures: ['revenue.grwth'] }, 'Did you mean growth?'],
  [{ measures: ['status'] }, 'List it under dimensions'],
  [{ dimensions: ['placed_on.mnth'] }, 'Did you mean month?'],
  [{ dimensions: ['status.month'] }, 'not a time dimension'],
  [{ measures: ['revenue'], dimensions: ['island.x'] }, 'no joins connect'],
  [{ measures: ['revenue'], dimensions: ['orders.island.x'] }, 'No join leads from orders to island'],
  [{ measures: ['revenue'], order: { status: 'asc' } }, 'not grouped by it'],
  [{ measures: ['revenue'], limit: -1 }, 'whole number'],
  [{ measures: ['revenue'], timezone: 'Mars/Base' }, 'America/New_York'],
  [where('secret', 'set'), 'hidden'],
  [where('status', 'equals'), 'at least one value'],
  [where('status', 'equals', { sql: '1' }), 'text, a number or a boolean'],
  [where('orders.id', 'gt', '1 OR 1=1'), 'Give numbers'],
  [where('orders.id', 'between', 1), 'low and the high'],
  [where('placed_on', 'gt', '2023-02-29'), 'not a date'],
  [where('placed_on', 'inDateRange', '2024-02', '2024-01'), 'earlier date first'],
  [
    {
      measures: ['revenue'],
      filters: [{ or: [...where('revenue', 'gt', 1).filters, ...where('status', 'set').filters] }],
    },
    'Split it',
  ],
  [
    {
      measures: ['revenue'],
      filters: [{ member: 'status', operator: 'equals', value: 'paid', values: ['open'] }],
    },
    'both values and value',
  ],
  [{ measures: ['week'] }, 'Group by a time dimension'],
  [{ measures: ['week'], dimensions: ['placed_at'] }, 'has no grain'],
  [{ measures: ['week'], dimensions: ['placed_at.day', 'placed_on.day'] }, 'not clear whether'],
  [{ measures: ['week'], dimensions: ['placed_on.week', 'placed_on.month'] }, 'can lie in two months'],
  [
    { ...where('placed_on', 'notInDateRange', '2024'), measures: ['week'], dimensions: ['placed_on.day'] },
    'unbroken range',
  ],
  [
    { measures: ['revenue.prior'], dimensions: ['placed_on.month'], compareTo: '1 week' },
    'whole number of months',
  ],
  [{ measures: ['revenue.prior.ytd'], dimensions: ['placed_on.month'] }, 'revenue.ytd.prior'],
  [{ measures: ['revenue'], fillGaps: true, ...during('2024', 'second') }, 'coarser grain'],
  [{ measures: ['revenue'], fillGaps: true, dimensions: ['placed_at.second'] }, 'coarser grain'],
])('refuses %j', async (query, message) => {
  await expect(ask(workspace, query)).rejects.toThrow(message);
});

test('order, paging, and a cut result', async () => {
  const query = { measures: ['Orders.COUNT'], dimensions: ['status'] };
  expect(await ask(workspace, query)).toEqual([
    ['paid', 3],
    ['open', 2],
    [null, 1],
  ]);
  expect(await ask(workspace, { ...query, order: [['revenue', 'asc']], offset: 1 })).toEqual([
    [null, 1],
    ['open', 2],
  ]);
  expect(await ask(workspace, { ...query, order: { 'orders.status': 'desc' }, limit: 1 })).toEqual([
    ['paid', 3],
  ]);
  expect((await workspace.semantic.query({ ...query, limit: 2 })).truncated).toBe(true);
  expect((await workspace.semantic.query({ ...query, limit: 3 })).truncated).toBe(false);
});

test('a filter on a measure of dates takes whole days', async () => {
  const { filters } = where('last', 'lte', '2024-01-20');
  expect(await ask(workspace, { measures: ['last'], dimensions: ['status'], filters })).toEqual([
    ['open', '2024-01-20 12:00:00'],
  ]);
});

test('totals and shares are recomputed, so groups that overlap do not add up to them', async () => {
  const result = await workspace.semantic.query({
    measures: ['credit', 'credit.share', 'revenue'],
    dimensions: ['status'],
    totals: true,
  });
  expect(result.data.map((row) => row['credit.share'])).toEqual([5 / 7, 3 / 7, 2 / 7]);
  expect(result.totals).toEqual({ credit: 700, 'credit.share': 1, revenue: 630 });
  expect(result.columns.map(({ title, format, additive }) => [title, format, additive])).toEqual([
    ['Status', undefined, undefined],
    ['Credit', undefined, false],
    ['Credit (share of total)', 'percent', false],
    ['Revenue', 'currency', true],
  ]);
  expect(result.explain.map(({ topic }) => topic)).toEqual(['route', 'deduplication', 'merge', 'merge']);
});

test('drilling gives the rows behind a cell, each once', async () => {
  const drill = async (query, at) => {
    const row = (await workspace.semantic.query(query)).data[at];
    return (await workspace.semantic.drill({ query, measure: query.measures[0], row })).data.map(
      Object.values,
    );
  };
  expect(await drill({ measures: ['paid_count'], dimensions: ['placed_on.year'] }, 1)).toEqual([
    [2, 'Ann', 20],
    [4, 'Bo', 80],
  ]);
  expect(await drill({ measures: ['credit'], dimensions: ['status'] }, 0)).toEqual([
    [1, 'Ann', 100],
    [3, 'Cy', 400],
  ]);
  expect(await drill({ measures: ['credit'], segments: ['paid'] }, 0)).toEqual([
    [1, 'Ann', 100],
    [2, 'Bo', 200],
  ]);
  const ids = async (measure) =>
    (await drill({ measures: [measure], ...during('2024-02', 'month') }, 0)).map(([id]) => id);
  expect(await ids('revenue.ytd')).toEqual([2, 3, 4]);
  expect(await ids('revenue.prior')).toEqual([2, 3]);
  await expect(ids('revenue.growth')).rejects.toThrow('several cubes or periods');
});

test('a query builder is told of values, and of what cannot be added', async () => {
  expect(await workspace.semantic.values({ dimension: 'name', search: 'N' })).toEqual({
    values: ['Ann'],
    truncated: false,
  });
  expect(await workspace.semantic.values({ dimension: 'status', limit: 1 })).toEqual({
    values: ['open'],
    truncated: true,
  });
  expect(Object.keys(await workspace.semantic.unavailable({ measures: ['revenue'] }))).toEqual(['island.x']);
  expect(Object.keys(await workspace.semantic.unavailable({ dimensions: ['status'] }))).toEqual([
    'island.count',
    'island.x',
  ]);
  expect(await workspace.semantic.validate({ measures: ['revenu'] })).toMatchObject([
    { code: 'unknown-member' },
  ]);
});

test('the command takes a saved query', async () => {
  workspace.updateFiles({
    'queries/paid.yml': 'title: Paid\nquery: {measures: [revenue], segments: [paid]}',
    'queries/stray.yml': 'query: {measures: [revenue]}\nsegments: [paid]',
    'queries/empty.yml': '',
    'queries/later.yml': 'version: 2\nasks: [revenue]',
  });
  const run = (name) => workspace.command(`query queries/${name}.yml`);
  expect(await run('paid')).toMatchObject({ ok: true, text: expect.stringContaining('110') });
  expect(await run('stray')).toMatchObject({ ok: false, text: expect.stringContaining('stray.yml:2') });
  expect(await run('later')).toMatchObject({ ok: false, text: expect.stringContaining('newer Quern') });
  expect(await run('empty')).toMatchObject({ ok: false, text: expect.stringContaining('empty.yml') });
});

test('the commands print a line for each query, and the members that are not hidden', async () => {
  const { ok, text } = await workspace.command(`query '[{"measures": ["revenue"]}, {"measures": ["nope"]}]'`);
  expect(ok).toBe(false);
  expect(text).toMatch(/630[^]*no measure named nope/);
  const translated = await workspace.command(`query '{"measures": ["revenue"]}' --dialect snowflake`);
  expect(translated.text).toMatch(/^SELECT\s+sum\(orders.amount\)/i);
  const meta = await workspace.command('meta');
  expect(meta.text).toContain('orders.placed_on');
  expect(meta.text).not.toContain('secret');
});
