import { expect, onTestFinished, test } from 'vitest';
import { directUrl, parseRepository, readRepository } from '../../src/storage/github.ts';
import { download } from '../../src/storage/remote.ts';
import { gitHubStandIn } from '../support/github-stand-in.ts';
import { listen } from '../support/static-server.ts';
import { plain, withCode } from './helpers.ts';

const PROJECT = {
  'quern.yml': 'name: shop',
  'models/a #1.sql': 'select 1',
  'models/marts/b.sql': 'select 2',
  'models/marts/deep/c.sql': 'select 3',
};

async function open(address: string, options: Partial<Parameters<typeof gitHubStandIn>[0]> = {}) {
  const github = await gitHubStandIn({ files: PROJECT, ...options });
  onTestFinished(async () => void (await github.close()));
  const { files, ...rest } = await readRepository(fetch, parseRepository(address)!, undefined, github.hosts);
  return { ...rest, files: await plain(files), requests: github.requests };
}

test.each([
  ['acme/shop', []],
  ['github.com/acme/shop/', []],
  ['https://github.com/acme/shop.git', []],
  ['git@github.com:acme/shop.git', []],
  ['https://www.github.com/acme/shop?tab=readme#top', []],
  ['https://github.com/acme/shop/tree/v1.0/my%20dbt', ['v1.0', 'my dbt']],
  ['https://github.com/acme/shop/tree/refs/heads/main/dbt', ['main', 'dbt']],
  ['https://github.com/acme/shop/archive/refs/heads/main.zip', ['main']],
])('understands %s', (address, place) => {
  expect(parseRepository(address)).toEqual({ name: 'acme/shop', place });
});

test('takes no other address for a repository', () => {
  const others = [
    'https://github.com.example/acme/shop',
    'example.com/shop.zip',
    'a/b/c',
    'acme/..',
    'https://github.com/acme/shop/blob/main/a.zip',
  ];
  expect(others.filter(parseRepository)).toEqual([]);
  expect(directUrl(new URL(others.at(-1)!)).href).toBe(
    'https://raw.githubusercontent.com/acme/shop/main/a.zip',
  );
});

test('opens a repository in two API requests, and lists what it cannot take', async () => {
  const files = {
    ...PROJECT,
    'data/big.csv': 'version https://git-lfs.github.com/spec/v1\n',
    'models/link.sql': '../x',
    vendor: '',
    '.github/ci.yml': '',
  };
  const opened = await open('acme/shop', { files, symlinks: ['models/link.sql'], submodules: ['vendor'] });
  expect(opened.name).toBe('shop');
  expect(opened.files).toEqual(PROJECT);
  expect(opened.skipped.sort()).toEqual(['.github/ci.yml', 'data/big.csv', 'models/link.sql', 'vendor']);
  expect(opened.requests).toHaveLength(2);
});

test.each([1, 3, 6])('a listing cut at %i entries still gives every file', async (treeLimit) => {
  expect((await open('acme/shop', { treeLimit })).files).toEqual(PROJECT);
});

test('finds a folder on a branch whose name has slashes', async () => {
  const branches = ['ada/feature/new'];
  const files = { 'README.md': '', 'apps/dbt/quern.yml': 'name: x', 'apps/dbt/models/a.sql': 'select 1' };
  const opened = await open('github.com/acme/shop/tree/ada/feature/new/apps/dbt', { files, branches });
  expect(opened).toMatchObject({ name: 'dbt' });
  expect(opened.files).toEqual({ 'quern.yml': 'name: x', 'models/a.sql': 'select 1' });
});

test.each([
  ['acme/private', {}, 'no public repository acme/private'],
  ['github.com/acme/shop/tree/nope', {}, 'no branch, tag or commit "nope"'],
  ['github.com/acme/shop/tree/main/nope', {}, 'no folder nope'],
  ['acme/shop', { allowance: 1 }, 'Try again in 25 minutes'],
  ['acme/shop', { allowance: 3, treeLimit: 1, retryAfter: 90 }, 'Try again in 2 minutes'],
])('explains a failure: %s %j', async (address, options, message) => {
  await expect(open(address, options)).rejects.toThrow(message);
});

test('a download that is missing, limited, oversized or broken off is refused', async () => {
  const server = await listen((request, response) => {
    if (request.url === '/missing') return response.writeHead(404).end();
    if (request.url === '/limited') return response.writeHead(429).end();
    response.writeHead(200, { 'Content-Length': request.url === '/huge' ? 2e9 : 100 });
    response.write('start', () => request.url === '/broken' && response.destroy());
  });
  onTestFinished(server.close);
  await expect(download(fetch, `${server.origin}/missing`)).rejects.toThrow('answered 404');
  await expect(download(fetch, `${server.origin}/limited`)).rejects.toThrow('Try again later');
  await expect(download(fetch, `${server.origin}/huge`)).rejects.toMatchObject(withCode('too-large'));
  await expect(download(fetch, `${server.origin}/broken`)).rejects.toMatchObject(withCode('unreachable'));
});
