import {
  cpSync,
  lstatSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { openProject as openLibrary, QuernError } from '../../src/index.ts';
import { filesOf, openProject, quern } from '../support/project.ts';

const scratch = mkdtempSync(join(tmpdir(), 'quern-'));
afterAll(() => rmSync(scratch, { recursive: true }));

function copyOfShop() {
  const dir = mkdtempSync(join(scratch, 'shop-'));
  cpSync('test/fixtures/shop', dir, { recursive: true });
  return dir;
}

test.each([
  [['biuld'], 'Did you mean build?'],
  [['build'], 'build needs DIR'],
  [['build', '.', 'extra'], 'does not take'],
  [['build', '.', '--selct', 'a'], 'Did you mean --select?'],
  [['build', '.', '--select'], 'needs a value'],
  [['compile', '.', '--vars', 'west'], 'not a map'],
  [['serve', '--port', 'http'], '0 to 65535'],
])('%j is wrong usage', async (words, message) => {
  const { code, json } = await quern(...words, '--json');
  expect([code, json]).toEqual([
    2,
    [{ error: { code: 'usage', message: expect.stringContaining(message) } }],
  ]);
});

test('help names every command, and each its flags', async () => {
  expect((await quern('--help')).stdout).toMatch(/serve[^]*compile[^]*build[^]*query[^]*sql[^]*inspect/);
  expect((await quern('test', '--help')).stdout).toContain('--test-types');
});

test('a folder that is not there is a failure', async () => {
  const { code, stderr } = await quern('compile', join(scratch, 'nowhere'));
  expect([code, stderr]).toEqual([1, expect.stringContaining('does not exist')]);
});

test('a folder with no project in it gets a warning', async () => {
  const { code, json } = await quern('compile', mkdtempSync(join(scratch, 'empty-')), '--json');
  expect([code, json[0].diagnostics]).toMatchObject([0, [{ code: 'empty-project', severity: 'warning' }]]);
});

test('compile reports as JSON and as text that quotes the line', async () => {
  const dir = copyOfShop();
  writeFileSync(join(dir, 'models/bad.sql'), "select *\nfrom {{ ref('stg_order') }}\n");
  const { code, json } = await quern('compile', dir, '--json');
  expect([code, json.length]).toEqual([1, 1]);
  expect(json[0].diagnostics).toContainEqual({
    code: 'unknown-ref',
    severity: 'error',
    file: 'models/bad.sql',
    line: 2,
    column: 9,
    message: 'There is no model, seed or snapshot named stg_order. Did you mean stg_orders?',
  });
  expect((await quern('compile', dir)).stdout).toContain("2 │ from {{ ref('stg_order') }}\n              ^");
});

test('--state carries history between runs, and --artifacts and --junit write their files', async () => {
  const dir = copyOfShop();
  const state = ['--state', join(dir, 'shop.state')];
  const pay = (rows) => writeFileSync(join(dir, 'data/payments.csv'), `id,order_id,method,amount\n${rows}`);
  pay('1,1,card,1.50\n2,1,card,10.00\n');
  await quern('run', dir, '--select', 'fct_payments', ...state);
  pay('2,1,card,20.00\n3,999,cash,300.00\n');
  const built = await quern(
    'build',
    dir,
    '--select',
    'fct_payments',
    '--artifacts',
    '--junit',
    join(dir, 'junit.xml'),
    ...state,
  );
  expect([built.code, built.stdout]).toEqual([
    1,
    expect.stringMatching(/✗ test +payments_have_orders \(1 failure/),
  ]);
  const { json } = await quern(
    'sql',
    dir,
    '-- all of it\nselect sum(amount) as n, 1 as n from fct_payments',
    '--json',
    ...state,
  );
  expect(json).toEqual([{ data: [{ n: 321.5, n_1: 1 }] }]);

  const read = (path) => readFileSync(join(dir, path), 'utf8');
  expect(read('junit.xml')).toContain('tests="2" failures="1" errors="0"');
  expect(JSON.parse(read('target/run_results.json')).results.map(({ status }) => status)).toEqual([
    'success',
    'fail',
  ]);
  expect(JSON.parse(read('target/manifest.json')).nodes['model.fct_payments'].dependsOn).toEqual([
    'source.raw.payments',
  ]);
  expect(read('target/compiled/models/marts/fct_payments.sql')).not.toContain('{{');
});

test('a state file keeps its permissions, and a link to it stays a link', async () => {
  const [file, link] = [join(scratch, 'real.state'), join(scratch, 'link.state')];
  writeFileSync(file, '', { mode: 0o600 });
  symlinkSync(file, link);
  await quern('compile', mkdtempSync(join(scratch, 'empty-')), '--state', link);
  const { mode, size } = statSync(file);
  expect([mode & 0o777, size > 0, lstatSync(link).isSymbolicLink()]).toEqual([0o600, true, true]);
});

test('a selection that leaves nothing gets a warning', async () => {
  const { ok, diagnostics } = await openProject({ 'models/a.sql': 'select 1' }).build({
    select: ['tag:nope'],
  });
  expect([ok, diagnostics]).toMatchObject([true, [{ code: 'empty-selection', severity: 'warning' }]]);
});

test('a damaged state file is refused and left alone', async () => {
  const path = join(scratch, 'notes.txt');
  writeFileSync(path, 'my notes');
  expect((await quern('compile', copyOfShop(), '--state', path)).code).toBe(1);
  expect(readFileSync(path, 'utf8')).toBe('my notes');
});

test("the app's command bar takes the same commands", async () => {
  const workspace = openProject(await filesOf('test/fixtures/shop'));
  const sql = `quern sql "select count(*) as n from {{ ref('fct_orders') }} where is_large" --json`;
  expect(await workspace.command(`${sql} --vars '{large_order: 0}'`)).toEqual({
    ok: true,
    text: '{"data":[{"n":80}]}',
    files: {},
  });
  expect((await workspace.command(sql)).text).toBe('{"data":[{"n":20}]}');
  expect(await workspace.command('run --nope')).toMatchObject({
    ok: false,
    text: expect.stringContaining('no flag --nope'),
  });
});

test('the library builds, queries and follows edits', async () => {
  const project = await openLibrary('test/fixtures/shop');
  expect((await project.build({ command: 'run', select: ['fct_orders'] })).results).toEqual([
    {
      id: 'model.fct_orders',
      kind: 'model',
      name: 'fct_orders',
      status: 'success',
      failures: null,
      message: null,
    },
  ]);
  expect((await project.query({ measures: ['orders.count'] })).data).toEqual([{ 'orders.count': 80 }]);
  project.updateFiles({ 'models/one.sql': 'select 1 as n' });
  expect(await project.sql('from one')).toEqual([{ n: 1 }]);
  await expect(project.sql('from two')).rejects.toBeInstanceOf(QuernError);
  project.updateFiles({
    'pipelines/p.yml':
      'tasks: {add: {sql: "select {{ inputs.a }} + {{ b }} as n", inputs: {a: integer}, parameters: {b: 0}}}',
  });
  const { ok, run } = await project.pipeline('add', { inputs: { a: 40 }, overrides: ['add.b=2'] });
  expect([ok, run.steps[0].result]).toEqual([true, [{ n: 42 }]]);
  await project.close();
});
