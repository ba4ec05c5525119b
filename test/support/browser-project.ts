import { expect, type BrowserContext, type Page } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { toBlob, toBytes } from '../../src/storage/content.ts';
import { decodeHistory } from '../../src/storage/history.ts';
import { encodeLink } from '../../src/storage/link.ts';
import { readZip } from '../../src/storage/zip-read.ts';

/** An incremental model that gains a row, numbered from 1, with each Build. Before the first it shows one. */
export const LEDGER = `{{ config(materialized='incremental') }}
select {% if is_incremental() %}(select max(n) + 1 from {{ this }}){% else %}1{% endif %} as n
`;

/** A share link's fragment. It opens the first file. */
export function linkTo(name: string, files: Record<string, string | Blob>) {
  const route = `#/file/${Object.keys(files)[0]}`;
  return encodeLink({ name, files: new Map(Object.entries(files)), missing: [], route });
}

/** Leaves the engine's download unanswered, for a test that needs no rows: each boot takes seconds. */
export const withoutEngine = (context: BrowserContext) => context.route('**/engine-*.bin', () => {});

export const editor = (page: Page) => page.locator('main .cm-content[contenteditable=true]').first();
export const saveState = (page: Page) => page.locator('[data-save-state]');
export const projectButton = (page: Page) => page.getByRole('button', { name: /^Project: / });
export const cells = (page: Page) => page.locator('main').getByRole('grid').first().getByRole('gridcell');

export async function chooseInMenu(page: Page, item: string) {
  await projectButton(page).click();
  await page.getByRole('menuitem', { name: item }).click();
}

export async function append(page: Page, text: string) {
  await editor(page).focus();
  await page.keyboard.press('ControlOrMeta+End');
  await page.keyboard.insertText(text);
}

export const untilSaved = (page: Page) => expect(saveState(page)).toHaveText('Saved');

/** Presses Build and waits for it to end. */
export async function build(page: Page) {
  const builds = () => page.evaluate(() => performance.getEntriesByName('quern:built').length);
  await expect.poll(builds).toBeGreaterThan(0);
  const button = page.getByRole('button', { name: 'Build', exact: true });
  await expect(button).toBeVisible();
  const before = await builds();
  await button.click();
  await expect.poll(builds).toBeGreaterThan(before);
  await expect(button).toBeVisible();
}

/** Waits for the project to open first: until then the fragment may be a link that the app is still reading. */
export async function goToView(page: Page, route: string) {
  await page.waitForFunction(() => location.hash.startsWith('#/'), null, { polling: 50 });
  await page.evaluate((hash) => void (location.hash = hash), route);
}

export async function runSql(page: Page, sql: string) {
  await goToView(page, '#/console');
  await page.getByRole('textbox', { name: 'SQL console' }).fill(sql);
  await page.keyboard.press('ControlOrMeta+Enter');
}

/** The files of the zip that `start` downloads, as text. */
export async function downloaded(page: Page, start = () => chooseInMenu(page, 'Download as a zip')) {
  const [download] = await Promise.all([page.waitForEvent('download'), start()]);
  const path = await download.path();
  const { files, history } = await readZip(toBlob(readFileSync(path)), 'download.zip');
  const texts = await Promise.all(
    [...files].map(async ([name, content]) => [name, await toBlob(content).text()]),
  );
  const tables = history && decodeHistory(await toBytes(history)).tables;
  return { path, tables, files: Object.fromEntries(texts) as Record<string, string> };
}

export async function pick(
  page: Page,
  open: () => Promise<unknown>,
  files: string | { name: string; buffer: Buffer },
) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), open()]);
  await chooser.setFiles(
    typeof files === 'string' ? files : { ...files, mimeType: 'application/octet-stream' },
  );
}

/** The app's worker, once its script has run. */
export async function workerOf(page: Page) {
  await expect.poll(() => page.workers().length).toBe(1);
  return page.workers()[0]!;
}
