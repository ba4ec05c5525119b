import { fail } from '../diagnostics/index.ts';
import type { FileContent } from '../project/types.ts';
import type { History, HistoryTable } from '../workspace/history/service.ts';
import { crc32, joinCrc32 } from './checksum.ts';
import { toBlob, toBytes } from './content.ts';

/**
 * The format: a line `quern-history 1`, a line of JSON (`Header`), each table's Arrow IPC stream in
 * order, then the CRC-32 of all that as four little-endian bytes.
 */
const VERSION = 1;
const NEWLINE = 0x0a;
const CHECKSUM_BYTES = 4;

interface Header {
  tables: (Omit<HistoryTable, 'ipc'> & { bytes: number })[];
  extra: History['extra'];
}

/** History is encoded after each node that changes it, so an unchanged table is neither copied nor read again. */
const encodedTables = new WeakMap<Uint8Array, { blob: Blob; crc: number }>();

export function encodeHistory({ tables, extra }: History): Blob {
  const header: Header = {
    tables: tables.map(({ ipc, ...table }) => ({ ...table, bytes: ipc.length })),
    extra,
  };
  const head = new TextEncoder().encode(`quern-history ${VERSION}\n${JSON.stringify(header)}\n`);
  const parts = tables.map(({ ipc }) => {
    if (!encodedTables.has(ipc)) encodedTables.set(ipc, { blob: toBlob(ipc), crc: crc32(ipc) });
    return encodedTables.get(ipc)!;
  });
  const checksum = new Uint8Array(CHECKSUM_BYTES);
  const crc = parts.reduce((before, part) => joinCrc32(before, part.crc, part.blob.size), crc32(head));
  new DataView(checksum.buffer).setUint32(0, crc, true);
  return toBlob(head, ...parts.map(({ blob }) => blob), checksum);
}

/** Refuses what `decodeHistory` would. Returns a copy, which outlives the place that it was stored in. */
export async function checkHistory(stored: FileContent, name?: string): Promise<Blob> {
  const bytes = await toBytes(stored);
  decodeHistory(bytes, name);
  return toBlob(bytes);
}

/** `name` says in an error where the bytes came from. */
export function decodeHistory(bytes: Uint8Array, name = 'The saved table history'): History {
  const text = (start: number, end: number) => new TextDecoder().decode(bytes.subarray(start, end));
  const version = /^quern-history (\d+)\n/.exec(text(0, 32));
  if (!version) {
    fail(
      'history-format',
      `${name} is not Quern table history.`,
      'Use a file that Quern wrote, or a new one.',
    );
  }
  if (Number(version[1]) > VERSION) {
    fail('history-version', `${name} was written by a newer Quern.`, 'Update Quern to read it.');
  }
  const end = bytes.length - CHECKSUM_BYTES;
  if (new DataView(bytes.buffer, bytes.byteOffset).getUint32(end, true) !== crc32(bytes.subarray(0, end))) {
    fail(
      'history-damaged',
      `${name} is cut short or damaged.`,
      'Restore it from a copy, or remove it to start over.',
    );
  }
  let at = bytes.indexOf(NEWLINE, version[0].length) + 1;
  const { tables, extra } = JSON.parse(text(version[0].length, at)) as Header;
  return {
    extra,
    // Copied, because Arrow needs aligned buffers.
    tables: tables.map(({ bytes: size, ...table }) => ({
      ...table,
      ipc: new Uint8Array(bytes.subarray(at, (at += size))),
    })),
  };
}
