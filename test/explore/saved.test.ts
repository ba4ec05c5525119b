import { expect, test } from 'vitest';
import { filesOf, openProject } from '../support/project.ts';

const shop = await filesOf('test/fixtures/shop');
const problems = async (workspace) =>
  (await workspace.compile()).diagnostics.map(({ code, location, remedy }) => [
    code,
    `${location.file}:${location.line}`,
    remedy,
  ]);

test('version 1 of the files reads as it always has', async () => {
  const workspace = openProject({ ...shop, ...(await filesOf('test/fixtures/saved-v1')) });
  expect(await problems(workspace)).toEqual([]);
  expect(workspace.saved.list()).toMatchObject({
    queries: [
      {
        name: 'by_status',
        title: 'Orders by status',
        description: 'All time.',
        chart: 'bar',
        query: { measures: ['orders.count'] },
      },
      { name: 'team/bare_total', title: 'Bare total', chart: undefined },
    ],
    dashboards: [
      {
        name: 'main',
        filters: ['orders.status'],
        tiles: [
          { query: 'by_status', width: 6 },
          { query: 'team/bare_total', width: 12 },
        ],
      },
    ],
  });
  expect(workspace.lesson.read()).toMatchObject({
    title: 'A frozen lesson',
    introduction: 'Welcome.',
    steps: [{ title: 'Read', open: 'cubes/orders.yml' }, { title: 'Do' }],
  });
  await workspace.build();
  expect((await workspace.lesson.check(1)).map(({ passed }) => passed)).toEqual([
    true,
    true,
    true,
    true,
    true,
  ]);
});

test('faults are reported at their lines, and fail no build', async () => {
  const workspace = openProject({
    ...shop,
    'queries/typo.yml': 'query:\n  measures:\n    - orders.count\n    - orders.total_revenu\n',
    'queries/pie.yml': 'query: {measures: [orders.count]}\nchart: lnie\n',
    'queries/future.yml': 'version: 2\nquery: {measures: [orders.count]}\n',
    'dashboards/main.yml': 'filters:\n  - orders.staus\ntiles:\n  - query: typo\n  - query: tpyo\n',
  });
  expect(await problems(workspace)).toEqual([
    ['newer-format', 'queries/future.yml:1', 'Update Quern to read it.'],
    ['invalid-value', 'queries/pie.yml:2', 'Did you mean line?'],
    ['unknown-member', 'queries/typo.yml:4', expect.stringContaining('total_revenue')],
    ['unknown-member', 'dashboards/main.yml:2', expect.stringContaining('status')],
    ['unknown-saved-query', 'dashboards/main.yml:5', 'Did you mean typo?'],
  ]);
  expect(workspace.saved.list().queries.map(({ name, error }) => [name, error?.code])).toEqual([
    ['future', 'newer-format'],
    ['pie', 'invalid-value'],
    ['typo', undefined],
  ]);
  expect((await workspace.build()).ok).toBe(true);
});

test('a new query never takes an existing file, and reads back as it was saved', () => {
  const workspace = openProject({ 'queries/q1_sales_é.yaml': 'query: {}' });
  const fields = {
    title: '../Q1: "sales" #é',
    query: {
      measures: ['a.b'],
      filters: [{ member: 'a.c', operator: 'equals', values: ['007', 'no', '2024-01-01', 'a, b', null, 1] }],
    },
    chart: 'bar',
  };
  const { name, path, text } = workspace.saved.draftQuery(fields);
  expect(path).toBe('queries/q1_sales_é_2.yml');
  workspace.updateFiles({ [path]: text });
  expect(workspace.saved.list().queries.find((saved) => saved.name === name)).toMatchObject(fields);
});

test('rearranging a dashboard keeps its comments, and a broken file is left alone', () => {
  const workspace = openProject({
    'dashboards/main.yml':
      '# Ours\ntitle: Main # short\n\n# In order\ntiles:\n  - {query: a, width: 6}\n  - query: b # the best\n  - {query: c, width: 4} # last\n',
    'dashboards/broken.yml': 'tiles: [',
  });
  const tiles = [
    { query: 'c', width: 4 },
    { query: 'b', width: 6 },
    { query: 'a', width: 12 },
  ];
  expect(workspace.saved.draftDashboard({ tiles }, 'main').text).toBe(
    '# Ours\ntitle: Main # short\n\n# In order\ntiles:\n  - {query: c, width: 4} # last\n  - query: b # the best\n    width: 6\n  - {query: a, width: 12}\n',
  );
  expect(() => workspace.saved.draftDashboard({ tiles }, 'broken')).toThrow(
    'dashboards/broken.yml cannot be read',
  );
});

test('a starter cube answers, whatever the columns are called', async () => {
  const workspace = openProject({
    'models/sales.sql': `select * from (values (1, 2.5, 'a', date '2024-01-05', 4), (2, 1.0, 'a', date '2024-01-09', 6)) t(sale_id, "Net €", "group", day, count)`,
  });
  const { path, text } = await workspace.saved.draftCube('model.sales');
  workspace.updateFiles({ [path]: text });
  const { data } = await workspace.semantic.query({
    measures: ['sales.count', 'sales.total_net', 'sales.total_count'],
    dimensions: ['sales.group', 'sales.day.month'],
  });
  expect(data).toEqual([
    {
      'sales.group': 'a',
      'sales.day.month': '2024-01-01',
      'sales.count': 2,
      'sales.total_net': 3.5,
      'sales.total_count': 10,
    },
  ]);
});
