import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { serve } from '../../src/cli/serve/server.ts';
import {
  append,
  build,
  cells,
  editor,
  goToView,
  LEDGER,
  saveState,
  untilSaved,
} from '../support/browser-project.ts';
import { expect, test } from '../support/browser.ts';
import { APP } from '../support/static-server.ts';

test('a served folder and its tab follow each other, also across a stop', async ({ page, guard }, info) => {
  const dir = info.outputPath('project');
  const write = (path: string, text: string) => writeFileSync(join(dir, path), text);
  const read = (path: string) => readFileSync(join(dir, path), 'utf8');
  for (const folder of ['models', 'data']) mkdirSync(join(dir, folder), { recursive: true });
  write('models/sources.yml', 'sources:\n  - name: raw\n    tables:\n      - name: sales\n');
  write('data/sales.csv', 'amount\n1\n2\n');
  write('models/total.sql', "select sum(amount) as total from {{ source('raw', 'sales') }}");
  let server = await serve({ dir, app: APP, port: 0 });
  guard.allow(server.url);

  await page.goto(`${server.url}#/file/models/total.sql`);
  await expect(cells(page)).toHaveText(['3']);
  write('data/sales.csv', 'amount\n1\n2\n30\n');
  await expect(cells(page)).toHaveText(['33']);
  await append(page, ' where amount > 1');
  await untilSaved(page);
  expect(read('models/total.sql')).toMatch(/}} where amount > 1$/);
  write('models/total.sql', 'select 1');
  await expect(editor(page)).toHaveText('select 1');

  await test.step('edits on both sides while the command is stopped are both kept', async () => {
    await server.close();
    await append(page, ' -- tab');
    await expect(saveState(page)).toHaveText('Not saved');
    write('models/total.sql', 'select 1 -- disk');
    server = await serve({ dir, app: APP, port: Number(new URL(server.url).port) });
    await page
      .getByRole('dialog', { name: 'Both versions were kept' })
      .getByRole('button', { name: 'OK' })
      .click();
    expect([read('models/total.sql'), read('models/total.sql.conflict')]).toEqual([
      'select 1 -- tab',
      'select 1 -- disk',
    ]);
    const aside = page.getByRole('treeitem', { name: 'total.sql.conflict' });
    await expect(aside).toBeVisible();
    rmSync(join(dir, 'models/total.sql.conflict'));
    await expect(aside).toBeHidden();
  });

  await test.step('table history is kept in the folder', async () => {
    write('models/ledger.sql', LEDGER);
    await expect(page.getByRole('treeitem', { name: 'ledger.sql' })).toBeVisible();
    await goToView(page, '#/file/models/ledger.sql');
    await expect(cells(page)).toHaveText(['1']);
    await build(page);
    await build(page);
    await expect(cells(page)).toHaveText(['1', '2']);
    await untilSaved(page);
    expect(existsSync(join(dir, '.quern/history'))).toBe(true);
    await page.reload();
    await expect(cells(page)).toHaveText(['1', '2']);
  });
  await server.close();
});
