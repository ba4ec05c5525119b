import type { Page } from '@playwright/test';
import { append, editor, untilSaved } from '../support/browser-project.ts';
import { button, expectAccessibleAtRest, goTo, member } from '../support/browser-workbench.ts';
import { expect, test } from '../support/browser.ts';

const lesson = (page: Page) => page.getByRole('region', { name: 'Lesson' });

async function next(page: Page, title: string) {
  await button(page, /^(Start|Next step|Finish)$/).click();
  await expect(lesson(page).getByRole('heading', { name: title })).toBeVisible();
}

async function useSolution(page: Page) {
  await expect(lesson(page).getByRole('img', { name: 'Not met yet' }).first()).toBeVisible();
  await lesson(page).getByText('Solution', { exact: true }).click();
  await button(page, 'Use this solution').click();
  const notice = await page.locator('.toast').last().boundingBox();
  expect(notice.x + notice.width).toBeLessThanOrEqual((await lesson(page).boundingBox()).x);
  await expect(lesson(page)).toContainText('Step done');
}

test('both lessons can be done from start to finish', async ({ page }) => {
  await page.goto('./#example=lesson-first-metric');
  await next(page, 'Look at the data');

  await next(page, 'Shape it with a model');
  await expect(editor(page)).toContainText('ride_date');
  const model = (fare: string) =>
    `select id as ride_id, day as ride_date, station, rider, ${fare} as fare from {{ source('raw', 'rides') }}`;
  await editor(page).fill(model('cents'));
  await expect(lesson(page)).toContainText('Got 160, but expected 1.6.');
  await expectAccessibleAtRest(page);
  await editor(page).fill(model('cents * 0.01'));

  for (const title of ['Test what you assume', 'Fix the fault', 'Say what the numbers mean']) {
    await next(page, title);
    await useSolution(page);
  }

  await next(page, 'Define a metric');
  await expect(editor(page)).toHaveText('metrics:');
  await append(page, await lesson(page).locator('.markdown pre').innerText());

  await next(page, 'Chart the answer');
  await member(page, 'revenue_per_ride').click();
  await member(page, 'rides.rider').click();
  await expect(page.locator('[data-chart=bar] svg')).toContainText('$8.66');
  await button(page, 'Save').click();
  await page.getByRole('textbox', { name: 'Title' }).press('Enter');
  await next(page, 'Lesson complete');
  await untilSaved(page);
  await page.reload();
  await expect(lesson(page)).toContainText('Lesson complete');

  await goTo(page, 'Examples');
  await expect(button(page, 'Subscriptions')).toBeVisible();
  await expectAccessibleAtRest(page);
  await button(page, 'The fan-out trap').click();
  await next(page, 'Know the right answer');
  for (const title of [
    'Spring the trap',
    'Try the tempting fix',
    'Catch it with a test',
    'Add up first, then join',
    'Let a cube do it',
  ]) {
    await next(page, title);
    await useSolution(page);
  }
  await next(page, 'Read the result');
  await expect(page.getByLabel('Totals')).toContainText('$30.00');
  await expect(page.locator('[data-chart=bar] svg')).toContainText('$22.00');
  await next(page, 'Lesson complete');
});
