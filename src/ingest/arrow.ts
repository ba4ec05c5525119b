import {
  Bool,
  Field,
  List,
  makeData,
  Null,
  Struct,
  Utf8,
  type Data,
  type DataType,
  type Int,
} from 'apache-arrow';
import { Scratch } from './scratch.ts';
import { viewOf } from './text/bytes.ts';

const WORD = 4;

/** `present` has a byte per row, 0 for NULL. */
export function validity(present: Uint8Array) {
  const { length } = present;
  if (!hasZero(present)) return { length, nullCount: 0 };
  const nullBitmap = packBits(present);
  let nullCount = length;
  for (let row = 0; row < length; row++) nullCount -= present[row]!;
  return { length, nullCount, nullBitmap };
}

/** As `flags.includes(0)`, for flags of 0 and 1, and several times as fast. */
export function hasZero(flags: Uint8Array): boolean {
  const view = viewOf(flags);
  const whole = flags.length - (flags.length % WORD);
  for (let at = 0; at < whole; at += WORD) if (view.getInt32(at, true) !== 0x01010101) return true;
  return flags.includes(0, whole);
}

function packBits(flags: Uint8Array): Uint8Array {
  const bits = new Uint8Array((flags.length + 7) >> 3);
  for (let row = 0; row < flags.length; row++) bits[row >> 3]! |= flags[row]! << (row & 7);
  return bits;
}

/** A column of a fixed-width type, from the bytes of its values. */
export function fixedData(type: DataType, values: ArrayBufferView, present: Uint8Array): Data {
  const { ArrayType } = type;
  const data = new ArrayType(
    values.buffer,
    values.byteOffset,
    values.byteLength / ArrayType.BYTES_PER_ELEMENT,
  );
  return makeData({ type: type as Int, data, ...validity(present) });
}

export function booleanData(values: Uint8Array, present: Uint8Array): Data {
  return makeData({ type: new Bool(), data: packBits(values), ...validity(present) });
}

export function nullData(length: number): Data {
  return makeData({ type: new Null(), length });
}

/** Byte strings that lie anywhere in one buffer. */
export interface Slices {
  bytes: Uint8Array;
  starts: Int32Array;
  ends: Int32Array;
}

export function slicesOf(texts: string[]): Slices {
  const joined = texts.join('');
  const encoder = new TextEncoder();
  let bytes = encoder.encode(joined);
  const ascii = bytes.length === joined.length;
  // Lone surrogates that met in the join take more room apart.
  if (!ascii) bytes = new Uint8Array(bytes.length + 2 * texts.length);
  const starts = new Int32Array(texts.length);
  const ends = new Int32Array(texts.length);
  let at = 0;
  texts.forEach((text, index) => {
    starts[index] = at;
    at += ascii ? text.length : encoder.encodeInto(text, bytes.subarray(at)).written;
    ends[index] = at;
  });
  return { bytes, starts, ends };
}

/** Below this length a loop beats the cost of making a subarray. */
const SHORT_COPY = 96;

/** Byte strings end to end. */
interface Packed {
  bytes: Uint8Array;
  offsets: Int32Array;
}

export function packSlices(parts: Slices[], scratch: Scratch): Packed {
  const count = parts.reduce((sum, { starts }) => sum + starts.length, 0);
  const offsets = scratch.array(Int32Array, count + 1);
  let size = 0;
  let index = 0;
  for (const { starts, ends } of parts) {
    for (let row = 0; row < starts.length; row++) offsets[++index] = size += ends[row]! - starts[row]!;
  }
  const packed = scratch.dirtyArray(Uint8Array, size + WORD);
  parts.reduce((at, part) => copySlices(part, packed, at), 0);
  return { bytes: packed.subarray(0, size), offsets };
}

/** Copies whole words. What a last word has too much is overwritten by the next slice. */
function copySlices({ bytes, starts, ends }: Slices, packed: Uint8Array, to: number): number {
  const source = viewOf(bytes);
  const target = viewOf(packed);
  const lastWord = bytes.length - WORD;
  for (let row = 0; row < starts.length; row++) {
    const from = starts[row]!;
    const end = ends[row]!;
    const length = end - from;
    if (length >= SHORT_COPY || end > lastWord) packed.set(bytes.subarray(from, end), to);
    else
      for (let at = 0; at < length; at += WORD)
        target.setInt32(to + at, source.getInt32(from + at, true), true);
    to += length;
  }
  return to;
}

export function packedData({ bytes, offsets }: Packed, present: Uint8Array, type: DataType): Data {
  return makeData({ type: type as Utf8, valueOffsets: offsets, data: bytes, ...validity(present) });
}

export function stringData(slices: Slices, present: Uint8Array, scratch = new Scratch()): Data {
  return packedData(packSlices([slices], scratch), present, new Utf8());
}

export function listData(child: Data, valueOffsets: Int32Array, present: Uint8Array): Data {
  return makeData({
    type: new List(new Field('item', child.type, true)),
    valueOffsets,
    child,
    ...validity(present),
  });
}

export function structData(fields: { name: string; data: Data }[], present: Uint8Array): Data<Struct> {
  const type = new Struct(fields.map(({ name, data }) => new Field(name, data.type, true)));
  return makeData({ type, children: fields.map(({ data }) => data), ...validity(present) });
}

/** Writes a safe integer as `width` little-endian 32-bit words, at word `at`. */
export function putInteger(words: Int32Array, at: number, width: 2 | 4, value: number): void {
  words[at] = value;
  words[at + 1] = Math.floor(value / 2 ** 32);
  if (width === 4 && value < 0) words[at + 2] = words[at + 3] = -1;
}

export function putBigInteger(words: Int32Array, at: number, width: 2 | 4, value: bigint): void {
  for (let word = 0; word < width; word++) {
    words[at + word] = Number(BigInt.asIntN(32, value >> BigInt(32 * word)));
  }
}
