import { append, build, editor, goToView, linkTo } from '../support/browser-project.ts';
import { button, choose, expectAccessibleAtRest, goTo, kpis, member } from '../support/browser-workbench.ts';
import { expect, test } from '../support/browser.ts';

const MARKUP = '<img src=x onerror=alert(1)>';

test('from no cube to a chart, through each empty, stale and failed state', async ({ page }) => {
  await page.goto(
    await linkTo('States', {
      'models/sales.sql': `select * from (values ('${MARKUP}', 5), ('Oslo', 2), (null, 1)) t(city, amount)`,
      'models/weather.sql': `select 'rain' as sky`,
      'cubes/more.yml': '',
      'README.md': `${MARKUP}\n\n<b>bold</b> [run](javascript:alert(1)) ![pixel](missing.png) [the model](models/sales.sql) a &amp; b`,
    }),
  );
  await expect(editor(page)).toBeVisible();

  await test.step('Markdown stays text', async () => {
    await goTo(page, 'Catalog');
    const article = page.getByRole('article');
    await expect(article).toContainText(`${MARKUP} <b>bold</b> run [pixel] the model a & b`, {
      useInnerText: true,
    });
    await expect(article.locator('img, b, a')).toHaveCount(0);
    await expect(button(page, 'the model')).toBeVisible();
  });

  await test.step('a first cube, and data that stays text', async () => {
    await goTo(page, 'Explore');
    await choose(page, 'Start a cube from…', 'sales');
    await button(page, 'Total amount by city').click();
    await expect(page.locator('[data-chart=bar] svg')).toContainText(MARKUP);
    await expect(page.locator('[data-chart=bar] svg')).toContainText('(none)');
    await page.getByRole('application').press('Home');
    await expect(page.getByRole('tooltip')).toContainText(MARKUP);
    await expect(page.locator('main img[src=x]')).toHaveCount(0);
    await button(page, 'Remove City').click();
    await expect(kpis(page)).toHaveText(['8']);
    await button(page, 'Save').click();
    await page.getByRole('textbox', { name: 'Title' }).press('Enter');
    await expect(page.getByText('Saved as queries/total_amount.yml.')).toBeVisible();
  });

  await test.step('a member that cannot be joined is grey, and says why', async () => {
    await goToView(page, '#/file/cubes/more.yml');
    await expect(editor(page)).not.toContainText('select');
    await append(page, 'cubes: [{name: weather, model: weather, dimensions: [{name: sky}]}]');
    await goTo(page, 'Explore');
    await expect(member(page, 'weather.sky')).toBeDisabled();
    await member(page, 'weather.sky').press('Enter');
    await expect(page.locator('[data-member="weather.sky"] p')).toContainText('join', { useInnerText: true });
    await expectAccessibleAtRest(page);
  });

  await test.step('a new dashboard, with a filter that cannot reach its tile', async () => {
    await goTo(page, 'Dashboards');
    await button(page, 'New dashboard').click();
    await page.getByRole('textbox', { name: 'Title' }).fill('Mine');
    await page.keyboard.press('Enter');
    await expect(page.getByText('No tiles yet')).toBeVisible();
    await choose(page, 'Add a tile', 'Total amount');
    await choose(page, 'Choose filters', 'Sky');
    await button(page, 'Sky All').click();
    await page.getByRole('checkbox', { name: 'rain' }).check();
    await page.keyboard.press('Escape');
    await expect(page.getByText('Not filtered by Sky')).toBeVisible();
    await expect(kpis(page)).toHaveText(['8']);
  });

  await test.step('the chart beside the editor follows an edit, waits when live mode is off, and shows an error', async () => {
    const live = page.getByRole('region', { name: 'Live chart' });
    await goToView(page, '#/file/models/sales.sql');
    await expect(editor(page)).toContainText('Oslo');
    await append(page, ' where amount > 1');
    await expect(kpis(page)).toHaveText(['7']);

    await page.getByRole('switch', { name: 'Live' }).uncheck();
    await append(page, ' and amount > 2');
    await expect(live).toContainText('Out of date');
    await expect(kpis(page)).toHaveText(['7']);
    await build(page);
    await expect(kpis(page)).toHaveText(['5']);

    await page.getByRole('switch', { name: 'Live' }).check();
    await append(page, ' and no_such_column');
    await expect(live).toContainText('Waiting for sales.sql to build');
    await goTo(page, 'Explore');
    await expect(page.getByRole('alert')).toContainText('models/sales.sql:1');
  });

  await test.step('a link to nothing says so', async () => {
    await goToView(page, '#/explore/{"query":{"meas');
    await expect(page.getByText('There is no such saved query')).toBeVisible();
  });
});
