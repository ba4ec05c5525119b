import { chromium, type Page } from '@playwright/test';
import { browserOptions } from '../support/browser-path.ts';

/** Each visit has a browser of its own, so that no cache is warm. */
export async function newPage(): Promise<{ page: Page; close(): Promise<void> }> {
  const browser = await chromium.launch(browserOptions());
  const page = await browser.newPage({ serviceWorkers: 'block', viewport: { width: 1360, height: 860 } });
  return { page, close: () => browser.close() };
}

export async function inNewBrowser<T>(work: (page: Page) => Promise<T>): Promise<T> {
  const { page, close } = await newPage();
  return work(page).finally(close);
}

/** When the mark is first set after a moment, in the page's own time. */
export function markAfter(page: Page, name: string, moment = 0): Promise<number> {
  return page.evaluate(
    ([name, moment]) =>
      new Promise<number>((found) =>
        new PerformanceObserver((list) => {
          const mark = list.getEntriesByName(name).find(({ startTime }) => startTime > moment);
          if (mark) found(mark.startTime);
        }).observe({ type: 'mark', buffered: true }),
      ),
    [name, moment] as const,
  );
}
