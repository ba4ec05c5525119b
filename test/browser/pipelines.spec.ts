import AxeBuilder from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { expect, test } from '../support/browser.ts';
import { cells, goToView, linkTo, runSql, untilSaved } from '../support/browser-project.ts';
import { goTo, marks } from '../support/browser-workbench.ts';
import { listen } from '../support/static-server.ts';

const button = (page: Page, name: string) => page.locator('main').getByRole('button', { name, exact: true });
const run = (page: Page) => page.getByRole('region', { name: 'Run', exact: true });
const rows = (page: Page, list: string) =>
  run(page).getByRole('list', { name: list, exact: true }).getByRole('button');

async function start(page: Page, target: string) {
  await goToView(page, `#/pipelines/${encodeURIComponent(target)}`);
  await expect(page.getByRole('heading', { name: target.replace('task:', ''), exact: true })).toBeVisible();
  await button(page, 'Run').click();
}

test('the example runs its Python and its cleanup, fails clearly, and keeps its history', async ({
  page,
}) => {
  const pythonFiles: string[] = [];
  page.context().on('request', (request) => /pyodide/.test(request.url()) && pythonFiles.push(request.url()));
  await page.goto('./#example=pipeline');
  await expect.poll(() => marks(page, 'quern:built')).toBeGreaterThan(0);
  expect(pythonFiles).toEqual([]);

  await start(page, 'load_weather');
  await expect(run(page).getByRole('status')).toContainText('Succeeded');
  await expect(rows(page, 'Steps')).toHaveCount(7);
  await expect(rows(page, 'Cleanups')).toHaveText([/open_staging/]);

  await page.getByText('More options').click();
  await page.getByLabel('Overrides').fill('parse_log.max_bad_lines=1');
  await button(page, 'Run').click();
  await expect(run(page)).toContainText('Parse hilltop.log: hilltop.log has 2 bad lines.');
  await expect(run(page).getByRole('log')).toContainText('warning: Line 19 is not a reading');
  await expect(run(page).getByRole('list', { name: 'Timed steps' })).toContainText('Parse');
  expect((await new AxeBuilder({ page }).include('main').analyze()).violations).toEqual([]);

  await goTo(page, 'Runs');
  await expect(run(page)).toContainText(/^load_weather 2 built, 1 failed, 3 skipped/);
  await goTo(page, 'Pipelines');

  await untilSaved(page);
  await page.reload();
  await expect(run(page).getByRole('status')).toContainText('Failed');
  await runSql(page, 'select sum(readings) from daily_weather');
  await expect(cells(page).last()).toHaveText('165');
});

test('a link asks before it runs Python or reaches a site, and Stop ends any loop', async ({
  page,
  guard,
}) => {
  let requests = 0;
  const api = await listen((_, response) => {
    response.writeHead(200, { 'Access-Control-Allow-Origin': '*' }).end(JSON.stringify({ n: ++requests }));
  });
  guard.allow(api.origin);
  const files = {
    'pipelines/main.yml': `tasks:
  extract: {function: jobs.extract}
  spin: {function: jobs.spin, cleanup: "create table spun as select 'cleaned' as word"}
  stuck: {function: jobs.stuck, cleanup: "create table unstuck as select word || ' twice' from spun"}`,
    'python/jobs.py': `import requests

def extract():
    return requests.get("${api.origin}/count").json()

def spin(context):
    context.info("going round")
    while True: pass

def stuck(context):
    context.info("deep in C")
    sum(range(10**15))`,
  };
  await page.goto(await linkTo('Linked', files));
  await start(page, 'task:extract');
  await page.getByRole('button', { name: 'Trust and run' }).click();
  await expect(page.getByRole('dialog')).toContainText(api.origin);
  expect(requests).toBe(0);
  await page.getByRole('button', { name: 'Allow and run again' }).click();
  await expect(rows(page, 'Steps')).toHaveText([/\{"n":1\}/]);

  // The first loop is interrupted where it runs. The second takes the end of the worker, and a new one cleans up.
  for (const [name, line] of [
    ['spin', 'going round'],
    ['stuck', 'deep in C'],
  ]) {
    const worker = page.workers()[0];
    await start(page, `task:${name}`);
    await expect(run(page).getByRole('log')).toContainText(line);
    await button(page, 'Stop').click();
    await expect(run(page).getByRole('status')).toContainText('Stopped');
    await expect(rows(page, 'Cleanups').getByRole('img')).toHaveCount(1);
    if (name === 'spin') expect(page.workers()).toEqual([worker]);
  }
  await runSql(page, 'from unstuck');
  await expect(cells(page).last()).toHaveText('cleaned twice');
  await api.close();
});
