import type { Value } from '../types.ts';
import type { SqlType } from './logical-types.ts';
import type { Pointer, Wasm } from './wasm.ts';

type Read<T> = (row: number) => T;

const DAY_SECONDS = 86_400;
/** The years 1 to 9999, which JavaScript and DuckDB write alike. */
const [FIRST_DAY, END_DAY] = [-719_162, 2_932_897];
const INFINITE_TICKS = 2n ** 63n - 1n;
const TICKS_PER_SECOND: Record<string, bigint> = {
  TIMESTAMP_S: 1n,
  TIMESTAMP_MS: 1_000n,
  TIMESTAMP: 1_000_000n,
  TIMESTAMPTZ: 1_000_000n,
  TIMESTAMP_NS: 1_000_000_000n,
};

/** Reads exact values of a type without children from the array at `data`. */
export function scalarReader(wasm: Wasm, type: SqlType, data: Pointer): Read<Value> {
  /** DuckDB's own text for a value, built by `duckdb_create_<kind>`. */
  const printed = (kind: string, ...parameters: number[]) => {
    const value = wasm.call(`duckdb_create_${kind}`, ...parameters);
    const text = wasm.takeText(wasm.call('duckdb_get_varchar', value));
    wasm.destroy('value', value);
    return text;
  };
  const printed64 = (kind: string, row: number) =>
    printed(kind, wasm.pointerAt(data + 8 * row), wasm.pointerAt(data + 8 * row + 4));

  switch (type.id) {
    case 'BOOLEAN':
      return (row) => wasm.bytes[data + row] !== 0;
    case 'FLOAT':
      return (row) => finite(shortestFloat(wasm.view.getFloat32(data + 4 * row, true)));
    case 'DOUBLE':
      return (row) => finite(wasm.view.getFloat64(data + 8 * row, true));
    case 'VARCHAR':
    case 'JSON':
      return (row) => wasm.text(...stringAt(wasm, data, row));
    case 'DECIMAL': {
      const unscaled = integerReader(wasm, type.storage!, data);
      return (row) => exactDecimal(decimalText(unscaled(row), type.scale!));
    }
    case 'ENUM': {
      const index = integerReader(wasm, type.storage!, data);
      return (row) => type.labels![Number(index(row))]!;
    }
    case 'DATE':
      return (row) => {
        const days = wasm.view.getInt32(data + 4 * row, true);
        return dateText(days) ?? printed('date', days);
      };
    case 'TIMESTAMP':
    case 'TIMESTAMPTZ':
    case 'TIMESTAMP_S':
    case 'TIMESTAMP_MS':
    case 'TIMESTAMP_NS': {
      const kind = type.id === 'TIMESTAMPTZ' ? 'timestamp' : type.id.toLowerCase();
      const perSecond = TICKS_PER_SECOND[type.id]!;
      return (row) =>
        timestampText(wasm.view.getBigInt64(data + 8 * row, true), perSecond) ?? printed64(kind, row);
    }
    case 'TIME':
    case 'TIME_NS':
      return (row) => printed64(type.id.toLowerCase(), row);
    case 'TIMETZ':
      return (row) => printed64('time_tz_value', row);
    case 'INTERVAL':
      return (row) => printed('interval', data + 16 * row);
    case 'BLOB':
      return (row) => printed('blob', ...stringAt(wasm, data, row), 0);
    case 'UUID': {
      const stored = integerReader(wasm, 'UHUGEINT', data);
      // The top bit is stored flipped, so that UUIDs sort as signed integers.
      const hex = (row: number) => (BigInt(stored(row)) ^ (1n << 127n)).toString(16).padStart(32, '0');
      return (row) => hex(row).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
    }
    case 'BIT':
      return (row) => {
        const [padding, ...bytes] = bytesAt(wasm, data, row);
        return binaryText(bytes).slice(padding);
      };
    case 'BIGNUM':
      return (row) => exactInteger(bignum(bytesAt(wasm, data, row)));
    case 'NULL':
      return () => null;
    default: {
      const integer = integerReader(wasm, type.id, data);
      return (row) => exactInteger(integer(row));
    }
  }
}

function integerReader(wasm: Wasm, id: string, data: Pointer): Read<number | bigint> {
  const low = (row: number) => wasm.view.getBigUint64(data + 16 * row, true);
  switch (id) {
    case 'TINYINT':
      return (row) => wasm.view.getInt8(data + row);
    case 'UTINYINT':
      return (row) => wasm.view.getUint8(data + row);
    case 'SMALLINT':
      return (row) => wasm.view.getInt16(data + 2 * row, true);
    case 'USMALLINT':
      return (row) => wasm.view.getUint16(data + 2 * row, true);
    case 'INTEGER':
      return (row) => wasm.view.getInt32(data + 4 * row, true);
    case 'UINTEGER':
      return (row) => wasm.view.getUint32(data + 4 * row, true);
    case 'BIGINT':
      return (row) => wasm.view.getBigInt64(data + 8 * row, true);
    case 'UBIGINT':
      return (row) => wasm.view.getBigUint64(data + 8 * row, true);
    case 'HUGEINT':
      return (row) => (wasm.view.getBigInt64(data + 16 * row + 8, true) << 64n) | low(row);
    case 'UHUGEINT':
      return (row) => (wasm.view.getBigUint64(data + 16 * row + 8, true) << 64n) | low(row);
    default:
      throw new UnreadableType();
  }
}

/** A type that the C API cannot describe, such as VARIANT. */
export class UnreadableType extends Error {}

/** The start and length of a `duckdb_string_t`, which holds up to 12 bytes in place. */
function stringAt(wasm: Wasm, data: Pointer, row: number): [Pointer, number] {
  const entry = data + 16 * row;
  const length = wasm.view.getUint32(entry, true);
  return [length <= 12 ? entry + 4 : wasm.pointerAt(entry + 8), length];
}

function bytesAt(wasm: Wasm, data: Pointer, row: number): number[] {
  const [start, length] = stringAt(wasm, data, row);
  return [...wasm.bytes.subarray(start, start + length)];
}

function binaryText(bytes: number[]): string {
  return bytes.map((byte) => byte.toString(2).padStart(8, '0')).join('');
}

/** Three bytes of header, then the magnitude; a negative number has every bit inverted. */
function bignum(bytes: number[]): bigint {
  const negative = bytes[0]! < 0x80;
  const magnitude = BigInt(`0b${binaryText(bytes.slice(3).map((byte) => (negative ? 0xff - byte : byte)))}`);
  return negative ? -magnitude : magnitude;
}

function exactInteger(integer: number | bigint): Value {
  return Number.isSafeInteger(Number(integer)) ? Number(integer) : String(integer);
}

function decimalText(unscaled: number | bigint, scale: number): string {
  const sign = unscaled < 0 ? '-' : '';
  const digits = String(unscaled)
    .slice(sign.length)
    .padStart(scale + 1, '0');
  return sign + (scale === 0 ? digits : `${digits.slice(0, -scale)}.${digits.slice(-scale)}`);
}

function exactDecimal(text: string): Value {
  const number = Number(text);
  // A double tells apart all numbers of 15 digits.
  if (text.length <= 15) return number;
  const significant = (digits: string) => digits.replace(/e.*|[-.]/g, '').replace(/^0+|0+$/g, '');
  const exact =
    Math.abs(number) <= Number.MAX_SAFE_INTEGER && significant(String(number)) === significant(text);
  return exact ? number : text;
}

/** 0.1 as a FLOAT is 0.10000000149 as a double: give the shortest number that is the same FLOAT. */
function shortestFloat(float: number): number {
  for (let digits = 1; digits <= 9; digits++) {
    const short = Number(float.toPrecision(digits));
    if (Math.fround(short) === float) return short;
  }
  return float;
}

/** JSON has no `NaN` or `Infinity`, so they become text. */
function finite(number: number): Value {
  return Number.isFinite(number) ? number : String(number);
}

const TWO_DIGITS = Array.from({ length: 60 }, (_, number) => String(number).padStart(2, '0'));

/** `toISOString` takes several times as long. */
function dateText(days: number): string | undefined {
  if (days < FIRST_DAY || days >= END_DAY) return undefined;
  const date = new Date(days * DAY_SECONDS * 1000);
  const year = String(date.getUTCFullYear()).padStart(4, '0');
  return `${year}-${TWO_DIGITS[date.getUTCMonth() + 1]}-${TWO_DIGITS[date.getUTCDate()]}`;
}

function timestampText(ticks: bigint, perSecond: bigint): string | undefined {
  // In nanoseconds, the values that stand for infinity are within the usual years.
  if (ticks >= INFINITE_TICKS || ticks <= -INFINITE_TICKS) return undefined;
  const fraction = ((ticks % perSecond) + perSecond) % perSecond;
  const seconds = Number((ticks - fraction) / perSecond);
  const days = Math.floor(seconds / DAY_SECONDS);
  const date = dateText(days);
  if (date === undefined) return undefined;
  const clock = seconds - days * DAY_SECONDS;
  const time = `${TWO_DIGITS[Math.floor(clock / 3600)]}:${TWO_DIGITS[Math.floor(clock / 60) % 60]}:${TWO_DIGITS[clock % 60]}`;
  const decimals = fraction
    ? `.${String(perSecond + fraction)
        .slice(1)
        .replace(/0+$/, '')}`
    : '';
  return `${date} ${time}${decimals}`;
}
