import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { applySelection } from '../../src/ui/dashboard/selection.ts';
import { toDraft, toQuery, withMeasures, without } from '../../src/ui/explore/draft.ts';
import { narrowedTo, regrouped, toggled } from '../../src/ui/explore/edits.ts';
import { switchedBefore, toFilters, toTerms } from '../../src/ui/explore/filter-terms.ts';
import { describeFilter } from '../../src/ui/explore/filters.ts';
import { Members } from '../../src/ui/explore/members.ts';
import { titleFor } from '../../src/ui/explore/suggestions.ts';
import { filesOf, openProject } from '../support/project.ts';

let semantic;
let members: Members;

beforeAll(async () => {
  ({ semantic } = openProject(await filesOf('test/fixtures/shop')));
  members = new Members(await semantic.meta());
});

test.each([
  { measures: ['orders.total_revenue'], dimensions: ['orders.coupon', 'orders.is_large'] },
  { measures: ['orders.total_revenue'], dimensions: ['products.category', 'orders.order_date.quarter'] },
  { measures: ['orders.count'], dimensions: ['orders.stores.regions.name'] },
  {
    measures: ['orders.count'],
    dimensions: ['orders.created_at.hour'],
    timezone: 'America/New_York',
    limit: 5,
    offset: 2,
  },
  { measures: ['orders.count'], dimensions: ['orders.order_date.year'], fiscalYearStart: 4 },
  {
    measures: ['orders.count'],
    timeDimensions: [
      { dimension: 'orders.order_date', granularity: 'month', dateRange: ['2024-01-10', '2024-03-12'] },
    ],
  },
])('drilling into any row of %j gives that row’s number back', async (query) => {
  const { columns, data } = await semantic.query(query);
  const [measure] = query.measures;
  expect(data.length).toBeGreaterThan(1);
  for (const row of data) {
    const alone = regrouped(narrowedTo(toDraft(query), columns, row), columns, []);
    expect((await semantic.query(toQuery(alone))).data).toEqual([{ [measure]: row[measure] }]);
  }
});

test('a draft of an Olytix query asks the same question', async () => {
  const query = {
    metrics: ['orders.count'],
    dimensions: ['orders.order_date.month'],
    filters: [{ dimension: 'orders.status', operator: 'inList', value: ['completed', 'pending'] }],
    order_by: [{ field: 'orders.count', direction: 'desc' }, { field: 'orders.order_date.month' }],
  };
  expect((await semantic.query(toQuery(toDraft(query)))).data).toEqual((await semantic.query(query)).data);
});

test('toggling keeps a comparison going, and leaves no order or setting behind', () => {
  const pick = (draft, name) => toggled(draft, members.find(name));
  let draft = ['orders.count', 'orders.order_date'].reduce(pick, toDraft({}));
  draft = withMeasures(
    { ...draft, compareTo: '1 year', order: [['orders.count', 'desc']] },
    draft.measures,
    true,
  );
  draft = ['orders.total_revenue', 'orders.count'].reduce(pick, draft);
  expect(toQuery(draft)).toEqual({
    measures: ['orders.total_revenue', 'orders.total_revenue.prior', 'orders.total_revenue.growth'],
    timeDimensions: [{ dimension: 'orders.order_date', granularity: 'month' }],
    compareTo: '1 year',
  });
  expect(titleFor(draft, members)).toBe('Total revenue by month');
  expect(toQuery(without(draft, 'orders.order_date'))).toEqual({ measures: ['orders.total_revenue'] });
});

test('a dashboard’s date range narrows a tile’s own range, and does not replace it', async () => {
  const over = (dateRange) => ({
    measures: ['orders.count'],
    timeDimensions: [{ dimension: 'orders.order_date', dateRange }],
  });
  const selection = { 'orders.order_date': ['2024-02-01', '2024-12-31'], 'regions.name': ['North'] };
  const tile = over(['2024-01-01', '2024-02-29']);
  const { query, skipped } = applySelection(tile, selection, members, await semantic.unavailable(tile));
  expect(skipped).toEqual(['regions.name']);
  expect((await semantic.query(query)).data).toEqual(
    (await semantic.query(over(['2024-02-01', '2024-02-29']))).data,
  );
});

test('the builder can show whatever JSON is typed', () => {
  const keys = [
    'measures',
    'metrics',
    'dimensions',
    'timeDimensions',
    'filters',
    'segments',
    'order',
    'order_by',
  ];
  const json = fc.constantFrom(null, 1, '', 'orders.count', 'constructor', true, [], [null], [[1]], {});
  const part = fc.oneof(
    json,
    fc.array(
      fc.dictionary(
        fc.constantFrom('and', 'or', 'member', 'operator', 'values', 'dimension', 'granularity'),
        json,
      ),
    ),
  );
  fc.assert(
    fc.property(fc.dictionary(fc.constantFrom(...keys), part), (query) => {
      const draft = toDraft(JSON.parse(JSON.stringify(query)));
      expect(titleFor(toDraft(toQuery(draft)), members)).toBeTypeOf('string');
      for (const filter of draft.filters) expect(describeFilter(filter, members)).toBeTypeOf('string');
    }),
    { seed: 2, numRuns: 300 },
  );
});

test('the word between two filters switches between "and" and "or"', async () => {
  const is = (value: number) => ({ member: 'orders.order_id', operator: 'equals', values: [value] }) as const;
  const over = { dimension: 'orders.order_id', operator: 'gt', value: 1 } as const;
  const idsUnder = async (terms) => {
    const { data } = await semantic.query({ dimensions: ['orders.order_id'], filters: toFilters(terms) });
    return data.map((row) => row['orders.order_id']);
  };
  const terms = toTerms([{ and: [{ or: [is(1), { or: [is(2), { and: [is(3), over] }] }] }, over] }]);
  expect(terms).toHaveLength(4);
  expect(await idsUnder(terms)).toEqual([2, 3]);
  expect(await idsUnder(terms.toSpliced(1, 1))).toEqual([3]);
  // 1 and (2 or 3 or over 1)
  expect(await idsUnder(switchedBefore(switchedBefore(terms, 3), 1))).toEqual([]);
  expect((await idsUnder(switchedBefore(terms, 3))).slice(0, 4)).toEqual([1, 2, 3, 4]);
  expect(toFilters(switchedBefore(switchedBefore(terms, 2), 2))).toEqual(toFilters(terms));
});
