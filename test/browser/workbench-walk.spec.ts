import { parquetWriteBuffer } from 'hyparquet-writer';
import { gzipSync } from 'node:zlib';
import { build, cells, editor } from '../support/browser-project.ts';
import {
  button,
  createFile,
  expectAccessible,
  goTo,
  marks,
  openFile,
  replaceText,
} from '../support/browser-workbench.ts';
import { expect, test } from '../support/browser.ts';

const RIDES = 'ride,dock,fare\n1,1,2.50\n2,1,4.00\n3,2,10.25\n3,2,10.25\n4,3,1.00\n';
const DOCKS = parquetWriteBuffer({
  columnData: [
    { name: 'dock', data: [1, 2, 3], type: 'INT32' },
    { name: 'district', data: ['Harbour', 'Old town', 'Harbour'], type: 'STRING' },
  ],
});
const TRIPS = `select ride, district, fare
from {{ ref('clean_rides') }}
join {{ source('raw', 'docks') }} using (dock)`;
const CUBE = `cubes:
  - name: trips
    sql: select * from {{ ref('trips') }}
    measures:
      - { name: takings, type: sum, sql: fare }
    dimensions:
      - { name: district }
`;

// The guard of every test fails it on a request to another origin.
test('from a first visit, through dropped files, to a tested and charted metric', async ({ page }) => {
  await test.step('the editor works before the engine arrives, on little script', async () => {
    let release!: () => void;
    const held = new Promise<void>((resolve) => (release = resolve));
    await page.context().route('**/engine-*.bin', (route) => held.then(() => route.continue()));
    await page.goto('./');
    await editor(page).press('ControlOrMeta+Home');
    await page.keyboard.insertText('-- typed early\n');
    await expect(editor(page)).toContainText('-- typed early');
    await expect(page.getByRole('progressbar', { name: /Downloading the engine/ }).first()).toBeVisible();
    expect(await marks(page, 'quern:engine')).toBe(0);

    const scripts = await page.evaluate(() => {
      const [usable] = performance.getEntriesByName('quern:editor');
      const before = performance
        .getEntriesByType('resource')
        .filter(({ startTime }) => startTime < usable!.startTime);
      // The worker's script is part of the engine: typing does not wait for it.
      return before
        .map(({ name }) => name)
        .filter((name) => name.endsWith('.js') && !name.includes('/main-'));
    });
    const sizes = await Promise.all(
      scripts.map(async (url) => gzipSync(await (await fetch(url)).arrayBuffer()).length),
    );
    expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(300_000);
    release();
  });

  await test.step('with no click the shop builds, and shows rows and a chart', async () => {
    await expect(cells(page).first()).toHaveText('1');
    await expect(page.getByRole('region', { name: 'Live chart' }).getByRole('application')).toBeVisible();
    await expect(
      page.getByRole('contentinfo').getByRole('button', { name: /^Passed \d+ tests passed$/ }),
    ).toBeVisible();
    for (const name of ['engine', 'built', 'preview'])
      await expect.poll(() => marks(page, `quern:${name}`)).toBeGreaterThan(0);
    await expectAccessible(page);
  });

  await test.step('a CSV and a Parquet file are dropped', async () => {
    const dataTransfer = await page.evaluateHandle(
      ({ csv, parquet }) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([csv], 'rides.csv'));
        transfer.items.add(new File([new Uint8Array(parquet)], 'docks.parquet'));
        return transfer;
      },
      { csv: RIDES, parquet: [...new Uint8Array(DOCKS)] },
    );
    await editor(page).dispatchEvent('drop', { dataTransfer });
    await page.getByLabel('Write models, tests and cubes').uncheck();
    await button(page, 'Add to this project').click();
    await expect(page.getByRole('dialog')).toBeHidden();
  });

  await test.step('models read them with source() and ref()', async () => {
    await createFile(page, 'model', 'clean_rides', `select * from {{ source('raw', 'rides') }}`);
    await createFile(page, 'model', 'trips', TRIPS);
    await expect(page.getByRole('columnheader')).toContainText(['ride', 'district', 'fare']);
    await expect(page.getByRole('region', { name: 'Results' })).toContainText('5 rows');
  });

  await test.step('a test and a cube are added', async () => {
    await button(page, 'Menu of ride').click();
    await page.getByRole('menuitem', { name: 'Unique' }).click();
    await expect(page.getByRole('tab', { name: 'Tests 1' })).toBeVisible();
    await createFile(page, 'cube', 'trips', CUBE);
  });

  await test.step('Build shows each status, and the failing rows are one click away', async () => {
    await build(page);
    await goTo(page, 'Runs');
    await page.getByRole('switch', { name: 'Problems only' }).check();
    await page.getByRole('button', { name: /^Failed .*unique_trips_ride/ }).click();
    await expect(cells(page)).toHaveText(['3', 'Old town', /^10\.25$/, '3', 'Old town', /^10\.25$/]);
    await expectAccessible(page);

    await openFile(page, 'models/clean_rides.sql');
    await replaceText(page, `select distinct * from {{ source('raw', 'rides') }}`);
    await goTo(page, 'Runs');
    await build(page);
    await expect(page.getByRole('region', { name: 'Run' })).toContainText(
      /^Build \d+ built, \d+ tests passed in/,
    );
    await expect(
      page
        .getByRole('list', { name: 'Steps' })
        .getByRole('button', { name: /^Built / })
        .first(),
    ).toBeVisible();
  });

  await test.step('a measure and a dimension give a table, a chart and the SQL', async () => {
    await goTo(page, 'Explore');
    await button(page, 'New').click();
    await page.getByRole('searchbox', { name: 'Search members' }).fill('trips');
    await button(page, 'Takings').click();
    await button(page, 'District').click();
    await expect(cells(page)).toHaveText(['Old town', '10.25', 'Harbour', /^7\.50?$/]);
    await expect(page.getByRole('application')).toContainText('Old town');
    await page.getByRole('tab', { name: 'SQL' }).click();
    await expect(page.getByRole('textbox', { name: 'SQL of the query' })).toContainText(/sum\(.*fare/i);
  });
});
