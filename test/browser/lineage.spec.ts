import { generateProject } from '../bench/project.ts';
import { append, editor, goToView, linkTo, withoutEngine } from '../support/browser-project.ts';
import { button, expectAccessible, goTo, marks } from '../support/browser-workbench.ts';
import { expect, test } from '../support/browser.ts';

const card = (page, id: string) => page.locator(`[data-id="${id}"]`);

test('trace a column through the graph, then review an edit', async ({ page }) => {
  const details = page.getByRole('region', { name: 'Details' });
  await page.goto('./');
  await expect.poll(() => marks(page, 'quern:built')).toBeGreaterThan(0);

  await test.step('the graph shows status and timings, and focuses', async () => {
    await goTo(page, 'Graph');
    await expect(card(page, 'model.fct_orders')).toContainText(/[\d,]+ rows · .*\d m?s/);
    await page.getByRole('searchbox', { name: 'Find a node' }).fill('stg_prod');
    await page.keyboard.press('Enter');
    await expect(details).toContainText('certified metric margin');
    await page.getByRole('switch', { name: 'Focus' }).check();
    await expect(card(page, 'model.stg_customers')).toHaveCount(0);
  });

  await test.step('a column lights its path, by keyboard', async () => {
    await button(page, 'Columns of stg_products').press('Enter');
    await card(page, 'model.stg_products.cost').press('Enter');
    await expect(details).toContainText('raw.products.cost_cents');
    await expect(card(page, 'cube.items.profit')).toBeVisible();
    await expect(card(page, 'cube.items.revenue')).toHaveCount(0);
    await expectAccessible(page);
    await page.goBack();
    await button(page, 'Open file').click();
    await expect(editor(page)).toContainText('cost_cents');
  });

  await test.step('an edit shows in Changes, until that state is pinned', async () => {
    await goToView(page, '#/file/models/staging/stg_orders.sql');
    await expect(editor(page)).toContainText('ordered_on');
    await append(page, "where status <> 'returned'\n");
    await goTo(page, 'Changes');
    await expect(page.getByRole('row', { name: /orders\.count/ })).toContainText(
      /−[\d.]+%\s+all of it in status = returned/,
    );
    const orders = page.getByRole('article', { name: 'stg_orders' });
    await orders.getByRole('button', { name: /rows removed/ }).click();
    await expect(orders.getByRole('gridcell', { name: 'returned' }).first()).toBeVisible();
    await expectAccessible(page);
    await button(page, 'Pin this state').click();
    await expect(page.getByText('No edits since the pin')).toBeVisible();
  });
});

test('500 models fold into groups that open', async ({ page }) => {
  await withoutEngine(page.context());
  await page.goto(`./${await linkTo('Large', generateProject(500))}`);
  await expect(editor(page)).toBeVisible();
  await goTo(page, 'Graph');
  await expect(page.getByText('501 nodes, in groups')).toBeVisible();
  await card(page, 'group:layer9').click();
  await page.getByTitle('model.m451', { exact: true }).click();
  await expect(card(page, 'model.m451')).toBeInViewport();
  await goToView(page, '#/graph/model.m250');
  await expect(page.getByText('The nearest 80 of 134 related nodes')).toBeVisible();
  await expect(page.locator('[data-id]')).toHaveCount(80);
  await expect(card(page, 'model.m250')).toBeInViewport();
});
