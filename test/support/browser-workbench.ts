import AxeBuilder from '@axe-core/playwright';
import { expect, type Page } from '@playwright/test';
import { editor } from './browser-project.ts';

export const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
export const treeItem = (page: Page, name: string) => page.getByRole('treeitem', { name, exact: true });
export const member = (page: Page, name: string) =>
  page.locator(`[data-member="${name}"]`).getByRole('button').first();
export const kpis = (page: Page) => page.locator('[data-chart=kpi] .value');
export const marks = (page: Page, name: string) =>
  page.evaluate((mark) => performance.getEntriesByName(mark).length, name);

export function goTo(page: Page, view: string) {
  return page
    .getByRole('navigation', { name: 'Views' })
    .getByRole('button', { name: view, exact: true })
    .click();
}

export async function choose(page: Page, opener: string, item: string) {
  await button(page, opener).click();
  await page.getByRole('menuitem', { name: item }).first().click();
  await expect(page.getByRole('menu')).toBeHidden();
}

/** Picks the palette's first match. */
export async function viaPalette(page: Page, text: string) {
  await page.keyboard.press('ControlOrMeta+k');
  await page.getByRole('dialog', { name: 'Command palette' }).getByRole('combobox').fill(text);
  await page.keyboard.press('Enter');
}

export async function openFile(page: Page, path: string) {
  await viaPalette(page, path);
  await expect(page.getByRole('textbox', { name: `Editor: ${path}` })).toBeFocused();
}

export async function replaceText(page: Page, text: string) {
  await editor(page).focus();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText(text);
}

/** Makes a model, test or cube from the New menu. */
export async function createFile(page: Page, noun: string, name: string, text: string) {
  await button(page, 'New').click();
  await page.getByRole('menuitem', { name: `New ${noun}…` }).click();
  await expect(page.getByRole('textbox', { name: 'Path' })).toBeFocused();
  await page.keyboard.insertText(name);
  await page.keyboard.press('Enter');
  await expect(page.getByRole('textbox', { name: new RegExp(`^Editor: .*/${name}\\.`) })).toBeFocused();
  await replaceText(page, text);
}

export async function expectAccessible(page: Page) {
  // The legacy mode runs in the page itself, which is much quicker than opening a second one.
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .options({ resultTypes: ['violations'] })
    .analyze();
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(
    serious.flatMap(({ id, nodes }) =>
      nodes.map(({ target, failureSummary }) => `${id} at ${target}: ${failureSummary}`),
    ),
  ).toEqual([]);
}

/** A result is dimmed while the next is on its way, so this waits for it first. */
export async function expectAccessibleAtRest(page: Page) {
  await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
  await expectAccessible(page);
}

export async function expectNoSideScroll(page: Page) {
  expect(await page.locator('main').evaluate((main) => main.scrollWidth - main.clientWidth)).toBe(0);
}
