import type { Page } from '@playwright/test';
import { encodeLink } from '../../src/storage/link.ts';
import { serveApp } from '../support/static-server.ts';
import { alone, faster, median, percentile, time, timed } from './measure.ts';
import { markAfter, newPage } from './page.ts';
import { dbt, peer, writeProject } from './peers.ts';
import { generateProject, modelPath } from './project.ts';

const [WARM_UP, EDITS] = [5, 30];
const OPEN_MODEL = `#/file/${modelPath(250)}`;
const VIEWS = {
  Files: OPEN_MODEL,
  Graph: '#/graph',
  'Graph, around one model': '#/graph/model.m250',
  Tests: '#/tests',
  SQL: '#/console',
  Explore: '#/explore/by_id',
  Dashboards: '#/dashboards/both',
  Catalog: '#/catalog',
  Runs: '#/runs',
  Pipelines: '#/pipelines',
  Changes: '#/review',
};
/** So that the views which draw charts have some to draw again. */
const CHARTS = {
  'cubes/rows.yml': `cubes:
  - name: rows
    model: m250
    measures: [{name: amount, type: sum, sql: amount}]
    dimensions: [{name: id, type: number}, {name: kind}]`,
  'queries/by_id.yml': 'query: {measures: [rows.amount], dimensions: [rows.id]}',
  'queries/by_kind.yml': 'query: {measures: [rows.amount], dimensions: [rows.kind]}',
  'dashboards/both.yml': 'tiles: [{query: by_id}, {query: by_kind}]',
};

const now = (page: Page) => page.evaluate(() => performance.now());

async function openBuilt(files: Record<string, string>) {
  const [app, { page, close }] = await Promise.all([serveApp(), newPage()]);
  const link = await encodeLink({
    name: 'Bench',
    files: new Map(Object.entries(files)),
    missing: [],
    route: OPEN_MODEL,
  });
  await page.goto(app.url + link);
  await markAfter(page, 'quern:built');
  await page.locator('main .cm-content[contenteditable=true]').first().press('ControlOrMeta+End');
  return { page, close: () => Promise.all([close(), app.close()]) };
}

/** Each edit drops one more row. Its time runs from the input event to the paint that shows that row gone. */
async function editToPreview(page: Page): Promise<{ atRest: number[]; typing: number[] }> {
  await page.evaluate(() =>
    addEventListener(
      'beforeinput',
      ({ timeStamp }) => performance.mark('typed', { startTime: timeStamp }),
      true,
    ),
  );
  let dropped = 0;
  async function edit(): Promise<number> {
    const painted = await page.evaluateHandle(
      (firstId) => {
        const latency = new Promise<number>((found) => {
          new PerformanceObserver((list, observer) => {
            const [mark] = list.getEntriesByName('quern:preview');
            if (!mark || document.querySelector('[role=gridcell]')?.textContent !== firstId) return;
            observer.disconnect();
            found(mark.startTime - performance.getEntriesByName('typed').at(-1)!.startTime);
          }).observe({ type: 'mark' });
        });
        return { latency };
      },
      String(dropped + 1),
    );
    await page.keyboard.insertText(` and a.id <> ${dropped++}`);
    return painted.evaluate(({ latency }) => latency);
  }
  const [atRest, typing]: number[][] = [[], []];
  while (atRest.length < WARM_UP + EDITS) {
    const before = await now(page);
    atRest.push(await edit());
    await markAfter(page, 'quern:built', before);
    await page.waitForTimeout(100);
  }
  // A typist does not wait for the 111 models downstream to be rebuilt.
  while (typing.length < EDITS) {
    typing.push(await edit());
    await page.waitForTimeout(50 + 10 * typing.length);
  }
  return { atRest: atRest.slice(WARM_UP), typing };
}

export async function* editing() {
  const files = generateProject(500);
  const { page, close } = await openBuilt(files);
  const { atRest, typing } = await editToPreview(page).finally(close);
  const [work, ours] = ['Edit one of 500 models → preview painted', median(atRest)];
  if (peer('bin/dbt')) {
    const dir = writeProject(files);
    dbt(dir, 'build', '--select', '+m250', '--exclude-resource-type', 'test');
    const theirs = await timed(() => dbt(dir, 'show', '--select', 'm250'));
    yield faster(work, '`dbt show`', { ours, theirs, ratio: ours / theirs }, 30);
  } else yield alone(work, '`dbt show`', ours, '30× faster');
  for (const [work, latencies] of [
    ['The same, at the 95th percentile', atRest],
    ['The same, at the 95th percentile, with edits 60 to 350 ms apart', typing],
  ] as const) {
    const slow = percentile(latencies, 0.95);
    yield { work, ours: time(slow), target: 'about 100 ms', met: slow <= 110 };
  }
}

/** From a trace, because the page's own observer tells nothing of tasks under 50 ms. */
async function longestTask(page: Page, work: () => Promise<void>): Promise<{ wall: number; cpu: number }> {
  const browser = page.context().browser()!;
  await browser.startTracing(page, {
    categories: ['disabled-by-default-devtools.timeline', 'blink.user_timing'],
  });
  await work();
  const events: { name: string; tid: number; dur?: number; tdur?: number }[] = JSON.parse(
    String(await browser.stopTracing()),
  ).traceEvents;
  const mainThread = events.find(({ name }) => name === 'quern:built')!.tid;
  const tasks = events.filter(({ name, tid }) => name === 'RunTask' && tid === mainThread);
  const most = (key: 'dur' | 'tdur') =>
    tasks.reduce((longest, task) => Math.max(longest, task[key] ?? 0), 0) / 1000;
  // On few cores a task also waits for the engine's threads, which its CPU time leaves out.
  return { wall: most('dur'), cpu: most('tdur') };
}

async function untilAtRest(page: Page): Promise<void> {
  await page.waitForTimeout(700);
  await page.waitForFunction(() => !document.querySelector('[aria-busy=true]'), null, { polling: 250 });
}

async function buildEverything(page: Page): Promise<void> {
  const pressed = await now(page);
  await page.keyboard.press('ControlOrMeta+b');
  await markAfter(page, 'quern:built', pressed);
  // The page reads the results again after a build.
  await untilAtRest(page);
}

export async function* mainThread() {
  const { page, close } = await openBuilt({ ...generateProject(500), ...CHARTS });
  try {
    // An edit, so that Changes has something to compare.
    const edited = await now(page);
    await page.keyboard.insertText('where a.id > 0');
    await markAfter(page, 'quern:built', edited);
    for (const [view, route] of Object.entries(VIEWS)) {
      await page.evaluate((hash) => void (location.hash = hash), route);
      await untilAtRest(page);
      const { wall, cpu } = await longestTask(page, () => buildEverything(page));
      const work = `Longest main-thread task in a Build of 500 models: ${view}`;
      yield { work, ours: `${time(wall)} (CPU ${time(cpu)})`, target: '50 ms', met: wall <= 50 };
    }
  } finally {
    await close();
  }
}
