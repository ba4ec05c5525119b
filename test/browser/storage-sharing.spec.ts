import { AxeBuilder } from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { zipSync } from 'fflate';
import { randomBytes } from 'node:crypto';
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { GITHUB } from '../../src/storage/github.ts';
import {
  append,
  cells,
  chooseInMenu,
  downloaded,
  editor,
  goToView,
  linkTo,
  pick,
  projectButton,
  runSql,
  untilSaved,
  workerOf,
} from '../support/browser-project.ts';
import { expect, test } from '../support/browser.ts';
import { gitHubStandIn } from '../support/github-stand-in.ts';
import { APP, listen, serveApp } from '../support/static-server.ts';

const CORS = { 'Access-Control-Allow-Origin': '*' };

async function shared(page: Page, name = 'Link') {
  const field = page.getByRole('dialog').getByRole('textbox', { name });
  await expect(field).toHaveValue(/#share=1\./);
  return field.inputValue();
}

async function dismiss(page: Page, text: string) {
  await page.getByRole('dialog').filter({ hasText: text }).getByRole('button', { name: 'OK' }).click();
}

test('a link gives a clean profile the same files and numbers, and asks for the data that it left out', async ({
  page,
  browser,
  guard,
}, info) => {
  const folder = info.outputPath('shop');
  cpSync('test/fixtures/shop', folder, { recursive: true });
  const big = Buffer.from(
    `id,noise\n${Array.from({ length: 8000 }, (_, id) => `${id},x${randomBytes(40).toString('hex')}\n`).join('')}`,
  );
  writeFileSync(join(folder, 'data/visits.csv'), big);
  writeFileSync(join(folder, 'data/clicks.csv'), big);
  writeFileSync(join(folder, '.env'), 'SECRET=1');
  const asked: string[] = [];
  const host = await listen(
    (request, response) => void (asked.push(request.url!), response.writeHead(200, CORS).end(big)),
  );
  guard.allow(host.origin);

  await page.goto(await linkTo('First', { 'models/a.sql': 'select 1' }));
  await pick(page, () => chooseInMenu(page, 'Open a folder'), folder);
  await expect(page.getByText('and left out 1.')).toBeVisible();
  await goToView(page, '#/file/models/marts/fct_orders.sql');
  await append(page, '\n-- edited: é€');
  await expect(cells(page).first()).toBeVisible();
  const numbers = (await cells(page).allTextContents()).slice(0, 12);

  await page.getByRole('button', { name: 'Share' }).click();
  await page.getByLabel('Address of data/clicks.csv').fill(`${host.origin}/clicks.csv`);
  await page.keyboard.press('Tab');
  const link = await shared(page);
  await expect(page.getByRole('dialog')).toContainText(`${link.length.toLocaleString('en')} characters`);
  await expect(page.getByRole('dialog')).toContainText('cut links at 2,000');
  expect((await new AxeBuilder({ page }).setLegacyMode().include('dialog').analyze()).violations).toEqual([]);
  await page.keyboard.press('Escape');
  const sent = (await downloaded(page)).files;

  const clean = await browser.newContext();
  guard.watch(clean);
  const recipient = await clean.newPage();
  await recipient.goto(link);
  await expect(recipient).toHaveURL(/#\/file\/models\/marts\/fct_orders\.sql$/);
  await expect.poll(async () => (await cells(recipient).allTextContents()).slice(0, 12)).toEqual(numbers);

  await recipient.getByRole('button', { name: 'Get the data' }).click();
  const visits = recipient.getByRole('region', { name: 'data/visits.csv' });
  await expect(visits.getByRole('listitem')).toHaveText(['id bigint', 'noise varchar']);
  const choose = () => visits.getByRole('button', { name: 'Choose the file' }).click();
  await pick(recipient, choose, { name: 'wrong.csv', buffer: Buffer.from('id,other\n1,a\n') });
  await recipient
    .getByRole('dialog', { name: 'Is this the right file?' })
    .getByRole('button', { name: 'Cancel' })
    .click();
  await pick(recipient, choose, { name: 'mine.csv', buffer: big });
  await expect(visits).toBeHidden();
  expect(asked).toEqual([]);
  await recipient.getByRole('button', { name: 'Download from 127.0.0.1' }).click();
  await expect(recipient.getByText('came without')).toBeHidden();
  expect((await downloaded(recipient)).files).toEqual(sent);
  await Promise.all([clean.close(), host.close()]);

  await test.step('a link opens beside saved work, and a cut one says so', async () => {
    await append(page, ' and again');
    await page.goto(link.slice(0, 2000));
    await dismiss(page, 'This link was cut short');
    await page.goto(link);
    await expect(projectButton(page)).toHaveText('shop 2');
    await chooseInMenu(page, 'All projects');
    await page.getByRole('button', { name: /^shop just now/ }).click();
    await expect(projectButton(page)).toHaveText('shop');
    expect((await downloaded(page)).files['models/marts/fct_orders.sql']).toMatch(/é€ and again$/);
  });
});

test('an embedded project keeps a reader’s edits, and shows no other project', async ({ page, guard }) => {
  await page.goto(
    await linkTo('Lesson "1" <b>', { 'models/a.sql': 'select 41', 'lesson.md': '# Count\n\n## Add one' }),
  );
  await page.getByRole('button', { name: 'Share' }).click();
  await page.getByRole('tab', { name: 'Embed' }).click();
  const html = await shared(page, 'HTML to embed');
  const course = await listen((_, response) =>
    response.writeHead(200, { 'Content-Type': 'text/html' }).end(html),
  );
  guard.allow(course.origin);

  await page.goto(course.origin);
  const frame = page.getByTitle('Lesson "1" <b>').contentFrame();
  const code = frame.locator('main .cm-content').first();
  await frame.getByRole('button', { name: 'Start', exact: true }).click();
  await expect(frame.getByRole('heading', { name: 'Add one' })).toBeFocused();
  await code.fill('select 42');
  await expect(frame.getByRole('gridcell')).toHaveText(['42']);
  await page.reload();
  await expect(code).toHaveText('select 42');
  await frame.getByRole('button', { name: /^Project: / }).click();
  await expect(frame.getByRole('menuitem')).toHaveText([
    'Earlier versions…',
    'Download as a zip',
    'Start over…',
  ]);
  await frame.getByRole('menuitem', { name: 'Start over' }).click();
  await frame.getByRole('button', { name: 'Start over' }).click();
  await expect(code).toHaveText('select 41');
  await expect(frame.getByRole('heading', { name: 'Before you start' })).toBeVisible();
  await course.close();
});

test('another origin is reached only with the user’s say', async ({ page, guard }, info) => {
  const reached: string[] = [];
  const other = await listen(
    (request, response) => void (reached.push(request.url!), response.writeHead(200, CORS).end('a\n1\n')),
  );
  const asked: string[] = [];
  const zip = zipSync({ 'models/zipped.sql': Buffer.from('select 7') });
  const host = await listen((request, response) => {
    asked.push(request.url!);
    if (request.url === '/moved.zip')
      response.writeHead(302, { ...CORS, Location: `${other.origin}/p.zip` }).end();
    else response.writeHead(200, CORS).end(zip);
  });
  const github = await gitHubStandIn({
    files: { 'models/pulled.sql': 'select 8', 'README.md': '' },
    treeLimit: 2,
  });

  // A copy of the build in which GitHub's two hosts are the stand-in's.
  const root = info.outputPath('app');
  mkdirSync(root, { recursive: true });
  cpSync(APP, root, { recursive: true, filter: (path) => !path.includes(join(APP, 'python')) });
  for (const name of readdirSync(join(root, 'assets')).filter((name) => name.endsWith('.js'))) {
    const file = join(root, 'assets', name);
    writeFileSync(
      file,
      readFileSync(file, 'utf8')
        .replaceAll(GITHUB.api, github.hosts.api)
        .replaceAll(GITHUB.raw, github.hosts.raw),
    );
  }
  const app = await serveApp({ root });
  for (const url of [app.url, host.origin, github.hosts.api, github.hosts.raw]) guard.allow(url);

  await test.step('SQL, templates, YAML and Markdown from a link', async () => {
    const aliases = Array.from(
      { length: 12 },
      (_, n) => `a${n + 1}: &a${n + 1} [${`*a${n},`.repeat(9)}]`,
    ).join('\n');
    await page.goto(
      app.url +
        (await linkTo('Stranger', {
          'README.md': `![x](${other.origin}/md) <img src="${other.origin}/html">`,
          'models/sql.sql': `from read_csv('${other.origin}/sql.csv')`,
          'models/jinja.sql': `select {{ run_query("from read_text('${other.origin}/jinja')") }}`,
          'models/aliases.yml': `a0: &a0 [x]\n${aliases}\nmodels: *a12`,
          'models/fine.sql': 'select 5 as n',
        })),
    );
    await runSql(page, "from {{ ref('fine') }}");
    await expect(cells(page)).toHaveText(['5']);
    await expect(page.getByRole('button', { name: '3 errors' })).toBeVisible();
    expect(guard.faults).toEqual([]);
  });

  await test.step('the policy binds the worker', async () => {
    const attempts = await (
      await workerOf(page)
    ).evaluate(async (url) => {
      const outcome = (attempt: Promise<unknown>) =>
        attempt.then(
          () => 'allowed',
          () => 'refused',
        );
      // In a later task, as the debugger's own evaluation is exempt from the policy.
      await new Promise((resolve) => setTimeout(resolve));
      const evaluated = new Promise((resolve) => resolve(Reflect.construct(Function, ['return 1'])));
      return Promise.all([outcome(fetch(url)), outcome(evaluated), outcome(fetch(location.origin))]);
    }, `${other.origin}/worker`);
    expect(attempts).toEqual(['refused', 'refused', 'allowed']);
  });

  await test.step('a zip’s address in a link waits for a yes', async () => {
    await page.goto(`${app.url}#open=${host.origin}/p.zip`);
    const agree = page.getByRole('button', { name: 'Download and open' });
    await expect(agree).toBeVisible();
    expect(asked).toEqual([]);
    await agree.click();
    await expect(editor(page)).toHaveText('select 7');
  });

  const openAddress = async (address: string) => {
    await chooseInMenu(page, 'Open from GitHub');
    await page.getByLabel('Address').fill(address);
    await expect(page.getByRole('dialog')).toContainText('Quern will contact 127.0.0.1');
    await page.keyboard.press('Enter');
  };
  await openAddress(`${host.origin}/moved.zip`);
  await dismiss(page, 'redirect to another site');
  await openAddress('github.com/acme/shop');
  await expect(editor(page)).toHaveText('select 8');
  await untilSaved(page);

  expect(reached).toEqual([]);
  // The two refusals above are the policy at work.
  expect(
    guard.faults
      .splice(0)
      .filter((fault) => !/Content.Security.Policy/.test(fault) && !fault.includes(other.origin)),
  ).toEqual([]);
  await Promise.all([other, host, github, app].map((server) => server.close()));
});
