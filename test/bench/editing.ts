import { encodeLink } from '../../src/storage/link.ts';
import { serveApp } from '../support/static-server.ts';
import { alone, faster, median, percentile, time, timed } from './measure.ts';
import { inNewBrowser, markAfter } from './page.ts';
import { dbt, peer, writeProject } from './peers.ts';
import { generateProject, modelPath } from './project.ts';

export async function* editing() {
  const app = await serveApp();
  const files = generateProject(500);
  const link = await encodeLink({
    name: 'Bench',
    files: new Map(Object.entries(files)),
    missing: [],
    route: `#/file/${modelPath(250)}`,
  });
  const { latencies, longest } = await inNewBrowser(async (page) => {
    await page.goto(app.url + link);
    await markAfter(page, 'quern:built');
    await page.locator('main .cm-content[contenteditable=true]').first().focus();
    await page.keyboard.press('ControlOrMeta+End');
    const latencies: number[] = [];
    for (let edit = 0; edit < 25; edit++) {
      const typed = await page.evaluate(() => performance.now());
      await page.keyboard.insertText(` and a.id <> ${edit}`);
      latencies.push((await markAfter(page, 'quern:preview', typed)) - typed);
      await markAfter(page, 'quern:built', typed);
      // The refresh that follows a build sets the same mark, and must not count for the next edit.
      await page.waitForTimeout(400);
    }
    const pressed = await page.evaluate(() => {
      const tasks: number[] = (window.longTasks = [0]);
      new PerformanceObserver((list) =>
        tasks.push(...list.getEntries().map(({ duration }) => duration)),
      ).observe({ type: 'longtask' });
      return performance.now();
    });
    await page.getByRole('button', { name: 'Build', exact: true }).click();
    await markAfter(page, 'quern:built', pressed);
    await page.waitForTimeout(500);
    return {
      latencies: latencies.slice(5),
      longest: await page.evaluate(() => Math.max(...window.longTasks)),
    };
  });
  await app.close();

  const [work, ours, slow] = [
    'Edit one of 500 models → preview painted',
    median(latencies),
    percentile(latencies, 0.94),
  ];
  if (peer('bin/dbt')) {
    const dir = writeProject(files);
    dbt(dir, 'build', '--select', '+m250', '--exclude-resource-type', 'test');
    const theirs = await timed(() => dbt(dir, 'show', '--select', 'm250'));
    yield faster(work, '`dbt show`', { ours, theirs, ratio: ours / theirs }, 30);
  } else yield alone(work, '`dbt show`', ours, '30× faster');
  yield {
    work: 'The same, at the 95th percentile',
    ours: time(slow),
    target: 'about 100 ms',
    met: slow <= 120,
  };
  yield {
    work: 'Longest main-thread task in a Build of those',
    ours: longest > 0 ? time(longest) : 'under 50 ms',
    target: '50 ms',
    met: longest === 0,
  };
}
