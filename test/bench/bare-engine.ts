// The package's own worker, with nothing of Quern's, in a page.
import type { Page } from '@playwright/test';
import { tableFromIPC } from 'apache-arrow';
import assert from 'node:assert/strict';
import { resolve } from 'node:path';
import { sendStatic } from '../../src/cli/serve/static.ts';
import { listen } from '../support/static-server.ts';
import { timed } from './measure.ts';

export function serveBareEngine() {
  return listen((request, response) => {
    if (request.url === '/')
      response.writeHead(200, { 'Content-Type': 'text/html' }).end('<input type="file">');
    else void sendStatic(resolve('node_modules/@duckdb/duckdb-wasm/dist'), request.url!, response);
  });
}

/** When the engine has answered for one row, in the page's own time. */
export async function bootBareEngine(page: Page, origin: string): Promise<number> {
  await page.goto(origin);
  return page.evaluate(async () => {
    const worker = new Worker('duckdb-browser-eh.worker.js');
    let messageId = 0;
    const ask = (type: string, data: unknown, transfer = []) =>
      new Promise((answered) => {
        worker.onmessage = ({ data: reply }) => !/LOG|PROGRESS/.test(reply.type) && answered(reply.data);
        worker.postMessage({ messageId: ++messageId, type, data }, transfer);
      });
    await ask('INSTANTIATE', [new URL('duckdb-eh.wasm', location.href).href, null]);
    await ask('OPEN', {});
    const connection = await ask('CONNECT', null);
    const query = (sql: string) => ask('RUN_QUERY', [connection, sql]);
    await query('select 1');
    Object.assign(window, { ask, query });
    return performance.now();
  });
}

export async function readCsvBare(page: Page, path: string, rows: number): Promise<number> {
  let answer: number[] = [];
  const milliseconds = await timed(async () => {
    await page.locator('input').setInputFiles(path);
    answer = await page.evaluate(async () => {
      const bytes = new Uint8Array(await document.querySelector('input').files[0].arrayBuffer());
      await window.ask('REGISTER_FILE_BUFFER', ['t.csv', bytes], [bytes.buffer]);
      return [...(await window.query("create table loaded as from read_csv('t.csv')"))];
    });
  });
  assert.equal(tableFromIPC(Uint8Array.from(answer)).get(0).Count, BigInt(rows));
  return milliseconds;
}
