import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { crc32, joinCrc32 } from '../../src/storage/checksum.ts';
import { toBytes } from '../../src/storage/content.ts';
import { decodeHistory, encodeHistory } from '../../src/storage/history.ts';
import { emptyEngine } from '../support/engine.ts';

const frozen = readFileSync('test/fixtures/formats/history-1.bin');

test('table history of version 1 still restores, with its types', async () => {
  const { tables, extra } = decodeHistory(frozen);
  const engine = await emptyEngine();
  for (const table of tables) engine.restoreTable(table);
  expect(engine.query('from analytics.main.ledger order by id')).toEqual({
    columns: [
      { name: 'id', type: 'HUGEINT' },
      { name: 'amount', type: 'DECIMAL(18,2)' },
      { name: 'day', type: 'DATE' },
      { name: 'tags', type: 'VARCHAR[]' },
    ],
    rows: [
      [1, 12.34, '2024-03-01', ['a', 'é']],
      ['170141183460469231731687303715884105727', null, null, null],
    ],
  });
  expect(engine.query('from analytics.snapshots.nothing').rows).toEqual([]);
  expect(tables.map(({ owner }) => owner)).toEqual(['model.ledger', 'snapshot.nothing']);
  expect(extra).toEqual({ note: 'line one\nline two' });
});

test('writing what was read gives the same bytes, also from tables that were encoded before', async () => {
  const history = decodeHistory(frozen);
  encodeHistory({ tables: history.tables.toReversed(), extra: {} });
  expect(await toBytes(encodeHistory(history))).toEqual(new Uint8Array(frozen));
});

test('joined checksums equal that of the joined bytes', () => {
  const bytes = fc.uint8Array({ maxLength: 5000, size: 'max' });
  fc.assert(
    fc.property(bytes, bytes, (a, b) => joinCrc32(crc32(a), crc32(b), b.length) === crc32(b, crc32(a))),
    { seed: 4, numRuns: 50 },
  );
});

test('any cut or changed byte is refused by name', () => {
  for (let at = 0; at < frozen.length; at += 7) {
    const changed = Uint8Array.from(frozen, (byte, index) => (index === at ? byte ^ 0x10 : byte));
    expect(() => decodeHistory(changed, 'state.bin')).toThrow(/^state\.bin /);
    expect(() => decodeHistory(frozen.subarray(0, at), 'state.bin')).toThrow(/^state\.bin /);
  }
});

test('a newer version asks for an update', () => {
  expect(() => decodeHistory(Buffer.from('quern-history 2\n{}\n'))).toThrow('newer Quern');
});
