import { DateDay, TimeMicrosecond, TimestampMicrosecond, type Data } from 'apache-arrow';
import type { Diagnostic } from '../../diagnostics/index.ts';
import { fixedData, putBigInteger, putInteger } from '../arrow.ts';
import { doubt, excerpt, notice, setting, type Example } from '../problems.ts';
import type { ReadOptions } from '../types.ts';
import type { Scratch } from '../scratch.ts';
import { dateOfNumber, daysSince1970, fullYear, isRealDate, MICROS_PER_DAY } from './calendar.ts';
import { exampleAt, textAt, type Cells } from './cells.ts';
import { WrittenDate } from './date-syntax.ts';
import { Reading, type Hints, type Verdict } from './reading.ts';

type Order = NonNullable<ReadOptions['date_order']>;

const BITS = { mdy: 1, dmy: 2, ymd: 4 };
const WORDS = { mdy: 'month first', dmy: 'day first', ymd: 'year first' };
const DASH = 45;
const POINT = 46;

export class DateReading extends Reading {
  readonly noun = 'dates';
  /** The first cell with a time other than midnight. */
  timeOfDay?: Example;
  /** The orders that every cell so far allows. */
  #orders: number;
  /** The first cell that the order matters for, and the first that two orders read differently. */
  #ordered?: Example;
  #doubtful?: Example;
  #dotted = false;
  #dashed = false;
  #hasTime = false;
  #shifted?: Example;
  #truncated?: Example;
  #twoDigitYear?: Example;

  readonly #written = new WrittenDate();
  #scratch!: Scratch;
  /** Three for each row, as written. */
  #parts = new Int16Array();
  #micros = new Float64Array();

  constructor(
    private readonly given: Order | undefined,
    private readonly declared: boolean,
  ) {
    super();
    this.#orders = given ? BITS[given] : BITS.mdy | BITS.dmy | BITS.ymd;
  }

  protected reserve(count: number, scratch: Scratch): void {
    this.#scratch = scratch;
    this.#parts = scratch.array(Int16Array, count * 3);
    this.#micros = scratch.array(Float64Array, count);
  }

  protected read(cells: Cells, row: number): boolean {
    const written = this.#written;
    const isDate = written.readDate(cells.bytes, cells.starts[row]!, cells.ends[row]!);
    if (!isDate && !(this.declared && this.#readNumber(textAt(cells, row)))) return false;
    const { first, second, third } = written;
    if (written.shape === 'year' ? !isRealDate(first, second, third) : !this.#narrow(cells, row))
      return false;
    // A negative first part marks a date that is year first whatever the column's order.
    this.#parts[row * 3] = written.shape === 'year' ? -first : first;
    this.#parts[row * 3 + 1] = second;
    this.#parts[row * 3 + 2] = third;
    this.#micros[row] = written.micros;
    this.#hasTime ||= written.hasTime;
    if (written.micros !== 0) this.timeOfDay ??= exampleAt(cells, row);
    if (written.shifted) this.#shifted ??= exampleAt(cells, row);
    if (written.truncated) this.#truncated ??= exampleAt(cells, row);
    if (written.twoDigitYear) this.#twoDigitYear ??= exampleAt(cells, row);
    return true;
  }

  #readNumber(text: string): boolean {
    const spelled = new TextEncoder().encode(dateOfNumber(text) ?? '');
    return this.#written.readDate(spelled, 0, spelled.length);
  }

  #narrow(cells: Cells, row: number): boolean {
    const { first, second, third, shape, separator } = this.#written;
    if (shape === 'open' && third < 100) return false;
    const year = shape === 'short' ? fullYear(third) : third;
    const allowed =
      (isRealDate(year, first, second) ? BITS.mdy : 0) |
      (isRealDate(year, second, first) ? BITS.dmy : 0) |
      (shape === 'short' && isRealDate(fullYear(first), second, third) ? BITS.ymd : 0);
    if ((this.#orders & allowed) === 0) return false;
    this.#orders &= allowed;
    this.#ordered ??= exampleAt(cells, row);
    if (first !== second) this.#doubtful ??= exampleAt(cells, row);
    this.#dotted ||= separator === POINT;
    this.#dashed ||= separator === DASH;
    return true;
  }

  /** Year first with two digits is rare, so it counts only when nothing else fits. */
  #candidates(): Order[] {
    const usual = (['mdy', 'dmy'] as const).filter((order) => this.#orders & BITS[order]);
    return usual.length > 0 ? usual : ['ymd'];
  }

  override evidence(): Hints {
    const candidates = this.#candidates();
    return this.#ordered && candidates.length === 1 ? { dateOrder: candidates[0] } : {};
  }

  verdict(hints: Hints): Verdict {
    const candidates = this.#candidates();
    const european = this.#dotted || hints.decimal === ',';
    const preferred = hints.dateOrder ?? (european ? 'dmy' : 'mdy');
    const order = candidates.includes(preferred) ? preferred : candidates[0]!;
    return {
      type: this.#hasTime ? 'TIMESTAMP' : 'DATE',
      spelling: this.#ordered ? { date_order: order } : {},
      build: () =>
        this.#hasTime ? this.#timestamps(order) : fixedData(new DateDay(), this.#days(order), this.present),
      remarks: (column) => this.#remarks(column, order),
    };
  }

  #days(order: Order): Int32Array {
    const parts = this.#parts;
    const days = this.#scratch.array(Int32Array, this.present.length);
    for (let row = 0; row < days.length; row++) {
      if (this.present[row] === 0) continue;
      const first = parts[row * 3]!;
      const second = parts[row * 3 + 1]!;
      const third = parts[row * 3 + 2]!;
      const year = third < 100 ? fullYear(third) : third;
      if (first < 0) days[row] = daysSince1970(-first, second, third);
      else if (order === 'mdy') days[row] = daysSince1970(year, first, second);
      else if (order === 'dmy') days[row] = daysSince1970(year, second, first);
      else days[row] = daysSince1970(fullYear(first), second, third);
    }
    return days;
  }

  #timestamps(order: Order): Data {
    const days = this.#days(order);
    const words = this.#scratch.array(Int32Array, days.length * 2);
    for (let row = 0; row < days.length; row++) {
      const micros = this.#micros[row]!;
      // A double counts microseconds exactly for about 285 years either side of 1970.
      if (Math.abs(days[row]!) < 100_000) putInteger(words, row * 2, 2, days[row]! * MICROS_PER_DAY + micros);
      else putBigInteger(words, row * 2, 2, BigInt(days[row]!) * BigInt(MICROS_PER_DAY) + BigInt(micros));
    }
    return fixedData(new TimestampMicrosecond(), words, this.present);
  }

  #remarks(column: string, order: Order): Diagnostic[] {
    const remarks: Diagnostic[] = [];
    const has = (example: Example) => `has ${excerpt(example.text)} in column ${column}`;
    // Dots are all but never year first.
    const rivals = (['mdy', 'dmy', 'ymd'] as const).filter(
      (other) => other !== order && this.#orders & BITS[other] && !(other === 'ymd' && this.#dotted),
    );
    const doubtful = this.#doubtful ?? (rivals.includes('ymd') ? this.#ordered : undefined);
    if (doubtful && rivals.length > 0) {
      const open = rivals[0] === 'ymd' ? this.#dashed : !this.#dotted;
      remarks.push(
        (open ? doubt : notice)(
          'ambiguous-date',
          doubtful,
          `${has(doubtful)}, and no date there settles the order of day, month and year; they were read ${WORDS[order]}.`,
          `Confirm with ${setting(`date_order: ${order}`)}, or set ${rivals.join(' or ')}.`,
        ),
      );
    }
    if (this.#twoDigitYear && !this.given) {
      const predicate = `${has(this.#twoDigitYear)}; two-digit years were read as 1969 to 2068.`;
      remarks.push(
        notice(
          'two-digit-year',
          this.#twoDigitYear,
          predicate,
          'Export four-digit years if some lie outside.',
        ),
      );
    }
    if (this.#shifted) {
      const predicate = `${has(this.#shifted)}; times with an offset were converted to UTC.`;
      remarks.push(
        notice(
          'converted-to-utc',
          this.#shifted,
          predicate,
          'Declare the column as varchar to keep local times.',
        ),
      );
    }
    if (this.#truncated) {
      const predicate = `${has(this.#truncated)}; digits below a microsecond were dropped.`;
      remarks.push(
        doubt(
          'rounded-value',
          this.#truncated,
          predicate,
          'Declare the column as timestamp_ns to keep them.',
        ),
      );
    }
    return remarks;
  }
}

export class TimeReading extends Reading {
  readonly noun = 'times';
  readonly #written = new WrittenDate();
  #words = new Int32Array();

  protected reserve(count: number, scratch: Scratch): void {
    this.#words = scratch.array(Int32Array, count * 2);
  }

  protected read({ bytes, starts, ends }: Cells, row: number): boolean {
    if (!this.#written.readTime(bytes, starts[row]!, ends[row]!) || this.#written.truncated) return false;
    putInteger(this.#words, row * 2, 2, this.#written.micros);
    return true;
  }

  verdict(): Verdict {
    const build = () => fixedData(new TimeMicrosecond(), this.#words, this.present);
    return { type: 'TIME', spelling: {}, build, remarks: () => [] };
  }
}
