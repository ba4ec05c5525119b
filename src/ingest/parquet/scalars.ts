import * as arrow from 'apache-arrow';
import type { SchemaElement } from 'hyparquet';
import { parseFloat16 } from 'hyparquet/src/convert.js';
import { booleanData, fixedData, packedData, putBigInteger, slicesOf, stringData } from '../arrow.ts';
import type { Scratch } from '../scratch.ts';
import { viewOf } from '../text/bytes.ts';
import { isUtf8 } from '../text/utf8.ts';
import { ensure, widthOf } from './values.ts';

/** A value for each row of a leaf column, zeros or nothing where it is NULL. */
export interface Slots {
  bytes: Uint8Array;
  /** For byte strings of any length. */
  offsets?: Int32Array;
  present: Uint8Array;
}

export interface Scalar {
  /** The engine's type. */
  type: string;
  convert(slots: Slots, scratch: Scratch): arrow.Data;
}

export interface ScalarOptions {
  /** Instants become TIMESTAMPTZ, as in DuckDB's own reader, rather than TIMESTAMP in UTC. */
  zoned: boolean;
  binaryAsText: boolean;
}

const UNITS = {
  MILLIS: arrow.TimeUnit.MILLISECOND,
  MICROS: arrow.TimeUnit.MICROSECOND,
  NANOS: arrow.TimeUnit.NANOSECOND,
};
const INTEGERS: Record<number, string> = { 8: 'TINYINT', 16: 'SMALLINT', 32: 'INTEGER', 64: 'BIGINT' };
const JULIAN_DAY_OF_1970 = 2_440_588n;

/** Types a leaf column as DuckDB's Parquet reader does. */
export function scalarOf(element: SchemaElement, options: ScalarOptions): Scalar {
  const annotation =
    element.logical_type?.type ?? element.converted_type?.replace(/_(?:MILLIS|MICROS)$/, '') ?? '';
  return annotated(element, annotation, options) ?? physical(element, annotation, options);
}

function annotated(element: SchemaElement, annotation: string, options: ScalarOptions): Scalar | undefined {
  const { logical_type: logical, converted_type: converted = '' } = element;
  const width = widthOf(element);
  const unit =
    UNITS[logical && 'unit' in logical ? logical.unit : converted.endsWith('MILLIS') ? 'MILLIS' : 'MICROS'];
  const each = <T>(slots: Slots, read: (value: Uint8Array) => T) =>
    Array.from(slots.present, (_, row) => read(valueAt(slots, row, width)));
  const printed = (type: string, print: (value: Uint8Array) => string): Scalar => ({
    type,
    convert: (slots) => stringData(slicesOf(each(slots, print)), slots.present),
  });

  switch (annotation) {
    case 'DECIMAL': {
      const { precision = 0, scale = 0 } = logical?.type === 'DECIMAL' ? logical : element;
      if (precision > 38) return printed('VARCHAR', (value) => decimalText(value, scale));
      const type = new arrow.Decimal(scale, precision, 128);
      const littleEndian = element.type === 'INT32' || element.type === 'INT64';
      return {
        type: `DECIMAL(${precision},${scale})`,
        convert: (slots, scratch) =>
          fixedData(type, (littleEndian ? widen : widenBigEndian)(slots, width ?? 0, scratch), slots.present),
      };
    }
    case 'DATE':
      return direct('DATE', new arrow.DateDay());
    case 'TIME':
      return direct('TIME', new arrow.Time(unit, width === 4 ? 32 : 64));
    case 'TIMESTAMP': {
      const zoned = options.zoned && logical?.type === 'TIMESTAMP' && logical.isAdjustedToUTC;
      return direct(
        zoned ? 'TIMESTAMPTZ' : unit === UNITS.NANOS ? 'TIMESTAMP_NS' : 'TIMESTAMP',
        new arrow.Timestamp(unit),
      );
    }
    case 'UUID':
      return printed('UUID', hex);
    case 'INTERVAL':
      return printed('INTERVAL', (value) =>
        ['months', 'days', 'milliseconds']
          .map((name, at) => `${viewOf(value).getUint32(at * 4, true)} ${name}`)
          .join(' '),
      );
    case 'FLOAT16':
      return {
        type: 'FLOAT',
        convert: (slots) =>
          fixedData(
            new arrow.Float32(),
            Float32Array.from(each(slots, (value) => parseFloat16(value)!)),
            slots.present,
          ),
      };
  }
  return undefined;
}

function physical(element: SchemaElement, annotation: string, options: ScalarOptions): Scalar {
  const { logical_type: logical, converted_type: converted = '' } = element;
  switch (element.type) {
    case 'BOOLEAN':
      return { type: 'BOOLEAN', convert: ({ bytes, present }) => booleanData(bytes, present) };
    case 'FLOAT':
      return direct('FLOAT', new arrow.Float32());
    case 'DOUBLE':
      return direct('DOUBLE', new arrow.Float64());
    case 'INT32':
    case 'INT64': {
      const stored = element.type === 'INT32' ? 32 : 64;
      const signed = logical?.type === 'INTEGER' ? logical.isSigned : !converted.startsWith('UINT');
      const bits =
        logical?.type === 'INTEGER' ? logical.bitWidth : Number(/INT_(\d+)/.exec(converted)?.[1] ?? stored);
      return direct(
        `${signed ? '' : 'U'}${INTEGERS[bits] ?? INTEGERS[stored]}`,
        new arrow.Int(signed, stored),
      );
    }
    case 'INT96':
      return {
        type: 'TIMESTAMP',
        convert: (slots) => fixedData(new arrow.TimestampMicrosecond(), sparkTimes(slots), slots.present),
      };
    default: {
      const text = /^(?:STRING|UTF8|ENUM|JSON)$/.test(annotation) || options.binaryAsText;
      return {
        type: text ? 'VARCHAR' : 'BLOB',
        convert({ bytes, offsets, present }) {
          ensure(!text || isUtf8(bytes), `column ${element.name} holds text that is not UTF-8`);
          offsets ??= Int32Array.from({ length: present.length + 1 }, (_, row) => row * element.type_length!);
          return packedData({ bytes, offsets }, present, text ? new arrow.Utf8() : new arrow.Binary());
        },
      };
    }
  }
}

/** Parquet and Arrow lay these out alike. */
function direct(type: string, arrowType: arrow.DataType): Scalar {
  return {
    type,
    convert: ({ bytes, present }) =>
      fixedData(arrowType, bytes.byteOffset % 8 === 0 ? bytes : bytes.slice(), present),
  };
}

function valueAt({ bytes, offsets }: Slots, row: number, width = 0): Uint8Array {
  return offsets
    ? bytes.subarray(offsets[row], offsets[row + 1])
    : bytes.subarray(row * width, (row + 1) * width);
}

function hex(bytes: Uint8Array): string {
  return bytes.reduce((text, byte) => text + byte.toString(16).padStart(2, '0'), '');
}

function widen({ bytes, present }: Slots, width: number, scratch: Scratch): Int32Array {
  const view = viewOf(bytes);
  const words = scratch.array(Int32Array, present.length * 4);
  for (let row = 0; row < present.length; row++) {
    const low = view.getInt32(row * width, true);
    const high = width === 8 ? view.getInt32(row * width + 4, true) : low >> 31;
    words[row * 4] = low;
    words[row * 4 + 1] = high;
    words[row * 4 + 2] = words[row * 4 + 3] = high >> 31;
  }
  return words;
}

function widenBigEndian({ bytes, offsets, present }: Slots, width: number, scratch: Scratch): Uint8Array {
  const wide = scratch.array(Uint8Array, present.length * 16);
  for (let row = 0; row < present.length; row++) {
    const start = offsets ? offsets[row]! : row * width;
    const end = offsets ? offsets[row + 1]! : start + width;
    const sign = end > start && bytes[start]! >= 0x80 ? 0xff : 0;
    for (let byte = 0; byte < 16; byte++)
      wide[row * 16 + byte] = end - 1 - byte >= start ? bytes[end - 1 - byte]! : sign;
  }
  return wide;
}

function decimalText(value: Uint8Array, scale: number): string {
  const integer = BigInt.asIntN(value.length * 8, BigInt(`0x0${hex(value)}`));
  const digits = String(integer < 0n ? -integer : integer).padStart(scale + 1, '0');
  const point = digits.length - scale;
  return `${integer < 0n ? '-' : ''}${digits.slice(0, point)}${scale > 0 ? '.' : ''}${digits.slice(point)}`;
}

/** Nanoseconds of the day, then a Julian day. */
function sparkTimes({ bytes, present }: Slots): Int32Array {
  const view = viewOf(bytes);
  const words = new Int32Array(present.length * 2);
  for (let row = 0; row < present.length; row++) {
    const days = BigInt(view.getInt32(row * 12 + 8, true)) - JULIAN_DAY_OF_1970;
    if (present[row])
      putBigInteger(words, row * 2, 2, days * 86_400_000_000n + view.getBigInt64(row * 12, true) / 1000n);
  }
  return words;
}
