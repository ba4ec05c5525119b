import type { Page } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { APP, serveApp } from '../support/static-server.ts';
import { bootBareEngine, readCsvBare, serveBareEngine } from './bare-engine.ts';
import { sideBySide, timed, within } from './measure.ts';
import { csvOf } from './orders.ts';
import { inNewBrowser, markAfter } from './page.ts';

export async function* coldVisit() {
  const app = await serveApp();
  const bare = await serveBareEngine();
  let scripts: string[] = [];
  const visit = async (page: Page) => {
    await page.goto(app.url);
    const built = await markAfter(page, 'quern:built');
    scripts = await page.evaluate(
      (usable) =>
        performance
          .getEntriesByType('resource')
          .filter(({ name, responseEnd }) => name.endsWith('.js') && responseEnd <= usable)
          .map(({ name }) => name),
      await markAfter(page, 'quern:editor'),
    );
    return built;
  };
  const boot = (page: Page) => bootBareEngine(page, bare.origin);
  const pair = await sideBySide(
    () => inNewBrowser(visit),
    () => inNewBrowser(boot),
    { warmUp: 0 },
  );
  yield within('Cold visit → example built', 'booting the bare engine', pair, 1.3);
  const bytes = scripts.reduce(
    (sum, url) => sum + gzipSync(readFileSync(`${APP}/${url.slice(app.url.length)}`)).length,
    0,
  );
  yield {
    work: "The page's gzipped script when one can type",
    ours: `${Math.round(bytes / 1000)} KB`,
    target: '300 KB',
    met: bytes <= 300_000,
  };
  await Promise.all([app.close(), bare.close()]);
}

/** From choosing the file to its preview, in an engine that has never loaded a large one. */
export async function* dropCsv() {
  const [app, bare] = [await serveApp(), await serveBareEngine()];
  for (const rows of [1e6, 1e7]) {
    const path = csvOf(rows);
    const drop = async (page: Page) => {
      await page.goto(app.url);
      await markAfter(page, 'quern:built');
      const choosing = page.waitForEvent('filechooser');
      await page.getByRole('button', { name: 'Add data' }).click();
      const chooser = await choosing;
      return timed(async () => {
        await chooser.setFiles(path);
        await page.waitForFunction(
          (count) => document.querySelector('dialog[open]')?.textContent?.includes(count),
          `${rows.toLocaleString('en')} rows`,
          { polling: 20, timeout: 0 },
        );
      });
    };
    const read = (page: Page) => bootBareEngine(page, bare.origin).then(() => readCsvBare(page, path, rows));
    const pair = await sideBySide(
      () => inNewBrowser(drop),
      () => inNewBrowser(read),
      { rounds: 3, warmUp: 0 },
    );
    yield within(`Add ${rows / 1e6}M rows of CSV in the tab → preview`, 'bare `read_csv`', pair, 1.3);
  }
  await Promise.all([app.close(), bare.close()]);
}
