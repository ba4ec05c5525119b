import { concatBytes, viewOf } from './bytes.ts';
import { WESTERN } from './code-page.ts';

const strict = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const lenient = new TextDecoder('utf-8', { ignoreBOM: true });

export function decodeUtf8(bytes: Uint8Array, start = 0, end = bytes.length): string {
  return lenient.decode(bytes.subarray(start, end));
}

/** Looks at sixteen bytes at a time, and makes no string. */
export function isAscii(bytes: Uint8Array): boolean {
  const view = viewOf(bytes);
  const whole = bytes.length & ~15;
  for (let at = 0; at < whole; at += 16) {
    const bits =
      view.getInt32(at, true) |
      view.getInt32(at + 4, true) |
      view.getInt32(at + 8, true) |
      view.getInt32(at + 12, true);
    if (bits & 0x80808080) return false;
  }
  return bytes.subarray(whole).every((byte) => byte < 0x80);
}

export function isUtf8(bytes: Uint8Array): boolean {
  if (isAscii(bytes)) return true;
  try {
    strict.decode(bytes);
    return true;
  } catch {
    return false;
  }
}

/** Where to cut so that no character is split, nor a letter from the accent that may follow it. */
export function characterBoundary(bytes: Uint8Array): number {
  let at = bytes.length - 1;
  if (bytes[at]! < 0x41) return bytes.length;
  while (at > 0 && at > bytes.length - 64 && bytes[at]! >= 0x80) at--;
  while (at < bytes.length && (bytes[at]! & 0xc0) === 0x80) at++;
  return Math.max(at, 0);
}

/** The length of the valid sequence of two bytes or more that starts at `at`, else 0. */
function sequenceLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at]!;
  const length = lead < 0xc2 || lead > 0xf4 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  for (let next = 1; next < length; next++) if (((bytes[at + next] ?? 0) & 0xc0) !== 0x80) return 0;
  return length === 2 || isUtf8(bytes.subarray(at, at + length)) ? length : 0;
}

/** The number of valid characters beyond ASCII, and the offsets of the bytes that belong to none. */
export function surveyUtf8(bytes: Uint8Array): { valid: number; strays: number[] } {
  const strays: number[] = [];
  let valid = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at]! < 0x80) continue;
    const length = sequenceLength(bytes, at);
    if (length === 0) strays.push(at);
    else [valid, at] = [valid + 1, at + length - 1];
  }
  return { valid, strays };
}

/** Reads each stray byte as Windows-1252, which is what pasting between programs leaves. */
export function repairUtf8(bytes: Uint8Array): Uint8Array {
  if (isUtf8(bytes)) return bytes;
  const western = new TextDecoder(WESTERN);
  const encoder = new TextEncoder();
  const parts: Uint8Array[] = [];
  let from = 0;
  for (const at of surveyUtf8(bytes).strays) {
    const character = western.decode(bytes.subarray(at, at + 1), { stream: true });
    parts.push(bytes.subarray(from, at), encoder.encode(character));
    from = at + 1;
  }
  return concatBytes([...parts, bytes.subarray(from)]);
}

/** Joins accents to their letters, so that one name typed on two systems is one value. */
export function composeAccents(bytes: Uint8Array): Uint8Array {
  const COMBINING_LEAD = 0xcc;
  if (!bytes.includes(COMBINING_LEAD)) return bytes;
  const composed = decodeUtf8(bytes).replace(/\p{L}[\u0300-\u036f]+/gu, (letter) => letter.normalize());
  return new TextEncoder().encode(composed);
}
