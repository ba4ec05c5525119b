import type { Page } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { shopData } from '../examples/data/shop.ts';
import { cells, chooseInMenu, downloaded, editor, goToView } from '../support/browser-project.ts';
import {
  button,
  choose,
  expectAccessibleAtRest,
  expectNoSideScroll,
  goTo,
  kpis,
  member,
} from '../support/browser-workbench.ts';
import { expect, test } from '../support/browser.ts';

/** The shop's sales, worked out from its CSV files with none of the product's code. */
const sales = (() => {
  const data = shopData();
  const table = (name: string) => {
    const text = data[`data/${name}.csv`];
    const [head, ...rows] = text
      .trim()
      .split('\n')
      .map((line) => line.split(','));
    return rows.map((row) => Object.fromEntries(head.map((key, at) => [key, row[at]])));
  };
  const [orders, products, customers, stores] = ['orders', 'products', 'customers', 'stores'].map(table);
  return table('order_items').map(({ order_id, product_id, quantity }) => {
    const [order, product] = [orders[order_id - 1], products[product_id - 1]];
    const cents =
      quantity * product.price_cents * (customers[order.customer_id - 1].plan === 'Club' ? 0.9 : 1);
    return { ...order, category: product.category, region: stores[order.store_id - 1].region, cents };
  });
})();

const revenue = (keep: (sale) => boolean = () => true) =>
  (sales.filter(keep).reduce((sum, { cents }) => sum + cents, 0) / 100).toLocaleString('en', {
    style: 'currency',
    currency: 'USD',
  });

async function download(page: Page, item: string) {
  const [file] = await Promise.all([page.waitForEvent('download'), choose(page, 'Download', item)]);
  return readFileSync(await file.path());
}

test('the shop: explore, drill, save, filter a dashboard and read the catalog', async ({ page }) => {
  const chart = page.getByRole('application');
  const menuItem = (name: string) => page.getByRole('menuitem', { name });
  const tab = (name: string) => page.getByRole('tab', { name, exact: true }).click();

  await test.step('a first visit shows a chart with no click', async () => {
    await page.goto('./');
    await expect(page.getByRole('region', { name: 'Live chart' }).locator('figure svg')).toBeVisible();
    await button(page, 'Open in Explore').click();
    await expect(page.getByRole('list', { name: 'Legend' })).toHaveText('Beans Cold brew Equipment Gifts', {
      useInnerText: true,
    });
    await expectAccessibleAtRest(page);
  });

  await test.step('a query is built, read and drilled into by keyboard', async () => {
    await button(page, 'New').click();
    await expect(page.getByText('Ask a question')).toBeVisible();
    const search = page.getByRole('searchbox', { name: 'Search members' });
    await search.fill('revenue');
    await search.press('Enter');
    await expect(kpis(page)).toHaveText([revenue()]);
    await search.fill('categ');
    await search.press('ArrowDown');
    await page.keyboard.press('Space');
    await search.clear();

    await chart.press('ArrowDown');
    await expect(page.getByRole('tooltip')).toContainText(revenue(({ category }) => category === 'Beans'));
    await page.keyboard.press('Enter');
    await menuItem('Show the rows').press('Enter');
    const beans = sales.filter(({ category }) => category === 'Beans');
    await expect(page.getByRole('dialog')).toContainText(`${beans.length.toLocaleString('en')} rows`);
    await page.keyboard.press('Escape');
    await expect(chart).toBeFocused();

    await page.keyboard.press('Enter');
    await menuItem('Break down by').press('Enter');
    await menuItem('Region').press('Enter');
    await expect(cells(page).first()).toHaveText('West');
    await expect(cells(page).nth(1)).toHaveText(
      revenue(({ category, region }) => category === 'Beans' && region === 'West'),
    );
    await page.goBack();
    await expect(cells(page).first()).toHaveText('Beans');
  });

  await test.step('filters, segments, grains, ranges and comparison', async () => {
    await button(page, 'Remove Category').click();
    await expect(button(page, 'Add a dimension')).toBeFocused();
    await choose(page, 'Add a filter', 'Region');
    await page.getByRole('checkbox', { name: 'East' }).check();
    await expectAccessibleAtRest(page);
    await page.getByRole('searchbox', { name: 'Search values' }).fill('cen');
    await page.keyboard.press('Enter');
    await expect(button(page, 'Region is East, Central')).toBeVisible();
    await page.keyboard.press('Escape');
    await member(page, 'orders.completed').click();
    const kept = (sale) => sale.region !== 'West' && sale.status === 'completed';
    await expect(kpis(page)).toHaveText([revenue(kept)]);

    await page.locator('[data-member="orders.amount"]').hover();
    await button(page, 'Filter by Order total').click();
    await page.getByRole('textbox', { name: 'Value' }).fill('100000');
    await page.keyboard.press('Enter');
    await expect(kpis(page)).toHaveText(['–']);
    await button(page, 'and').click();
    await expect(button(page, 'or')).toBeFocused();
    await expect(kpis(page)).toHaveText([revenue(kept)]);
    await button(page, 'Remove filter: Order total is at least 100000').click();

    await member(page, 'orders.order_date').click();
    await expect(page.locator('[data-chart=line]')).toBeVisible();
    await choose(page, 'Order date by month', 'Quarter');
    await button(page, 'All time').click();
    await button(page, '2025').click();
    await choose(page, 'Compare', 'A year earlier');
    const firstQuarter = (year: number) =>
      revenue((sale) => kept(sale) && sale.ordered_on >= `${year}` && sale.ordered_on < `${year}-04`);
    await expect(cells(page).nth(2)).toHaveText(firstQuarter(2024));
    await expect(cells(page).nth(1)).toHaveText(firstQuarter(2025));

    await expect(page.locator('[data-chart=bar]')).toBeVisible();
    await chart.click({ position: { x: 60, y: 100 } });
    await menuItem('Zoom in on Q1 2025').click();
    await expect(cells(page).first()).toHaveText('Jan 2025');
  });

  await test.step('JSON, SQL, explanation and downloads', async () => {
    await tab('JSON');
    const json = page.getByRole('textbox', { name: 'Query as JSON' });
    await json.fill('{"metrics": [');
    await expect(page.getByRole('alert')).toContainText('This is not a query yet');
    await json.fill('{"metrics": ["orders.cuont"]}');
    await expect(page.getByRole('alert')).toContainText('Did you mean');
    await json.fill('{"metrics": ["orders.count"], "dimensions": ["channel", "order_date.month"]}');
    await expect(member(page, 'orders.channel')).toHaveAttribute('aria-pressed', 'true');
    await expect(page.getByText('From the rollup orders.monthly')).toBeVisible();
    await tab('SQL');
    await expect(page.getByRole('tabpanel')).toContainText('GROUP BY');
    await expect(page.getByRole('combobox', { name: 'Dialect' })).toHaveValue('duckdb');
    await page.getByRole('combobox', { name: 'Dialect' }).selectOption('bigquery');
    await expect(page.getByRole('tabpanel')).toContainText('datetime_trunc');
    await tab('Explanation');
    await expect(page.getByRole('tabpanel')).toContainText('monthly');
    await tab('Result');

    await button(page, 'Area').click();
    await expect(page.locator('[data-chart=area] svg')).toBeVisible();
    const svg = (await download(page, 'Chart as SVG')).toString();
    for (const words of ['Orders by channel and month', 'Online']) expect(svg).toContain(`>${words}<`);
    expect(svg).not.toContain('var(');
    expect((await download(page, 'Chart as PNG')).subarray(1, 4).toString()).toBe('PNG');
    expect((await download(page, 'Plain CSV')).toString().trim().split('\n')).toHaveLength(1 + 2 * 24);
  });

  await test.step('the project exports to dbt, with a list of what stays behind', async () => {
    await chooseInMenu(page, 'Export to dbt or Cube');
    const dialog = page.getByRole('dialog', { name: /^Export/ });
    await expect(dialog.getByRole('listitem').filter({ hasText: 'dashboards/' })).toBeVisible();
    const { files } = await downloaded(page, () => button(page, 'Download as a zip').click());
    expect(Object.keys(files)).toEqual(expect.arrayContaining(['dbt_project.yml', 'data/raw/orders.csv']));
    await page.keyboard.press('Escape');
  });

  await test.step('a saved query joins the dashboard, whose filters reach every tile', async () => {
    await button(page, 'Save').click();
    await page.getByRole('textbox', { name: 'Title' }).fill('Monthly orders');
    await page.getByLabel('Add to a dashboard').selectOption('Millstone Coffee');
    await page.getByRole('textbox', { name: 'Title' }).press('Enter');
    await button(page, 'Open the dashboard').click();
    await expect(
      page.getByRole('region', { name: 'Monthly orders' }).locator('[data-chart=area]'),
    ).toBeVisible();
    await expect(page.locator('[data-chart=map] svg')).toContainText('Portland');
    await expect(page.locator('[data-chart=scatter] svg')).toContainText('House blend');

    await button(page, 'Category All').click();
    await page.getByRole('checkbox', { name: 'Gifts' }).check();
    await page.keyboard.press('Escape');
    const gifts = sales.filter(({ category }) => category === 'Gifts');
    await expect(kpis(page).first()).toHaveText(revenue(({ category }) => category === 'Gifts'));
    // Buyers do not add up, so this total shows that it was counted afresh.
    await expect(page.locator('[data-chart=pivot] tfoot td').last()).toHaveText(
      `${new Set(gifts.map((sale) => sale.customer_id)).size}`,
    );
    await page.emulateMedia({ colorScheme: 'dark' });
    await expectAccessibleAtRest(page);

    await choose(page, 'Arrange Monthly orders', 'The whole row');
    await button(page, 'Edit the file').click();
    await expect(editor(page)).toContainText('{query: monthly_orders, width: 12}');
    await expect(editor(page)).toContainText('# A tile names a file');
  });

  await test.step('the catalog finds a column, and leads to tests and to Explore', async () => {
    await goTo(page, 'Catalog');
    await page.getByRole('searchbox', { name: 'Search the catalog' }).fill('order_count');
    await button(page, 'dim_customers order_count').click();
    const row = page.getByRole('row', { name: /^plan / });
    await expect(row).toContainText('varchar');
    await expect(row).toContainText('Club members get a discount');
    await expect(row.getByRole('button', { name: 'Passed accepted_values' })).toBeVisible();
    await expectAccessibleAtRest(page);
    await goToView(page, '#/catalog/cube.items');
    await button(page, 'Revenue').click();
    await expect(kpis(page)).toHaveText([revenue()]);
  });

  await test.step('on a phone', async () => {
    await page.setViewportSize({ width: 390, height: 800 });
    await button(page, 'Members').click();
    await member(page, 'stores.region').click();
    await button(page, 'Done').click();
    await expect(page.locator('[data-chart=bar] svg')).toContainText(
      revenue(({ region }) => region === 'East'),
    );
    await expectNoSideScroll(page);
    await goToView(page, '#/dashboards/overview');
    await expect(kpis(page).first()).toHaveText(revenue());
    await expectNoSideScroll(page);
  });
});
