import { chromium, type BrowserContext, type Page } from '@playwright/test';
import fc from 'fast-check';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  append,
  build,
  cells,
  editor,
  LEDGER,
  linkTo,
  untilSaved,
  workerOf,
} from '../support/browser-project.ts';
import { expect, test } from '../support/browser.ts';

/** `QUERN_KILLS=50 npx playwright test storage-kills` makes the long run. */
const KILLS = Number(process.env.QUERN_KILLS ?? 3);
const SEED = Number(process.env.QUERN_SEED ?? 1);
const VICTIMS = ['worker', 'page', 'browser'] as const;

const action = fc.record({ builds: fc.boolean(), pause: fc.integer({ min: 0, max: 500 }) });
const round = fc.record({
  moment: fc.integer({ min: 0, max: 2500 }),
  actions: fc.array(action, { minLength: 20, maxLength: 20 }),
});

/**
 * Runs in the page: reports each frame that says "Saved". Frames, not mutations, because a key reaches
 * the DOM a moment before the editor hears of it, and that state is never painted.
 */
function reportSaved() {
  let last = '';
  requestAnimationFrame(function look() {
    requestAnimationFrame(look);
    if (!document.querySelector('[data-save-state=saved]')) return;
    const edits = document.querySelector('main .cm-content')?.textContent?.match(/#\d+;/g) ?? [];
    const rows = Number(document.querySelector('main [role=grid]')?.getAttribute('aria-rowcount') ?? 1) - 1;
    const report = `saved ${JSON.stringify({ edits, rows })}`;
    if (report !== last) console.debug((last = report));
  });
}

async function killBrowser(context: BrowserContext) {
  const session = await context.browser()!.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  const closed = context.waitForEvent('close');
  process.kill(processInfo.find(({ type }) => type === 'browser')!.id, 'SIGKILL');
  await closed;
}

async function killPage(page: Page) {
  const session = await page.context().newCDPSession(page);
  const crashed = page.waitForEvent('crash');
  session.send('Page.crash').catch(() => {});
  await crashed;
  await page.close();
}

async function killWorker(page: Page) {
  const worker = await workerOf(page);
  const replaced = page.waitForEvent('worker');
  await worker.evaluate(() => self.close()).catch(() => {});
  await replaced;
}

test(`${KILLS} kills during edits and builds lose nothing that showed as saved`, async ({
  appUrl,
  guard,
}, info) => {
  test.setTimeout(KILLS * 90_000);
  const shown = { edits: new Set<string>(), rows: 0 };
  let typed = 0;

  async function launch() {
    const context = await chromium.launchPersistentContext(info.outputPath('profile'), {
      ...info.project.use.launchOptions,
      ...info.project.use.contextOptions,
      serviceWorkers: 'block',
    });
    guard.watch(context);
    await context.addInitScript(reportSaved);
    context.on('console', (message) => {
      if (!message.text().startsWith('saved ')) return;
      const { edits, rows } = JSON.parse(message.text().slice('saved '.length));
      for (const edit of edits) shown.edits.add(edit);
      shown.rows = Math.max(shown.rows, rows);
    });
    return context;
  }

  async function visit(fragment = '#/file/models/ledger.sql') {
    const opened = await context.newPage();
    await opened.goto(appUrl + fragment);
    return opened;
  }

  /** Builds once more, which adds a row only if the table's history is really in the engine. */
  async function check() {
    const before = { edits: [...shown.edits], rows: shown.rows };
    const text = await editor(page).textContent();
    expect(before.edits.filter((edit) => !text!.includes(edit))).toEqual([]);
    await build(page);
    await expect.poll(() => shown.rows).toBeGreaterThan(before.rows);
    await untilSaved(page);
    const numbers = (await cells(page).allTextContents()).map(Number);
    expect(numbers).toEqual(numbers.map((_, index) => index + 1));
  }

  let context = await launch();
  let page = await visit(await linkTo('Kills', { 'models/ledger.sql': `${LEDGER}--` }));
  await build(page);
  await check();

  for (const [index, { moment, actions }] of fc
    .sample(round, { seed: SEED, numRuns: KILLS, unbiased: true })
    .entries()) {
    let alive = true;
    const victim = VICTIMS[index % VICTIMS.length];
    const work = (async () => {
      for (const { builds, pause } of actions) {
        if (!alive) return;
        if (builds) await page.keyboard.press('ControlOrMeta+B');
        else await append(page, `#${++typed};`);
        await sleep(pause);
      }
    })().catch((thrown) => expect(alive, String(thrown)).toBe(false));
    await sleep(moment);
    alive = false;
    await (victim === 'worker'
      ? killWorker(page)
      : victim === 'page'
        ? killPage(page)
        : killBrowser(context));
    await work;
    if (victim === 'browser') context = await launch();
    if (victim !== 'worker') page = await visit();
    await test.step(`after killing the ${victim} at ${moment} ms`, check);
    if (process.env.QUERN_KILLS) console.log(`${index + 1}: the ${victim} at ${moment} ms`);
  }

  expect(shown.edits.size).toBeGreaterThan(0);
  console.log(
    `${KILLS} kills: ${shown.edits.size} of ${typed} edits and ${shown.rows} rows showed as saved, and none was lost.`,
  );
  await context.close();
});
