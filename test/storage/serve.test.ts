import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { serve, type Serving } from '../../src/cli/serve/server.ts';

let root: string;
let server: Serving;
let id: string;

const onDisk = (path: string) => readFileSync(join(root, path), 'utf8');
function put(path: string, content: string) {
  mkdirSync(dirname(join(root, path)), { recursive: true });
  writeFileSync(join(root, path), content);
}

/** Not `fetch`, which tidies the path and forbids a Host header. */
function send(method: string, path: string, { body = '', headers = {} } = {}) {
  return new Promise<{ status: number; body: string; headers: any }>((resolve, reject) => {
    const options = { method, path, agent: false, headers: { 'quern-folder': id ?? '', ...headers } };
    request(server.url, options, async (reply) =>
      resolve({ status: reply.statusCode!, headers: reply.headers, body: await text(reply) }),
    )
      .on('error', reject)
      .end(body);
  });
}
const file = (path: string, tag = '') => `/folder/file?${new URLSearchParams({ path, tag })}`;
const list = async () =>
  JSON.parse((await send('GET', '/folder/list')).body) as { path: string; tag: string }[];
const tagOf = async (path: string) => (await list()).find((entry) => entry.path === path)!.tag;

beforeEach(async () => {
  root = mkdtempSync(join(tmpdir(), 'quern-serve-'));
  put('app/index.html', 'the app');
  put('app-private/key.txt', 'outside');
  put('outside/secret.sql', 'outside');
  put('shop/models/a.sql', 'select 1');
  put('shop/.env', 'hidden');
  put('shop/target/a.sql', 'output');
  symlinkSync(join(root, 'outside'), join(root, 'shop/linked'));
  symlinkSync(join(root, 'outside/secret.sql'), join(root, 'shop/models/link.sql'));
  server = await serve({ dir: join(root, 'shop'), app: join(root, 'app'), port: 0 });
  id = JSON.parse((await send('GET', '/folder.json')).body).id;
});

afterEach(async () => {
  await server.close();
  rmSync(root, { recursive: true });
});

test('serves the app on loopback, and nothing beside it', async () => {
  expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect((await send('GET', '/')).body).toBe('the app');
  for (const path of [
    '/../outside/secret.sql',
    '/..%2Foutside%2Fsecret.sql',
    '/..%2Fapp-private/key.txt',
    '/%00',
    '/%E0',
  ]) {
    expect((await send('GET', path)).status, path).toBeGreaterThanOrEqual(400);
  }
});

test('neither lists, reads nor writes outside the folder, behind a link or in hidden files', async () => {
  expect((await list()).map(({ path }) => path)).toEqual(['models/a.sql']);
  const paths = [
    '../outside/secret.sql',
    join(root, 'outside/secret.sql'),
    'linked/secret.sql',
    'linked/new.sql',
    'models/link.sql',
    '.env',
    '.git/hooks/x',
    '',
  ];
  for (const path of paths) {
    for (const method of ['GET', 'PUT', 'DELETE'])
      expect((await send(method, file(path))).status, `${method} ${path}`).toBe(400);
    expect((await send('POST', '/folder/texts', { body: JSON.stringify([path]) })).status).toBe(400);
  }
  expect(readdirSync(join(root, 'outside'))).toEqual(['secret.sql']);
  expect([onDisk('outside/secret.sql'), onDisk('shop/.env')]).toEqual(['outside', 'hidden']);
});

test.each([
  { origin: 'http://127.0.0.1:1' },
  { origin: 'null' },
  { host: 'rebound.example' },
  { 'quern-folder': 'another' },
])('is closed to a request with %j', async (headers) => {
  for (const method of ['GET', 'PUT', 'OPTIONS']) {
    const reply = await send(method, file('models/a.sql'), { headers });
    expect(reply.status).toBe(403);
    expect(reply.headers['access-control-allow-origin']).toBeUndefined();
  }
  expect(onDisk('shop/models/a.sql')).toBe('select 1');
});

test('writes an edit, keeping Windows line ends and leaving no litter', async () => {
  put('shop/models/a.sql', 'select\r\n1\r\n');
  const reply = await send('PUT', file('models/a.sql', await tagOf('models/a.sql')), { body: 'select\n2\n' });
  expect(JSON.parse(reply.body)).toEqual({ tag: await tagOf('models/a.sql') });
  expect(onDisk('shop/models/a.sql')).toBe('select\r\n2\r\n');
  expect(readdirSync(join(root, 'shop/models'))).toEqual(['a.sql', 'link.sql']);
});

test('a file that changed on disk is neither overwritten nor deleted', async () => {
  const stale = await tagOf('models/a.sql');
  put('shop/models/a.sql', 'select 1 -- from an editor');
  await send('DELETE', file('models/a.sql', stale));
  const reply = await send('PUT', file('models/a.sql', stale), { body: 'from the tab' });
  expect(JSON.parse(reply.body).keptAs).toBe('models/a.sql.conflict');
  expect([onDisk('shop/models/a.sql'), onDisk('shop/models/a.sql.conflict')]).toEqual([
    'from the tab',
    'select 1 -- from an editor',
  ]);
});

test('a removal takes the folders that it empties, and table history stays out of git', async () => {
  await send('PUT', file('new/deep/b.sql'), { body: 'select 2' });
  await send('DELETE', file('new/deep/b.sql', await tagOf('new/deep/b.sql')));
  await send('PUT', file('.quern/history'), { body: 'x' });
  expect(readdirSync(join(root, 'shop'))).toEqual(['.env', '.quern', 'linked', 'models', 'target']);
  expect(onDisk('shop/.quern/.gitignore')).toBe('*\n');
});

test('says what is wrong with a folder or a port', async () => {
  const app = join(root, 'app');
  await expect(serve({ dir: join(root, 'nope'), app, port: 0 })).rejects.toThrow('is not a folder');
  await expect(serve({ dir: join(root, 'shop/.env'), app, port: 0 })).rejects.toThrow('is not a folder');
  await expect(serve({ app, port: Number(new URL(server.url).port) })).rejects.toThrow('is in use');
});
