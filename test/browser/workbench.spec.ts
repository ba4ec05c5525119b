import type { Page } from '@playwright/test';
import {
  append,
  build,
  cells,
  editor,
  LEDGER,
  linkTo,
  runSql,
  workerOf,
} from '../support/browser-project.ts';
import {
  button,
  expectAccessible,
  goTo,
  openFile,
  replaceText,
  treeItem,
  viaPalette,
} from '../support/browser-workbench.ts';
import { expect, test } from '../support/browser.ts';

const TOTAL = `with doubled as (
  select amount * 2 as amount from {{ ref('orders') }}
)
select sum(amount) as total from doubled`;
const FILES = {
  'models/total.sql': TOTAL,
  'models/orders.sql': `{{ config(materialized='table') }}\nselect * from (values (1, 10), (2, 20)) as t(id, amount)`,
  'models/ledger.sql': LEDGER,
  'models/schema.yml': 'models:\n  - name: orders\n    description: One row an <b>order</b>.\n',
  'models/old/.gitkeep': '',
  'models/new/.gitkeep': '',
};
const ENDLESS = 'select sum(hash(a.range + b.range)) from range(1000000) a, range(1000000) b';

const results = (page: Page) => page.getByRole('region', { name: 'Results' });
const option = (page: Page, name: RegExp) =>
  page.getByRole('listbox').getByRole('option', { name, selected: true });

test('editing: previews, completion, problems, hover, definitions, undo and live mode', async ({ page }) => {
  const { keyboard } = page;
  await page.goto(`./${await linkTo('Editing', FILES)}`);
  await expect(cells(page)).toHaveText(['60']);

  await test.step('a CTE, a selection and the compiled SQL', async () => {
    await editor(page).getByText('select amount').click();
    await keyboard.press('ControlOrMeta+Enter');
    await expect(cells(page)).toHaveText(['20', '40']);
    await append(page, '\n-- select max(amount) from doubled');
    for (let left = 'select max(amount) from doubled'.length; left > 0; left--)
      await keyboard.press('Shift+ArrowLeft');
    await keyboard.press('ControlOrMeta+Enter');
    await expect(cells(page)).toHaveText(['40']);
    await page.getByLabel('Part to preview').selectOption('Whole model');
    await expect(cells(page)).toHaveText(['60']);
    await button(page, 'Compiled').click();
    await expect(page.getByRole('textbox', { name: 'Compiled SQL' })).toContainText(
      'from analytics.main.orders',
    );
    await button(page, 'Compiled').click();
  });

  await test.step('hover describes, as text, and F12 and Back go there and return', async () => {
    await editor(page).getByText("'orders'").click();
    await keyboard.press('ControlOrMeta+i');
    await expect(page.getByRole('tooltip')).toContainText(/One row an <b>order<\/b>\..*amount\s*integer/);
    await keyboard.press('F12');
    await expect(editor(page)).toHaveAccessibleName('Editor: models/orders.sql');
    await append(page, ' where id > 1');
    await page.goBack();
    await expect(cells(page)).toHaveText(['40']);
    await page.goForward();
    await editor(page).press('ControlOrMeta+z');
    await expect(cells(page)).toHaveText(['1', '10', '2', '20']);
  });

  await test.step('completion, a problem in place and its quick fix', async () => {
    await openFile(page, 'models/total.sql');
    await replaceText(page, 'select max(id) from ');
    await keyboard.type('ord');
    await expect(option(page, /^orders/)).toBeVisible();
    await option(page, /^orders/).click();
    await expect(editor(page)).toHaveText("select max(id) from {{ ref('orders') }}");
    await expect(cells(page)).toHaveText(['2']);
    await keyboard.insertText(' where amont < 15');
    await expect(page.locator('.cm-lintRange-error')).toHaveText('amont');
    await expect(results(page)).toContainText('Did you mean amount?');
    await expect(treeItem(page, 'total.sql').getByRole('img', { name: 'Error' })).toBeVisible();
    await expectAccessible(page);
    await keyboard.press('ControlOrMeta+.');
    await expect(cells(page)).toHaveText(['1']);
  });

  await test.step('a newer edit cancels the older work', async () => {
    await replaceText(page, `{{ config(materialized='table') }} ${ENDLESS}`);
    await expect(treeItem(page, 'total.sql').getByRole('img', { name: 'Running' })).toBeVisible();
    await replaceText(page, 'select 7');
    await expect(cells(page)).toHaveText(['7']);
  });

  await test.step('with live mode off, rows are marked stale until Build', async () => {
    await page.getByRole('switch', { name: 'Live' }).uncheck();
    await replaceText(page, 'select 8');
    await expect(results(page).getByText('Out of date')).toBeVisible();
    await expect(cells(page)).toHaveText(['7']);
    await build(page);
    await expect(cells(page)).toHaveText(['8']);
    await page.getByRole('switch', { name: 'Live' }).check();
  });

  await test.step('typing never advances an incremental model', async () => {
    await openFile(page, 'models/ledger.sql');
    await build(page);
    await expect(cells(page)).toHaveText(['1', '2']);
    await append(page, '-- an edit');
    await expect(treeItem(page, 'ledger.sql').getByRole('img', { name: 'Out of date' })).toBeVisible();
    await expect(cells(page)).toHaveText(['1', '2']);
  });

  await test.step('a rename updates refs, and a move and a delete can be undone', async () => {
    await openFile(page, 'models/total.sql');
    await replaceText(page, TOTAL);
    await treeItem(page, 'new').click();
    await keyboard.press('F2');
    await keyboard.insertText('old');
    await keyboard.press('Enter');
    await expect(page.getByRole('dialog')).toContainText('models/old already exists.');
    await button(page, 'Cancel').click();
    await treeItem(page, 'orders.sql').click();
    await keyboard.press('F2');
    await keyboard.insertText('total');
    await keyboard.press('Enter');
    await expect(page.getByRole('dialog')).toContainText('models/total.sql already exists.');
    await page.getByRole('textbox', { name: 'Path' }).fill('models/sales.sql');
    await keyboard.press('Enter');
    await treeItem(page, 'sales.sql').dragTo(treeItem(page, 'old'));
    await expect(editor(page)).toHaveAccessibleName('Editor: models/old/sales.sql');

    await treeItem(page, 'total.sql').click();
    await expect(editor(page)).toContainText("ref('sales')");
    await expect(cells(page)).toHaveText(['60']);
    await treeItem(page, 'old').click();
    await keyboard.press('Delete');
    await expect(results(page)).toContainText(/sales/);
    for (let step = 0; step < 3; step++) await keyboard.press('ControlOrMeta+z');
    await expect(editor(page)).toContainText("ref('orders')");
    await expect(treeItem(page, 'orders.sql')).toHaveAttribute('aria-level', '2');
    await expect(page.getByRole('button', { name: 'No problems' })).toBeVisible();
  });

  await test.step('search opens the match, and YAML keys complete', async () => {
    await keyboard.press('ControlOrMeta+Shift+f');
    await page.getByRole('searchbox', { name: 'Search the project' }).fill('one row');
    await keyboard.press('Enter');
    await expect(page.getByRole('textbox', { name: 'Editor: models/schema.yml' })).toBeFocused();
    await append(page, '    ');
    await keyboard.type('col');
    await expect(option(page, /^columns/)).toBeVisible();
  });
});

test('the console, a million rows, commands, Stop, dark mode and a phone', async ({ page }) => {
  const { keyboard } = page;
  await page.emulateMedia({ colorScheme: 'dark' });
  // The download fails until the first click, however often the page tries by itself.
  await page.addInitScript(() =>
    addEventListener('click', () => Object.assign(window, { clicked: true }), true),
  );
  await page.context().route('**/engine-*.bin', async (route) => {
    await ((await page.evaluate(() => 'clicked' in window)) ? route.continue() : route.abort());
  });
  await page.goto(`./${await linkTo('Reading', FILES)}`);
  await expect(results(page)).toContainText('The SQL engine could not be downloaded.');

  await results(page).getByRole('button', { name: 'Try again' }).click();
  await expect(cells(page)).toHaveText(['60']);
  const grid = page.getByRole('grid');

  await test.step('the grid scrolls and sorts a million rows by keyboard', async () => {
    await runSql(page, `select range as n, [null, '', 'NULL'][range % 3 + 1] as note from range(1000000)`);
    await expect(results(page)).toContainText('1,000,000 rows');
    const looks = await cells(page).evaluateAll((all) =>
      [1, 3, 5].map((at) => `${all[at]!.textContent} ${getComputedStyle(all[at]!.firstElementChild!).font}`),
    );
    expect(new Set(looks).size).toBe(3);
    await grid.press('ControlOrMeta+End');
    await expect(grid.getByRole('gridcell', { name: '999999' })).toBeInViewport();
    expect(await grid.getByRole('row').count()).toBeLessThan(50);
    await keyboard.press('Alt+ArrowDown');
    await page.getByRole('menuitem', { name: 'Sort descending' }).press('Enter');
    await expect(grid).toBeFocused();
    await expect(grid.getByRole('row').last().getByRole('gridcell').first()).toHaveText('0');
    await expectAccessible(page);
    await page.getByRole('tab', { name: 'Profile' }).click();
    await expect(page.getByRole('listitem', { name: 'note' })).toContainText('333,334 NULL (33%)');
    await page.getByRole('tab', { name: 'Rows' }).click();
  });

  await test.step('Stop ends a query, and the history brings one back', async () => {
    await runSql(page, 'select count(*) from orders');
    await expect(cells(page)).toHaveText(['2']);
    await runSql(page, ENDLESS);
    await button(page, 'Stop').click();
    await expect(results(page)).toContainText('Stopped.');
    await page.getByRole('region', { name: 'History' }).getByRole('button', { name: 'count(*)' }).click();
    await keyboard.press('ControlOrMeta+Enter');
    await expect(results(page)).not.toContainText('Stopped.');
    await expect(cells(page)).toHaveText(['2']);
  });

  await test.step('the command bar takes quern commands', async () => {
    await viaPalette(page, 'quern run --select +total');
    const steps = page.getByRole('list', { name: 'Steps' }).getByRole('listitem');
    await expect(steps).toHaveText([/orders\s*2 rows/, /total/]);
    await expectAccessible(page);
    await viaPalette(page, 'quern biuld');
    await expect(page.getByRole('group', { name: 'Output' })).toContainText('Did you mean build?');
  });

  await test.step('near the memory limit, a notice leads to the export', async () => {
    // The engine's next growth takes it to 2.6 GB. Nothing writes to most of those pages, so they cost nothing.
    await (
      await workerOf(page)
    ).evaluate(() => {
      const { prototype } = WebAssembly.Memory;
      const { grow } = prototype;
      prototype.grow = function () {
        prototype.grow = grow;
        return grow.call(this, 40_000 - this.buffer.byteLength / 2 ** 16);
      };
    });
    await runSql(page, `select strlen(repeat(repeat('x', 1000000), 400 + range)) from range(1)`);
    const notice = page.getByRole('status').filter({ hasText: 'used 79% of the memory' });
    await notice.getByRole('button', { name: 'Export…' }).click();
    await expect(page.getByRole('dialog', { name: /^Export/ })).toBeVisible();
    await keyboard.press('Escape');
    await notice.getByRole('button', { name: 'Dismiss' }).click();
    await expect(notice).toBeHidden();
  });

  await test.step('on a phone the tree and the editor take turns, and nothing overflows', async () => {
    await page.setViewportSize({ width: 375, height: 700 });
    await goTo(page, 'Files');
    await button(page, 'Show the file tree').click();
    await treeItem(page, 'orders.sql').click();
    await expect(cells(page)).toHaveText(['1', '10', '2', '20']);
    for (const name of ['Build', 'Settings']) await expect(button(page, name)).toBeInViewport({ ratio: 1 });
    expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBe(700);
    await expectAccessible(page);
  });
});
