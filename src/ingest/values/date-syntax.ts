import { decodeUtf8 } from '../text/utf8.ts';
import { withNumericMonth } from './month-names.ts';

/** A date or time as written. One object is reused for every cell, as there may be millions. */
export class WrittenDate {
  /** The three parts of the date in the order written, or year first for one with a month's name. */
  first = 0;
  second = 0;
  third = 0;
  /** `year`: starts with four digits. `open`: ends with four. `short`: has a two-digit year. */
  shape: 'year' | 'open' | 'short' = 'year';
  separator = 0;
  hasTime = false;
  /** Since midnight, in UTC if an offset was given. */
  micros = 0;
  shifted = false;
  /** Digits below a microsecond were dropped. */
  truncated = false;
  twoDigitYear = false;

  #bytes: Uint8Array = new Uint8Array();
  #at = 0;
  #end = 0;
  #digits = 0;

  readDate(bytes: Uint8Array, start: number, end: number): boolean {
    if (end - start < 6 || end - start > 64) return false;
    if (this.#iso(bytes, start, end) || this.#numericDate(bytes, start, end)) return true;
    const text = decodeUtf8(bytes, start, end).trim();
    const named = withNumericMonth(text);
    const respelled = encoder.encode(named?.text ?? text);
    if (!this.#numericDate(respelled, 0, respelled.length)) return false;
    this.twoDigitYear ||= named?.twoDigitYear ?? false;
    return true;
  }

  readTime(bytes: Uint8Array, start: number, end: number): boolean {
    this.#open(bytes, start, end);
    return this.#time() && this.#at === end;
  }

  #open(bytes: Uint8Array, start: number, end: number): void {
    this.#bytes = bytes;
    this.#at = start;
    this.#end = end;
    this.micros = 0;
    this.hasTime = this.shifted = this.truncated = false;
  }

  /** A shortcut for `2024-03-01` and `2024-03-01 10:00:00`, which most large files have. */
  #iso(bytes: Uint8Array, at: number, end: number): boolean {
    const hasTime = end - at === 19;
    if ((!hasTime && end - at !== 10) || bytes[at + 4] !== DASH || bytes[at + 7] !== DASH) return false;
    this.first = twoDigits(bytes, at) * 100 + twoDigits(bytes, at + 2);
    this.second = twoDigits(bytes, at + 5);
    this.third = twoDigits(bytes, at + 8);
    this.shape = 'year';
    this.micros = 0;
    this.hasTime = hasTime;
    this.shifted = this.truncated = this.twoDigitYear = false;
    if ((this.first | this.second | this.third) < 0) return false;
    if (!hasTime) return true;
    const hour = twoDigits(bytes, at + 11);
    const minute = twoDigits(bytes, at + 14);
    const second = twoDigits(bytes, at + 17);
    this.micros = ((hour * 60 + minute) * 60 + second) * 1e6;
    const marks =
      (bytes[at + 10] === SPACE || bytes[at + 10] === LETTER_T) &&
      bytes[at + 13] === COLON &&
      bytes[at + 16] === COLON;
    return marks && (hour | minute | second) >= 0 && hour < 24 && minute < 60 && second < 60;
  }

  #numericDate(bytes: Uint8Array, start: number, end: number): boolean {
    this.#open(bytes, start, end);
    this.first = this.#integer();
    const firstDigits = this.#digits;
    const separator = (this.separator = bytes[this.#at]!);
    if (!this.#take(DASH) && !this.#take(SLASH) && !this.#take(POINT)) return false;
    this.second = this.#integer();
    const secondDigits = this.#digits;
    if (secondDigits < 1 || secondDigits > 2 || !this.#take(separator)) return false;
    this.third = this.#integer();
    const thirdDigits = this.#digits;

    if (firstDigits === 4 && (thirdDigits === 1 || thirdDigits === 2)) this.shape = 'year';
    else if (firstDigits < 1 || firstDigits > 2) return false;
    else if (thirdDigits === 4) this.shape = 'open';
    // 1.2.10 is more likely a version.
    else if (thirdDigits === 2 && (separator === SLASH || firstDigits + secondDigits === 4))
      this.shape = 'short';
    else return false;
    this.twoDigitYear = this.shape === 'short';

    if (this.#at === end) return true;
    this.#take(COMMA);
    if (!this.#take(SPACE) && !this.#take(LETTER_T)) return false;
    this.#take(SPACE);
    return this.#time() && (this.#at === end || this.#zone());
  }

  #time(): boolean {
    let hour = this.#integer();
    if (this.#digits < 1 || this.#digits > 2 || !this.#take(COLON)) return false;
    const minute = this.#integer();
    if (this.#digits !== 2) return false;
    let second = 0;
    let fraction = 0;
    if (this.#take(COLON)) {
      second = this.#integer();
      if (this.#digits !== 2) return false;
      if (this.#take(POINT) || this.#take(COMMA)) {
        const written = this.#integer();
        if (this.#digits < 1 || this.#digits > 9) return false;
        const nanos = written * 10 ** (9 - this.#digits);
        fraction = Math.floor(nanos / 1000);
        this.truncated = nanos % 1000 !== 0;
      }
    }
    const offsetFollows = this.#bytes[this.#at] === PLUS || this.#bytes[this.#at] === DASH;
    const half = this.#end - this.#at >= 2 && !offsetFollows ? /^\s?([ap])\.?m\.?/i.exec(this.#rest()) : null;
    if (half) {
      if (hour < 1 || hour > 12) return false;
      hour = (hour % 12) + (half[1]!.toLowerCase() === 'p' ? 12 : 0);
      this.#at += encoder.encode(half[0]).length;
    }
    this.hasTime = true;
    this.micros = ((hour * 60 + minute) * 60 + second) * 1e6 + fraction;
    return hour < 24 && minute < 60 && second < 60;
  }

  #zone(): boolean {
    if (this.#take(LETTER_Z)) return this.#at === this.#end;
    const [bytes, at] = [this.#bytes, this.#at];
    // A shortcut for `+02:00`.
    if (this.#end - at === 6 && bytes[at + 3] === COLON && (bytes[at] === PLUS || bytes[at] === DASH)) {
      const [hours, minutes] = [twoDigits(bytes, at + 1), twoDigits(bytes, at + 4)];
      return (
        hours >= 0 &&
        hours < 20 &&
        minutes >= 0 &&
        minutes < 60 &&
        this.#shift(bytes[at] === DASH, hours * 60 + minutes)
      );
    }
    const zone = /^ ?(?:UTC|GMT|(?:UTC|GMT)?([-+])([01]\d):?([0-5]\d)?(?: UTC)?)$/.exec(this.#rest());
    return zone !== null && this.#shift(zone[1] === '-', Number(zone[2] ?? 0) * 60 + Number(zone[3] ?? 0));
  }

  #shift(behindUtc: boolean, minutes: number): true {
    this.micros += (behindUtc ? minutes : -minutes) * 60e6;
    this.shifted = minutes !== 0;
    return true;
  }

  #rest(): string {
    return decodeUtf8(this.#bytes, this.#at, this.#end);
  }

  #take(byte: number): boolean {
    if (this.#at >= this.#end || this.#bytes[this.#at] !== byte) return false;
    this.#at++;
    return true;
  }

  #integer(): number {
    const bytes = this.#bytes;
    const end = this.#end;
    let at = this.#at;
    let value = 0;
    for (; at < end; at++) {
      const digit = bytes[at]! - ZERO;
      if (digit < 0 || digit > 9) break;
      value = value * 10 + digit;
    }
    this.#digits = at - this.#at;
    this.#at = at;
    return value;
  }
}

const encoder = new TextEncoder();
const SPACE = 32;
const PLUS = 43;
const COMMA = 44;
const DASH = 45;
const POINT = 46;
const SLASH = 47;
const ZERO = 48;
const COLON = 58;
const LETTER_T = 84;
const LETTER_Z = 90;

/** Far below zero unless both are digits. */
function twoDigits(bytes: Uint8Array, at: number): number {
  const tens = bytes[at]! - ZERO;
  const ones = bytes[at + 1]! - ZERO;
  return tens >>> 0 < 10 && ones >>> 0 < 10 ? tens * 10 + ones : -10_000;
}
