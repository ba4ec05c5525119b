import type { SchemaElement } from 'hyparquet';
import { alpDecode } from 'hyparquet/src/alp.js';
import { deltaBinaryUnpack, deltaByteArray, deltaLengthByteArray } from 'hyparquet/src/delta.js';
import type { Slices } from '../arrow.ts';
import type { Scratch } from '../scratch.ts';
import { concatBytes, viewOf } from '../text/bytes.ts';

/**
 * The values of a page that are not NULL: packed end to end if they have one width, with a byte
 * for each boolean. Values never become JavaScript strings or numbers on their way to the engine.
 */
export type Values = Uint8Array | Slices;

const WIDTHS: Record<string, number> = { BOOLEAN: 1, INT32: 4, FLOAT: 4, INT64: 8, DOUBLE: 8, INT96: 12 };

/** Undefined for byte strings of any length. */
export function widthOf({ type, type_length }: SchemaElement): number | undefined {
  return type === 'FIXED_LEN_BYTE_ARRAY' ? type_length : WIDTHS[type!];
}

export function ensure(holds: boolean, otherwise: string): asserts holds {
  if (!holds) throw new Error(otherwise);
}

/** Parquet's mix of runs and bit-packed groups, used for levels and dictionary indexes. */
export function readHybrid(bytes: Uint8Array, bitWidth: number, output: Uint8Array | Int32Array): void {
  if (bitWidth === 0) return;
  ensure(bitWidth <= 32, 'a page has a bad bit width');
  const view = viewOf(bytes);
  for (let at = 0, done = 0; done < output.length;) {
    let header = 0;
    for (let shift = 0, more = true; more; shift += 7) {
      ensure(at < bytes.length, 'a page ends early');
      header |= (bytes[at]! & 0x7f) << shift;
      more = bytes[at++]! >= 0x80;
    }
    const count = header >>> 1;
    if (header & 1) {
      const end = Math.min(output.length, done + count * 8);
      ensure(at + ((end - done) * bitWidth) / 8 <= bytes.length, 'a page ends early');
      unpackBits(view, at, bitWidth, output, done, end);
      done = end;
      at += count * bitWidth;
    } else {
      let value = 0;
      for (let shift = 0; shift < bitWidth; shift += 8) value |= bytes[at++]! << shift;
      output.fill(value, done, (done += count));
    }
  }
}

function unpackBits(
  view: DataView,
  start: number,
  bitWidth: number,
  output: Uint8Array | Int32Array,
  from: number,
  to: number,
): void {
  const mask = (2 ** bitWidth - 1) | 0;
  // One word holds any value of up to 25 bits, wherever in a byte it starts.
  const lastWord = bitWidth > 25 ? -1 : view.byteLength - 4;
  for (let index = from, bit = 0; index < to; index++, bit += bitWidth) {
    const byte = start + (bit >>> 3);
    const bits = byte <= lastWord ? view.getInt32(byte, true) >>> (bit & 7) : bitsAt(view, byte, bit & 7);
    output[index] = bits & mask;
  }
}

function bitsAt(view: DataView, byte: number, shift: number): number {
  let bits = 0;
  for (let at = Math.min(byte + 4, view.byteLength - 1); at >= byte; at--)
    bits = bits * 256 + view.getUint8(at);
  return Math.floor(bits / 2 ** shift) | 0;
}

export function readValues(
  bytes: Uint8Array,
  encoding: string,
  count: number,
  element: SchemaElement,
  scratch: Scratch,
  dictionary?: Values,
): Values {
  const width = widthOf(element);
  if (count === 0 || encoding === 'PLAIN') return readPlain(bytes, count, element, scratch);
  const reader = { view: viewOf(bytes), offset: 0 };
  switch (encoding) {
    case 'PLAIN_DICTIONARY':
    case 'RLE_DICTIONARY': {
      ensure(dictionary !== undefined, 'a dictionary is missing');
      const indexes = scratch.array(Int32Array, count);
      readHybrid(bytes.subarray(1), bytes[0]!, indexes);
      return lookUp(dictionary, indexes, width!, scratch);
    }
    case 'RLE': {
      const flags = new Uint8Array(count);
      readHybrid(bytes.subarray(4), 1, flags);
      return flags;
    }
    case 'DELTA_BINARY_PACKED': {
      const integers = width === 4 ? new Int32Array(count) : new BigInt64Array(count);
      deltaBinaryUnpack(reader, count, integers);
      return new Uint8Array(integers.buffer);
    }
    case 'DELTA_LENGTH_BYTE_ARRAY':
    case 'DELTA_BYTE_ARRAY': {
      const strings = new Array<Uint8Array>(count);
      (encoding === 'DELTA_BYTE_ARRAY' ? deltaByteArray : deltaLengthByteArray)(reader, count, strings);
      return width ? concatBytes(strings) : joinSlices(strings);
    }
    case 'BYTE_STREAM_SPLIT':
      ensure(bytes.length >= count * width!, 'a page ends early');
      return new Uint8Array(count * width!).map(
        (_, at) => bytes[(at % width!) * count + Math.floor(at / width!)]!,
      );
    case 'ALP':
      return new Uint8Array((alpDecode(reader, count, element.type!) as Float64Array).buffer);
    default:
      throw new Error(`it uses the unknown encoding ${encoding}`);
  }
}

function readPlain(bytes: Uint8Array, count: number, element: SchemaElement, scratch: Scratch): Values {
  const width = widthOf(element);
  if (width !== undefined) {
    const packed = element.type === 'BOOLEAN';
    ensure(bytes.length >= (packed ? count / 8 : count * width), 'a page ends early');
    return packed
      ? new Uint8Array(count).map((_, at) => (bytes[at >> 3]! >> (at & 7)) & 1)
      : bytes.subarray(0, count * width);
  }
  const view = viewOf(bytes);
  const starts = scratch.array(Int32Array, count);
  const ends = scratch.array(Int32Array, count);
  let at = 0;
  for (let index = 0; index < count; index++) {
    starts[index] = at + 4;
    ends[index] = at += 4 + view.getUint32(at, true);
  }
  ensure(at <= bytes.length, 'a page ends early');
  return { bytes, starts, ends };
}

function joinSlices(strings: Uint8Array[]): Slices {
  let at = 0;
  const ends = Int32Array.from(strings, ({ length }) => (at += length));
  return {
    bytes: concatBytes(strings),
    starts: ends.map((end, index) => end - strings[index]!.length),
    ends,
  };
}

function lookUp(dictionary: Values, indexes: Int32Array, width: number, scratch: Scratch): Values {
  const size = dictionary instanceof Uint8Array ? dictionary.length / width : dictionary.starts.length;
  ensure(allBelow(indexes, size), 'a page points outside its dictionary');
  if (dictionary instanceof Uint8Array) return gather(dictionary, indexes, width, scratch);
  const pick = (words: Int32Array) => gatherWords(words, indexes, 1, scratch);
  return { bytes: dictionary.bytes, starts: pick(dictionary.starts), ends: pick(dictionary.ends) };
}

function allBelow(indexes: Int32Array, size: number): boolean {
  for (let at = 0; at < indexes.length; at++) if (indexes[at]! < 0 || indexes[at]! >= size) return false;
  return true;
}

/** The values at `indexes`; a negative index gives zeros. */
export function gather(values: Uint8Array, indexes: Int32Array, width: number, scratch: Scratch): Uint8Array {
  if (width % 4 === 0) {
    const aligned = values.byteOffset % 4 === 0 ? values : values.slice();
    const words = new Int32Array(aligned.buffer, aligned.byteOffset, aligned.length / 4);
    const { buffer, byteOffset, byteLength } = gatherWords(words, indexes, width / 4, scratch);
    return new Uint8Array(buffer, byteOffset, byteLength);
  }
  const gathered = scratch.array(Uint8Array, indexes.length * width);
  for (let at = 0; at < gathered.length; at++)
    gathered[at] = values[indexes[(at / width) | 0]! * width + (at % width)] ?? 0;
  return gathered;
}

function gatherWords(words: Int32Array, indexes: Int32Array, width: number, scratch: Scratch): Int32Array {
  const gathered = scratch.array(Int32Array, indexes.length * width);
  for (let word = 0; word < width; word++) {
    for (let at = 0; at < indexes.length; at++) {
      const index = indexes[at]!;
      if (index >= 0) gathered[at * width + word] = words[index * width + word]!;
    }
  }
  return gathered;
}
