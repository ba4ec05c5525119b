import { Decimal, Float64, Int64, type Data } from 'apache-arrow';
import type { Diagnostic } from '../../diagnostics/index.ts';
import { fixedData, putBigInteger, putInteger } from '../arrow.ts';
import { doubt, excerpt, notice, setting, type Example } from '../problems.ts';
import type { Scratch } from '../scratch.ts';
import { exampleAt, textAt, type Cells } from './cells.ts';
import { parseNumber, type Mark, type WrittenNumber } from './number-syntax.ts';
import { Reading, type Hints, type Verdict } from './reading.ts';

/** More decimals than this come from floating point, and would leave products no room. */
const MAX_EXACT_SCALE = 10;
/**
 * Digits before the point. Up to a width of 18 the engine multiplies in 64 bits and overflows on
 * ordinary amounts; at 38 it rounds to make two scales meet.
 */
const WHOLE_DIGITS = 18;
const MAX_WIDTH = 38;
/** What a double always holds exactly. */
const SAFE_DIGITS = 15;
const POWERS = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
const COMMA = 44;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;

export class NumberReading extends Reading {
  readonly noun = 'numbers';
  /** Some cell is spelled like an identifier. */
  sawCode = false;
  /** The first cell with a fraction that is not zero, by its number of decimals. */
  readonly fractions = new Map<number, Example>();
  #mark?: Mark;
  #unit?: { sign: string; example: Example };
  #sawBare = false;
  #either: Partial<Record<Mark, Example>> = {};
  #scale = 0;
  #wholeDigits = 0;
  #past64Bits = false;
  #pastDouble = false;
  #infinite = false;

  #scratch!: Scratch;
  #mantissas = new Float64Array();
  #scales = new Int16Array();
  #eitherMarks = new Uint8Array();
  /** The digits, by row, that are too many for a mantissa. The nearest double to the value stands in its place. */
  #long: (string | undefined)[] = [];

  constructor(
    private readonly given: Mark | undefined,
    private readonly declared: boolean,
  ) {
    super();
    this.#mark = given;
  }

  override get givenUp(): boolean {
    return (this.sawCode && !this.declared) || super.givenUp;
  }

  protected reserve(count: number, scratch: Scratch): void {
    this.#scratch = scratch;
    this.#mantissas = scratch.array(Float64Array, count);
    this.#scales = scratch.array(Int16Array, count);
    this.#eitherMarks = scratch.array(Uint8Array, count);
    this.#long = [];
  }

  /** Plain numbers are read from the bytes; the rest take the slower way. */
  protected read(cells: Cells, row: number): boolean {
    const { bytes } = cells;
    const end = cells.ends[row]!;
    const negative = bytes[cells.starts[row]!] === MINUS;
    const first = cells.starts[row]! + (negative ? 1 : 0);
    let mantissa = 0;
    let markAt = end;
    for (let at = first; at < end; at++) {
      const byte = bytes[at]!;
      if (byte >= ZERO && byte <= ZERO + 9) mantissa = mantissa * 10 + (byte - ZERO);
      else if ((byte === POINT || byte === COMMA) && markAt === end) markAt = at;
      else return this.#readSpelled(cells, row);
    }
    const whole = markAt - first;
    const scale = markAt === end ? 0 : end - markAt - 1;
    const unproven = markAt < end && (scale === 0 || this.#mark !== (bytes[markAt] === POINT ? '.' : ','));
    if (
      whole === 0 ||
      whole + scale > SAFE_DIGITS ||
      unproven ||
      (whole > 1 && bytes[first] === ZERO) ||
      (this.declared && this.#isNewFraction(bytes, end, scale))
    ) {
      return this.#readSpelled(cells, row);
    }
    if (!this.#admitsUnit(undefined, mantissa === 0, cells, row)) return false;
    this.#mantissas[row] = negative ? -mantissa : mantissa;
    this.#scales[row] = scale;
    if (scale > this.#scale) this.#scale = scale;
    if (whole > this.#wholeDigits) this.#wholeDigits = whole;
    return true;
  }

  /** Whether no cell so far has had as many decimals, not counting zeros at the end. */
  #isNewFraction(bytes: Uint8Array, end: number, scale: number): boolean {
    let decimals = scale;
    while (decimals > 0 && bytes[end - 1 - (scale - decimals)] === ZERO) decimals--;
    return decimals > 0 && !this.fractions.has(decimals);
  }

  #readSpelled(cells: Cells, row: number): boolean {
    const text = textAt(cells, row);
    const number = parseNumber(text);
    if (!number) return this.#readInfinity(text, row);
    if (cells.numeric?.[row]) {
      if (number.either) number.scale += 3;
      number.either = number.mark = undefined;
    }
    if (number.mark && (this.#mark ??= number.mark) !== number.mark) return false;
    if (!this.#admitsUnit(number.unit, !/[1-9]/.test(number.digits), cells, row)) return false;
    this.sawCode ||= number.code;
    if (number.either) {
      this.#either[number.either] ??= exampleAt(cells, row);
      this.#eitherMarks[row] = number.either.charCodeAt(0);
    }
    if (this.declared) this.#noteFraction(number, cells, row);
    this.#store(number, row);
    return true;
  }

  #readInfinity(text: string, row: number): boolean {
    if (!/^[-+]?(?:inf|Inf|[Ii]nfinity)$/.test(text)) return false;
    this.#mantissas[row] = text.startsWith('-') ? -Infinity : Infinity;
    return (this.#infinite = true);
  }

  /** Dollars and euros, or shares and plain figures, must not end up in one sum. */
  #admitsUnit(sign: string | undefined, zero: boolean, cells: Cells, row: number): boolean {
    if (sign === undefined) {
      if (!zero && this.#unit?.sign === '%') return false;
      this.#sawBare ||= !zero;
      return true;
    }
    if (sign === '%' && this.#sawBare) return false;
    this.#unit ??= { sign, example: exampleAt(cells, row) };
    return this.#unit.sign === sign;
  }

  #noteFraction({ digits, scale, either }: WrittenNumber, cells: Cells, row: number): void {
    const written = scale + (either && either === (this.#mark ?? '.') ? 3 : 0);
    const decimals = written - /0*$/.exec(digits)![0].length;
    if (decimals > 0 && Number(digits) !== 0 && !this.fractions.has(decimals)) {
      this.fractions.set(decimals, exampleAt(cells, row));
    }
  }

  #store({ digits, scale }: WrittenNumber, row: number): void {
    const significant = digits.replace(/^-?0*/, '');
    const wholeDigits = significant === '' ? 0 : significant.length - scale;
    this.#scales[row] = scale;
    this.#scale = Math.max(this.#scale, scale);
    this.#wholeDigits = Math.max(this.#wholeDigits, wholeDigits);
    const long = significant.length > SAFE_DIGITS;
    if (long) this.#long[row] = digits;
    const stored = (this.#mantissas[row] = Number(long ? `${digits}e${-scale}` : digits));

    if (wholeDigits > WHOLE_DIGITS) {
      const value = scale === 0 ? BigInt(digits) : 2n ** 64n;
      this.#past64Bits ||= value !== BigInt.asIntN(64, value);
    }
    if (!this.#pastDouble && (long || Math.abs(scale) > 290)) {
      const value = long ? stored : Number(`${digits}e${-scale}`);
      // Long runs of digits without a fraction are identifiers, even where a double happens to hold one.
      this.#pastDouble =
        (scale === 0 && wholeDigits > WHOLE_DIGITS) || !printsAs(Math.abs(value), significant);
    }
  }

  override evidence(): Hints {
    return { decimal: this.#mark };
  }

  verdict(hints: Hints): Verdict | undefined {
    if (this.sawCode && !this.declared) return undefined;
    const commaFirst = hints.delimiter === ';' && !this.#either['.'];
    const mark = this.#mark ?? hints.decimal ?? (commaFirst ? ',' : '.');
    const scale = Math.max(this.#scale, this.#either[mark] ? (this.#unit?.sign === '%' ? 5 : 3) : 0);
    const width = Math.max(WHOLE_DIGITS, this.#wholeDigits) + scale;
    const typed = (type: string, build: () => Data): Verdict => ({
      type,
      spelling: this.#mark || this.#either['.'] || this.#either[','] ? { decimal: mark } : {},
      build,
      remarks: (column) => this.#remarks(column, mark, hints),
    });
    const double = typed('DOUBLE', () => this.#doubles(mark));
    if (this.#infinite) return double;
    if (scale === 0 && !this.#past64Bits)
      return typed('BIGINT', () => fixedData(new Int64(), this.#words(2, 0, mark), this.present));
    const roomy = scale > 0 && scale <= MAX_EXACT_SCALE && width < MAX_WIDTH;
    if (!roomy && !this.#pastDouble && !this.declared) return double;
    if (scale === 0 && !this.declared) return undefined;
    if (this.#wholeDigits + scale > MAX_WIDTH || scale > MAX_WIDTH) return this.declared ? double : undefined;
    const precision = Math.min(width, MAX_WIDTH);
    return typed(`DECIMAL(${precision},${scale})`, () =>
      fixedData(new Decimal(scale, precision, 128), this.#words(4, scale, mark), this.present),
    );
  }

  #scaleAt(row: number, markByte: number): number {
    return this.#scales[row]! + (this.#eitherMarks[row] === markByte ? 3 : 0);
  }

  #words(width: 2 | 4, scale: number, mark: Mark): Int32Array {
    const mantissas = this.#mantissas;
    const words = this.#scratch.array(Int32Array, mantissas.length * width);
    const markByte = mark.charCodeAt(0);
    const anyLong = this.#long.length > 0;
    for (let row = 0; row < mantissas.length; row++) {
      const shift = scale - this.#scaleAt(row, markByte);
      const value = mantissas[row]! * (POWERS[shift] ?? Infinity);
      const long = anyLong ? this.#long[row] : undefined;
      if (long === undefined && Math.abs(value) <= Number.MAX_SAFE_INTEGER)
        putInteger(words, row * width, width, value);
      else putBigInteger(words, row * width, width, BigInt(long ?? mantissas[row]!) * 10n ** BigInt(shift));
    }
    return words;
  }

  #doubles(mark: Mark): Data {
    const markByte = mark.charCodeAt(0);
    const values = this.#mantissas.map((mantissa, row) => {
      const scale = this.#scaleAt(row, markByte);
      const power = POWERS[scale];
      if (this.#long[row] !== undefined) return mantissa;
      // Dividing two exact doubles rounds once, as parsing would.
      return power ? mantissa / power : Number(`${mantissa}e${-scale}`);
    });
    return fixedData(new Float64(), values, this.present);
  }

  #remarks(column: string, mark: Mark, hints: Hints): Diagnostic[] {
    const remarks: Diagnostic[] = [];
    const example = this.#either[','] ?? this.#either['.'];
    const plain = mark === '.' && !this.#either[','] && hints.delimiter !== ';' && hints.delimiter !== '\t';
    if (example && !this.#mark && !this.given && !plain) {
      const meaning = this.#either[mark] === example ? 'the decimal mark' : 'a thousands separator';
      remarks.push(
        (hints.decimal ? notice : doubt)(
          'ambiguous-number',
          example,
          `has ${excerpt(example.text)} in column ${column}, which can be read two ways; ` +
            `the ${this.#either[','] ? 'comma' : 'point'} was taken as ${meaning}.`,
          `Confirm with ${setting(`decimal: '${mark}'`)}, or set the other mark.`,
        ),
      );
    }
    if (this.#unit?.sign === '%') {
      const predicate = `has ${excerpt(this.#unit.example.text)} in column ${column}; percentages were read as fractions, so 50% is 0.5.`;
      remarks.push(
        notice(
          'percent-column',
          this.#unit.example,
          predicate,
          'Multiply by 100 in a model for percentage points.',
        ),
      );
    }
    return remarks;
  }
}

/** Whether a double prints back as these digits. */
function printsAs(value: number, significant: string): boolean {
  // Most were written from a double in the first place.
  const shortest = String(value);
  if (!shortest.includes('e') && shortest.replace('.', '').endsWith(significant)) return true;
  const digits = significant.replace(/0+$/, '');
  if (digits === '' || digits.length > 100) return digits === '';
  const printed = (text: string) => text.replace(/\.|e.*/g, '') === digits;
  return printed(value.toExponential()) || printed(value.toExponential(digits.length - 1));
}
