import type { Page } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { sendStatic } from '../../src/cli/serve-static.ts';
import { APP, listen, serveApp } from '../support/static-server.ts';
import { sideBySide, within } from './measure.ts';
import { inNewBrowser, markAfter } from './page.ts';

/** The package's own worker, asked for one row. */
async function bootBareEngine(): Promise<number> {
  const worker = new Worker('duckdb-browser-eh.worker.js');
  let messageId = 0;
  const ask = (type: string, data: unknown) =>
    new Promise((answered) => {
      worker.onmessage = ({ data: reply }) => !/LOG|PROGRESS/.test(reply.type) && answered(reply.data);
      worker.postMessage({ messageId: ++messageId, type, data });
    });
  await ask('INSTANTIATE', [new URL('duckdb-eh.wasm', location.href).href, null]);
  await ask('OPEN', {});
  await ask('RUN_QUERY', [await ask('CONNECT', null), 'select 1']);
  return performance.now();
}

export async function* coldVisit() {
  const app = await serveApp();
  const bare = await listen((request, response) => {
    if (request.url === '/')
      response.writeHead(200, { 'Content-Type': 'text/html' }).end('<title>Bare</title>');
    else void sendStatic(resolve('node_modules/@duckdb/duckdb-wasm/dist'), request.url!, response);
  });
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
  const boot = (page: Page) => page.goto(bare.origin).then(() => page.evaluate(bootBareEngine));
  const pair = await sideBySide(
    () => inNewBrowser(visit),
    () => inNewBrowser(boot),
    { rounds: 3, warmUp: 0 },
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
