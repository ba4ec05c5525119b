import { beforeAll, describe, expect, test } from 'vitest';
import { filesOf, openProject, rowsOf, statuses } from '../support/project.ts';

let shop;
beforeAll(async () => {
  shop = await filesOf('test/fixtures/shop');
});

const ran = (result) =>
  result.results.filter((each) => !each.cached && each.status !== 'skipped').map(({ name }) => name);

describe('the shop', () => {
  test('builds, with one warning', async () => {
    const workspace = openProject(shop);
    const result = await workspace.build();
    const tests = result.results.filter(({ kind }) => kind === 'test');
    expect(result.ok).toBe(true);
    expect(tests).toHaveLength(10);
    expect(tests.filter(({ status }) => status !== 'pass').map(({ name, status }) => [name, status])).toEqual(
      [['not_null_fct_orders_customer_id', 'warn']],
    );
    expect(
      await rowsOf(workspace, 'select count(*) n, sum(net_amount) net, sum(units) units from fct_orders'),
    ).toEqual([{ n: 80, net: 6326.26, units: 234 }]);
  });

  test('a failed test skips what is downstream, and the rows stay readable', async () => {
    const orders = await shop['data/orders.csv'].text();
    const workspace = openProject({ ...shop, 'data/orders.csv': `${orders}${orders.split('\n')[1]}\n` });
    const result = await workspace.build();
    expect(result.ok).toBe(false);
    expect(statuses(result)).toMatchObject({
      source_unique_raw_orders_id: 'fail',
      fct_orders: 'skipped',
      dim_customers: 'success',
    });
    expect(await rowsOf(workspace, 'select count(*) n from fct_orders')).toEqual([{ n: 81 }]);
  });

  test('a live build runs only what an edit made stale', async () => {
    const workspace = openProject(shop);
    await workspace.build();
    expect(ran(await workspace.build({ live: true }))).toEqual([]);
    const path = 'models/marts/dim_customers.sql';
    workspace.updateFiles({ [path]: `${shop[path]} where id > 0` });
    const stale = (await workspace.compile()).nodes.filter((node) => node.stale && node.kind === 'model');
    expect(stale.map(({ name }) => name)).toEqual(['dim_customers']);
    expect(ran(await workspace.build({ live: true })).sort()).toEqual([
      'dim_customers',
      'not_null_dim_customers_customer_id',
      'relationships_fct_orders_customer_id__customer_id__ref_dim_customers_',
      'unique_dim_customers_customer_id',
    ]);
  });

  test('editing an ephemeral model, a macro or a var reaches its readers', async () => {
    const workspace = openProject(shop);
    const totals = async () =>
      (
        await rowsOf(
          workspace,
          'select sum(units) u, sum(net_amount) n, sum(is_large::int) l from fct_orders',
        )
      )[0];
    expect(await totals()).toEqual({ u: 234, n: 6326.26, l: 20 });
    const edit = (path, from, to) => workspace.updateFiles({ [path]: shop[path].replace(from, to) });
    edit('models/staging/int_order_units.sql', 'sum(quantity)', '2 * sum(quantity)');
    expect(await totals()).toEqual({ u: 468, n: 6326.26, l: 20 });
    edit('macros/net.sql', '{{ less }}', 'null');
    edit('olytix-core_project.yml', '150', '0');
    expect(await totals()).toEqual({ u: 468, n: 6441.76, l: 80 });
  });
});

test('live builds leave every node as a build from nothing would, and the page gets only what changed', async () => {
  const tests = (column) => `models:
  - {name: a, columns: [{name: ${column}, tests: [not_null]}]}
  - {name: b, columns: [{name: n, tests: [{relationships: {to: ref('a'), field: n}}]}]}`;
  const files = {
    'models/a.sql': 'select 1 as n, null::int as gap',
    'models/b.sql': 'select 1 as n',
    'models/below_a.sql': "from {{ ref('a') }}",
    'models/below_both.sql': "from {{ ref('below_a') }} join {{ ref('b') }} using (n)",
    'models/apart.sql': 'select 1 as n',
    'models/schema.yml': tests('n'),
  };
  const edits = [
    { 'models/schema.yml': tests('gap') },
    { 'models/below_a.sql': "select n from {{ ref('a') }}" },
    { 'models/schema.yml': tests('n') },
    { 'models/b.sql': 'select 2 as n' },
    { 'models/a.sql': 'select nope' },
    { 'models/a.sql': 'select 2 as n' },
  ];
  const shown = (nodes) => nodes.map(({ id, result }) => `${id} ${result.status}`);
  const workspace = openProject(files);
  await workspace.build({ live: true });
  let { token, nodes } = await workspace.compileSince();
  const seen = [];
  for (const edit of edits) {
    workspace.updateFiles(edit);
    expect(statuses(await workspace.build({ live: true })).apart).toBeUndefined();
    const update = await workspace.compileSince(token);
    const isKnown = typeof update.nodes[nodes.findIndex(({ name }) => name === 'apart')] === 'number';
    if (!edit['models/schema.yml']) expect(isKnown).toBe(true);
    nodes = update.nodes.map((node) => nodes[node] ?? node);
    token = update.token;
    seen.push(shown(nodes));
  }
  for (const [index, edit] of edits.entries()) {
    const afresh = openProject(Object.assign(files, edit));
    await afresh.build();
    expect(seen[index]).toEqual(shown((await afresh.compile()).nodes));
  }
});
