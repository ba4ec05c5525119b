import { zipSync } from 'fflate';
import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import {
  append,
  build,
  cells,
  chooseInMenu,
  downloaded,
  editor,
  goToView,
  LEDGER,
  linkTo,
  pick,
  projectButton,
  saveState,
  untilSaved,
  withoutEngine,
} from '../support/browser-project.ts';
import { expect, test } from '../support/browser.ts';

test('edits survive a reload, two tabs keep each other’s work, and a version can be restored', async ({
  page,
  context,
}) => {
  await withoutEngine(context);
  await page.goto(
    await linkTo('Notes', { 'models/a.sql': 'select 1 as a', 'data/b.csv': new Blob(['b\n1\n']) }),
  );
  await untilSaved(page);

  await test.step('a reload straight after a key', async () => {
    await append(page, ', 2 as b');
    await page.reload();
    await expect(editor(page)).toHaveText('select 1 as a, 2 as b');
    await untilSaved(page);
  });

  await test.step('what a closing page left behind never replaces a later save', async () => {
    await append(page, ' ');
    const stash = await page.evaluate(() => {
      document.execCommand('insertText', false, ' -- old');
      return new Promise((resolve) =>
        queueMicrotask(() => {
          dispatchEvent(new Event('pagehide'));
          resolve(Object.entries(localStorage).find(([key]) => key.startsWith('quern-stash')));
        }),
      );
    });
    expect(String(stash)).toContain('-- old');
    await editor(page).fill('select 1 as a, 2 as b');
    await untilSaved(page);
    await page.evaluate(([key, value]) => localStorage.setItem(key, value), stash as string[]);
    await page.reload();
    await expect(editor(page)).toHaveText('select 1 as a, 2 as b');
  });

  const second = await context.newPage();
  await test.step('a second tab takes over, and the first can take it back', async () => {
    await second.goto('./#/file/models/a.sql');
    await append(second, ', 3 as c');
    await untilSaved(second);
    await page
      .getByRole('dialog', { name: 'Notes is open in another tab' })
      .getByRole('button', { name: 'Continue here' })
      .click();
    await expect(editor(page)).toHaveText('select 1 as a, 2 as b, 3 as c');
  });

  await test.step('an edit in the displaced tab goes into a copy', async () => {
    await second.getByRole('dialog').getByRole('button', { name: 'Close' }).click();
    await append(second, ' -- second');
    await expect(projectButton(second)).toHaveText('Notes (copy)');
    await untilSaved(second);
    await second.close();
    await append(page, ' -- first');
    await chooseInMenu(page, 'All projects');
    await page.getByRole('button', { name: /^Notes \(copy\)/ }).click();
    await expect(editor(page)).toHaveText('select 1 as a, 2 as b, 3 as c -- second');
  });

  await test.step('deleting the open project opens the other', async () => {
    await chooseInMenu(page, 'All projects');
    await page.getByRole('button', { name: 'Delete Notes (copy)' }).click();
    await page.getByRole('button', { name: 'Delete', exact: true }).click();
    await expect(page.getByRole('list', { name: 'Projects' }).getByRole('listitem')).toHaveCount(1);
    await page.keyboard.press('Escape');
    await expect(editor(page)).toHaveText('select 1 as a, 2 as b, 3 as c -- first');
  });

  await test.step('restoring a version keeps the text that it replaces', async () => {
    await editor(page).fill('oops');
    for (const text of ['select 1 as a, 2 as b, 3 as c -- first', 'oops']) {
      await chooseInMenu(page, 'Earlier versions');
      await expect(page.getByRole('dialog').locator('.cm-content')).toHaveText(text);
      await page.getByRole('button', { name: 'Restore this version' }).click();
      await expect(editor(page)).toHaveText(text);
    }
  });

  await test.step('a deleted file can be restored', async () => {
    await page.getByRole('treeitem', { name: 'b.csv' }).click();
    await page.getByRole('tree').press('Delete');
    await expect(page.getByRole('treeitem', { name: 'b.csv' })).toBeHidden();
    await untilSaved(page);
    await page.reload();
    await chooseInMenu(page, 'Earlier versions');
    await page.getByRole('combobox', { name: 'File' }).selectOption('data/b.csv (deleted)');
    await page.getByRole('button', { name: 'Restore this version' }).click();
    await expect(page.getByText('Restored data/b.csv.')).toBeVisible();
    await goToView(page, '#/file/models/a.sql');
  });

  await test.step('saving to a folder writes every file, and overwrites nothing', async () => {
    // The picker cannot be driven, so it answers with the origin's private folder.
    await page.evaluate(() => void (window.showDirectoryPicker = () => navigator.storage.getDirectory()));
    for (const name of ['notes', 'notes-2']) {
      await chooseInMenu(page, 'Save to a folder');
      await expect(page.getByText(`Saved to /${name}.`)).toBeVisible();
    }
    const written = await page.evaluate(async () => {
      const texts = {};
      async function read(folder, prefix: string) {
        for await (const [name, entry] of folder) {
          if (entry.kind === 'file') texts[prefix + name] = await (await entry.getFile()).text();
          else await read(entry, `${prefix}${name}/`);
        }
      }
      await read(await (await navigator.storage.getDirectory()).getDirectoryHandle('notes-2'), '');
      return texts;
    });
    expect(written).toEqual({ 'models/a.sql': 'oops', 'data/b.csv': 'b\n1\n' });
  });

  await test.step('a connection that the browser drops is opened again, and no copy is made', async () => {
    for (const announced of [false, true]) {
      await page.evaluate((announced) => {
        const { transaction } = IDBDatabase.prototype;
        IDBDatabase.prototype.transaction = function (...options) {
          IDBDatabase.prototype.transaction = transaction;
          this.close();
          if (announced) this.dispatchEvent(new Event('close'));
          return transaction.apply(this, options);
        };
      }, announced);
      await append(page, '!');
      await expect
        .poll(() => page.evaluate(() => String(IDBDatabase.prototype.transaction)))
        .toContain('native');
      await untilSaved(page);
    }
    await expect(projectButton(page)).toHaveText('Notes');
  });

  await test.step('clearing the site’s data saves the open project again, with its data', async () => {
    await page.reload();
    await untilSaved(page);
    const session = await context.newCDPSession(page);
    await session.send('Storage.clearDataForOrigin', {
      origin: new URL(page.url()).origin,
      storageTypes: 'indexeddb',
    });
    await expect(page.getByText('was saved again')).toBeVisible();
    await untilSaved(page);
    await page.reload();
    expect((await downloaded(page)).files).toEqual({ 'models/a.sql': 'oops!!', 'data/b.csv': 'b\n1\n' });
  });

  await test.step('a store that a newer Quern has upgraded is refused by name', async () => {
    await page.evaluate(
      () => new Promise((done) => (indexedDB.open('quern', 2).onsuccess = () => done(true))),
    );
    await append(page, '?');
    await expect(page.getByRole('alert')).toContainText('saved by a newer Quern');
    await chooseInMenu(page, 'All projects');
    await expect(page.getByRole('list', { name: 'Projects' })).toContainText('saved by a newer Quern');
  });
});

test('a full store warns, exports everything, keeps the code and catches up', async ({
  page,
  context,
  appUrl,
}) => {
  const { origin } = new URL(appUrl);
  const session = await context.newCDPSession(page);
  await session.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: 1e6 });
  await page.goto(await linkTo('Small', { 'models/small.sql': 'select 1' }));
  await untilSaved(page);

  const big = `code\n${randomBytes(2e6).toString('hex').replace(/.{64}/g, '$&\n')}`;
  const buffer = Buffer.from(
    zipSync({ 'models/ledger.sql': Buffer.from(LEDGER), 'data/big.csv': Buffer.from(big) }, { level: 0 }),
  );
  await pick(page, () => chooseInMenu(page, 'Open a zip'), { name: 'big.zip', buffer });
  const warning = page.getByRole('alert').filter({ hasText: 'storage is full' });
  await expect(warning).toBeVisible();
  await expect(cells(page)).toHaveText(['1']);
  await append(page, '-- typed while full');
  await build(page);
  await build(page);
  await expect(cells(page)).toHaveText(['1', '2']);
  await expect(saveState(page)).toHaveText('Not saved');

  const zip = await downloaded(page, () => warning.getByRole('button', { name: 'Download' }).click());
  expect(zip.files).toEqual({ 'models/ledger.sql': `${LEDGER}-- typed while full`, 'data/big.csv': big });
  expect(zip.tables?.map(({ owner }) => owner)).toEqual(['model.ledger']);

  await chooseInMenu(page, 'All projects');
  await page.getByRole('button', { name: /^Small/ }).click();
  await expect(page.getByRole('dialog', { name: 'big is not saved' })).toBeVisible();
  await page.keyboard.press('Escape');

  await session.send('Storage.overrideQuotaForOrigin', { origin });
  await untilSaved(page);
  await page.reload();
  await expect(cells(page)).toHaveText(['1', '2']);
  expect((await downloaded(page)).files).toEqual(zip.files);
});

test('with no store and no engine, files can still be edited and downloaded', async ({ page }) => {
  await page.addInitScript(() => {
    IDBFactory.prototype.open = () => {
      throw new DOMException('The user denied permission', 'SecurityError');
    };
  });
  await page.route('**/engine-*.bin', (route) => route.abort());
  await page.goto(await linkTo('Private', { 'models/a.sql': 'select 1' }));
  await append(page, '0');
  const warning = page.getByRole('alert').filter({ hasText: 'not letting Quern save' });
  const zip = await downloaded(page, () => warning.getByRole('button', { name: 'Download' }).click());
  expect(zip.files).toEqual({ 'models/a.sql': 'select 10' });

  await expect(page.getByText('The SQL engine could not be downloaded').first()).toBeVisible();
  await page.unrouteAll();
  await page.getByRole('button', { name: 'Settings' }).click();
  await page.getByRole('menuitem', { name: 'Restart the engine' }).click();
  await expect(cells(page)).toHaveText(['10']);
});

test('a store of version 1 still opens', async ({ page }) => {
  const frozen = JSON.parse(readFileSync('test/fixtures/formats/store-1.json', 'utf8'));
  await page.goto('./gate.html');
  await page.evaluate(async ({ database, version, stores, localStorage: local }) => {
    const request = indexedDB.open(database, version);
    request.onupgradeneeded = () => {
      for (const [name, { keyPath, records }] of Object.entries<any>(stores)) {
        const store = request.result.createObjectStore(name, { keyPath });
        for (const { key, value, blob } of records) {
          store.put(
            blob ? new Blob([Uint8Array.from(atob(blob), (char) => char.charCodeAt(0))]) : value,
            key,
          );
        }
      }
    };
    await new Promise((resolve) => (request.onsuccess = resolve));
    request.result.close();
    Object.assign(localStorage, local);
  }, frozen);
  await page.goto('./#/file/models/ledger.sql');
  await expect(projectButton(page)).toHaveText('Frozen');
  await expect(page.getByText('came without data/big.parquet')).toBeVisible();
  await expect(page.getByRole('button', { name: 'Step 1: Read (done)' })).toBeVisible();
  await expect(cells(page).filter({ hasText: '12.34' })).toBeVisible();
  expect((await downloaded(page)).files).toMatchObject({
    'data/a.csv': 'a\n1\n',
    'models/stashed.sql': 'select 2',
  });
  await goToView(page, '#/file/models/ledger.sql');
  await chooseInMenu(page, 'Earlier versions');
  await expect(page.getByRole('dialog').locator('.cm-content')).toHaveText('select 0');

  await test.step('damaged table history locks no one out of the files', async () => {
    await page.evaluate(async () => {
      const request = indexedDB.open('quern');
      await new Promise((resolve) => (request.onsuccess = resolve));
      const transaction = request.result.transaction('history', 'readwrite');
      transaction.objectStore('history').put(new Blob(['quern-history 1\ncut']), 'p1');
      await new Promise((resolve) => (transaction.oncomplete = resolve));
    });
    await page.reload();
    await page
      .getByRole('dialog', { name: 'The table history was damaged' })
      .getByRole('button', { name: 'OK' })
      .click();
    expect((await downloaded(page)).files).toMatchObject({
      'data/a.csv': 'a\n1\n',
      'damaged-history.bin': 'quern-history 1\ncut',
    });
  });
});
