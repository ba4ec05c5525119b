import type { ColumnMetaData, PageHeader } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { parquetHeader } from 'hyparquet/src/column.js';
import { decompressPage } from 'hyparquet/src/datapage.js';
import { hasZero } from '../arrow.ts';
import type { Scratch } from '../scratch.ts';
import { viewOf } from '../text/bytes.ts';
import type { Leaf } from './schema.ts';
import { ensure, readHybrid, readValues, type Values } from './values.ts';

/** Entries of one leaf column. An entry has a value when its definition level is the leaf's own. */
export interface Page {
  definitions: Uint8Array;
  repetitions: Uint8Array;
  values: Values;
}

/** Decodes a column chunk a page at a time. */
export function* readPages(
  chunk: Uint8Array,
  { codec, num_values }: ColumnMetaData,
  leaf: Leaf,
  scratch: Scratch,
): Generator<Page> {
  const reader = { view: viewOf(chunk), offset: 0 };
  const inflate = (bytes: Uint8Array, size: number) =>
    size === 0 ? new Uint8Array() : decompressPage(bytes, size, codec, compressors);
  let dictionary: Values | undefined;
  for (let left = Number(num_values); left > 0;) {
    const header = parquetHeader(reader);
    const stored = chunk.subarray(reader.offset, (reader.offset += header.compressed_page_size));
    ensure(stored.length === header.compressed_page_size, 'a page is cut short');
    ensure(header.crc === undefined || header.crc === crc32(stored), 'a page fails its checksum');
    if (header.dictionary_page_header) {
      const bytes = inflate(stored, header.uncompressed_page_size);
      dictionary = readValues(
        bytes,
        'PLAIN',
        header.dictionary_page_header.num_values,
        leaf.element,
        scratch,
      );
      continue;
    }
    const data = header.data_page_header ?? header.data_page_header_v2;
    if (!data) continue;
    ensure(data.num_values >= 0 && data.num_values <= left, 'a page has more values than its column');
    const parts = header.data_page_header
      ? splitFirstVersion(inflate(stored, header.uncompressed_page_size), header, leaf)
      : splitSecondVersion(stored, header, inflate);
    const definitions = readLevels(
      parts.definitions,
      leaf.definition,
      scratch.array(Uint8Array, data.num_values),
    );
    const count = countValues(definitions, leaf.definition);
    yield {
      definitions,
      repetitions: readLevels(parts.repetitions, leaf.repetition, scratch.array(Uint8Array, data.num_values)),
      values: readValues(parts.values, data.encoding, count, leaf.element, scratch, dictionary),
    };
    left -= data.num_values;
  }
}

export function countValues(definitions: Uint8Array, level: number): number {
  if (level === 0 || (level === 1 && !hasZero(definitions))) return definitions.length;
  let count = 0;
  for (let at = 0; at < definitions.length; at++) if (definitions[at] === level) count++;
  return count;
}

function splitFirstVersion(page: Uint8Array, { data_page_header: header }: PageHeader, leaf: Leaf) {
  let at = 0;
  const levels = (highest: number, encoding: string | undefined) => {
    if (highest === 0) return new Uint8Array();
    ensure(encoding === 'RLE', `it uses the obsolete level encoding ${encoding}`);
    return page.subarray(at + 4, (at += 4 + viewOf(page).getUint32(at, true)));
  };
  const repetitions = levels(leaf.repetition, header!.repetition_level_encoding);
  const definitions = levels(leaf.definition, header!.definition_level_encoding);
  return { repetitions, definitions, values: page.subarray(at) };
}

function splitSecondVersion(
  stored: Uint8Array,
  page: PageHeader,
  inflate: (bytes: Uint8Array, size: number) => Uint8Array,
) {
  const header = page.data_page_header_v2!;
  const middle = header.repetition_levels_byte_length;
  const end = middle + header.definition_levels_byte_length;
  const values = stored.subarray(end);
  return {
    repetitions: stored.subarray(0, middle),
    definitions: stored.subarray(middle, end),
    values: header.is_compressed === false ? values : inflate(values, page.uncompressed_page_size - end),
  };
}

function readLevels(bytes: Uint8Array, highest: number, levels: Uint8Array): Uint8Array {
  readHybrid(bytes, 32 - Math.clz32(highest), levels);
  return levels;
}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  for (let bit = 0; bit < 8; bit++) byte = byte & 1 ? 0xedb88320 ^ (byte >>> 1) : byte >>> 1;
  return byte;
});

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = CRC_TABLE[(crc ^ bytes[at]!) & 0xff]! ^ (crc >>> 8);
  return ~crc;
}
