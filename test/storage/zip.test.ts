import fc from 'fast-check';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { toBlob, toBytes } from '../../src/storage/content.ts';
import { exportedFiles, folderName, writeZip } from '../../src/storage/export.ts';
import { readZip } from '../../src/storage/zip-read.ts';
import { plain, projects, withCode } from './helpers.ts';

const fixture = (name: string) => readFileSync(`test/fixtures/formats/${name}`);
const read = (bytes: Uint8Array) => readZip(toBlob(bytes), 'given.zip');
const zipOf = (files: Record<string, string>) =>
  Buffer.from(
    zipSync(Object.fromEntries(Object.entries(files).map(([path, text]) => [path, strToU8(text)]))),
  );

/** A one-file zip, with a field of its listing overwritten. */
function patched(field: number, value: number, bytes = 4) {
  const zip = zipOf({ 'data/a.csv': 'a\n'.repeat(5000) });
  zip.writeUIntLE(value, zip.indexOf('PK\x01\x02') + field, bytes);
  return zip;
}

test('any project comes back byte for byte, and another reader sees the same', () =>
  fc.assert(
    fc.asyncProperty(projects, fc.constantFrom('My Shop', 'models', 'target', '..'), async (files, name) => {
      const folder = folderName(name);
      const zip = await toBytes(await writeZip(folder, files));
      expect(await plain((await read(zip)).files)).toEqual(await plain(files));
      const other = unzipSync(zip);
      for (const [path, content] of files) expect(other[`${folder}/${path}`]).toEqual(await toBytes(content));
    }),
    { seed: 2, numRuns: 40 },
  ));

test('a file of many slices comes back whole', async () => {
  const text = Array.from({ length: 200_000 }, (_, row) => row).join('\n');
  const { files } = await readZip(await writeZip('p', new Map([['data/a.csv', text]])), 'p.zip');
  expect(await (files.get('data/a.csv') as Blob).text()).toBe(text);
});

test('an exported zip of version 1 still opens, with its table history', async () => {
  const { name, files, history, skipped } = await read(fixture('export-1.zip'));
  expect({ name, skipped, files: await plain(files) }).toEqual({
    name: 'frozen',
    skipped: [],
    files: { 'models/ledger.sql': 'select 1\n' },
  });
  expect(await toBytes(history!)).toEqual(new Uint8Array(fixture('history-1.bin')));
  expect(await plain(exportedFiles(files, history))).toMatchObject({ '.quern/.gitignore': '*\n' });
});

test('reads ZIP64 with a comment, and leaves out a symbolic link', async () => {
  const { files, skipped } = await read(fixture('zip64-by-python.zip'));
  expect(await plain(files)).toEqual({ 'models/a.sql': 'select 1', 'models/stored.sql': 'select 2' });
  expect(skipped).toEqual(['models/link.sql']);
});

test('finds the project in zips as macOS and Windows make them, and lists what it left out', async () => {
  const { name, files, skipped } = await read(
    zipOf({
      '__MACOSX/shop/._x': 'x',
      'shop/': '',
      'shop/.env': 'KEY=1',
      'shop/.git/HEAD': 'x',
      'shop/target/a.sql': 'x',
      'shop\\models\\cafe\u0301.sql': 'select 1',
    }),
  );
  expect({ name, skipped, files: await plain(files) }).toEqual({
    name: 'shop',
    skipped: ['.env', 'target/a.sql'],
    files: { 'models/café.sql': 'select 1' },
  });
});

test.each(['models/a.sql', 'pipelines/a.yml'])(
  'the folder of a lone %s is not taken for the project',
  async (path) => {
    const { name, files } = await read(zipOf({ [path]: '' }));
    expect([name, ...files.keys()]).toEqual(['given', path]);
  },
);

test('a Git LFS pointer is left out, not read as data', async () => {
  const pointer = `version https://git-lfs.github.com/spec/v1\noid sha256:${'0'.repeat(64)}\nsize 12345\n`;
  const { files, skipped } = await read(zipOf({ 'models/a.sql': '', 'data/big.csv': pointer }));
  expect([[...files.keys()], skipped]).toEqual([['models/a.sql'], ['data/big.csv']]);
});

test.each([
  ['not-zip', 'a web page', strToU8('<html>')],
  ['not-zip', 'a cut zip', zipOf({ 'a.sql': 'select 1' }).subarray(0, 60)],
  ['empty-import', 'an empty zip', zipOf({})],
  ['bad-path', 'a path that climbs out', zipOf({ 'a.sql': '', '../b.sql': '' })],
  ['bad-path', 'the same with backslashes', zipOf({ 'a\\..\\..\\b.sql': '' })],
  ['bad-path', 'an absolute path', zipOf({ '/etc/b.sql': '' })],
  ['too-large', 'a stated size past the limit', patched(24, 2e9)],
  ['zip-damaged', 'more bytes than stated', patched(24, 10)],
  ['zip-damaged', 'fewer bytes than stated', patched(24, 20_000)],
  ['zip-damaged', 'a wrong checksum', patched(16, 1)],
  ['zip-damaged', 'an offset past the end', patched(42, 1e6)],
  ['zip-unsupported', 'a password', patched(8, 1, 2)],
  ['zip-unsupported', 'bzip2', patched(10, 12, 2)],
])('refuses with %s: %s', async (code, _, zip) => {
  await expect(read(zip)).rejects.toMatchObject(withCode(code));
});

test('refuses too many files', async () => {
  const many = Object.fromEntries(
    Array.from({ length: 20_001 }, (_, index) => [`${index}.sql`, new Uint8Array()]),
  );
  await expect(read(zipSync(many, { level: 0 }))).rejects.toThrow('more than 20,000 files');
});
