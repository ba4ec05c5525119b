import type { Diagnostic } from '../../diagnostics/index.ts';
import { plural } from '../../diagnostics/index.ts';
import { stringData } from '../arrow.ts';
import { byName } from '../names.ts';
import { doubt, excerpt, refuse, setting, type Example } from '../problems.ts';
import type { Scratch } from '../scratch.ts';
import type { LoadContext, ReadOptions } from '../types.ts';
import { BooleanReading } from './booleans.ts';
import { dateOfNumber } from './calendar.ts';
import { exampleAt, type Cells } from './cells.ts';
import { DateReading, TimeReading } from './dates.ts';
import { NumberReading } from './numbers.ts';
import type { Hints, Reading, Verdict } from './reading.ts';

interface ColumnSettings extends Pick<ReadOptions, 'decimal' | 'date_order' | 'null_values'> {
  /** As the engine spells it. */
  declared?: string;
}

export function columnSettings({ options, declared }: LoadContext, name: string): ColumnSettings {
  const { decimal, date_order, null_values } = options;
  return {
    decimal,
    date_order,
    null_values,
    ...byName(options.columns, name),
    declared: byName(declared, name),
  };
}

/** Finds the type that holds every cell of a column exactly, and converts the cells to it. */
export class ColumnReader {
  #cells!: Cells;
  /** The first cell with anything in it. */
  #first?: Example;
  readonly #readings: Reading[];
  readonly #nullValues: Uint8Array[];

  constructor(
    readonly name: string,
    private readonly settings: ColumnSettings,
    private readonly scratch: Scratch,
  ) {
    this.#readings = readingsFor(settings);
    this.#nullValues = (settings.null_values ?? []).map((text) => new TextEncoder().encode(text));
  }

  get isEmpty(): boolean {
    return this.#first === undefined;
  }

  scan(cells: Cells): void {
    this.#cells = cells;
    for (const marker of this.#nullValues) blankOut(cells, marker);
    const filled = this.#first ? -1 : cells.starts.findIndex((start, row) => start !== cells.ends[row]);
    if (filled !== -1) this.#first = exampleAt(cells, filled);
    for (const reading of this.#readings) reading.scan(cells, this.scratch);

    const { declared } = this.settings;
    const misfit = declared && this.#readings[0]?.misfits.first;
    if (!misfit) return;
    refuse(
      'type-mismatch',
      misfit,
      `has ${excerpt(misfit.text)} in column ${this.name}, which is declared as ${declared}.`,
      `Correct the cell, change the declared type, or list the value in ${setting('null_values')}.`,
    );
  }

  #fitting(): Reading | undefined {
    return this.#readings.find(
      (reading) => reading.fits > 0 && reading.misfits.count === 0 && !reading.givenUp,
    );
  }

  evidence(): Hints {
    return this.#fitting()?.evidence() ?? {};
  }

  verdict(hints: Hints): Verdict {
    const { declared } = this.settings;
    const reading = declared ? this.#readings[0] : this.#fitting();
    const verdict = reading?.verdict(hints);
    if (!reading || !verdict) {
      return {
        type: declared ?? 'VARCHAR',
        spelling: {},
        build: () => this.#text(),
        remarks: () => this.#whyText(),
      };
    }
    return {
      ...verdict,
      type: declared ?? verdict.type,
      remarks: (name) => [
        ...verdict.remarks(name),
        ...this.#markers(reading),
        ...this.#losses(reading),
        ...this.#numericDate(reading),
      ],
    };
  }

  #text() {
    const { starts, ends } = this.#cells;
    const present = this.scratch.array(Uint8Array, starts.length);
    for (let row = 0; row < present.length; row++) present[row] = starts[row] === ends[row] ? 0 : 1;
    return stringData(this.#cells, present, this.scratch);
  }

  /** A column that is nearly all numbers or dates is text only by accident. */
  #whyText(): Diagnostic[] {
    const near = this.#readings.find(
      ({ fits, misfits, givenUp }) => !givenUp && misfits.count > 0 && fits >= misfits.count,
    );
    if (!near) return [];
    const example = near.misfits.first!;
    const others = near.misfits.count > 1 ? ` and ${plural(near.misfits.count - 1, 'more cell')}` : '';
    const opensColumn = example.line === this.#first?.line && near.misfits.count === 1;
    return [
      doubt(
        'mixed-column',
        example,
        `has ${excerpt(example.text)} in column ${this.name}. That${others} cannot be read like its other ${near.noun}, ` +
          'so the whole column is text.',
        opensColumn
          ? `If that row is part of the header, set ${setting('header_rows: 2')}; otherwise correct the cell.`
          : `Correct it, list it in ${setting('null_values')}, or declare the column as varchar.`,
      ),
    ];
  }

  #markers({ markers: { first, count }, noun }: Reading): Diagnostic[] {
    if (!first) return [];
    return [
      doubt(
        'missing-marker',
        first,
        `has ${excerpt(first.text)} among the ${noun} of column ${this.name}; ${plural(count, 'such cell')} became NULL.`,
        `Confirm by listing it in ${setting('null_values')}, or declare the column as varchar.`,
      ),
    ];
  }

  #numericDate(reading: Reading): Diagnostic[] {
    const first = this.#first;
    const namedAsDate = /(?:^|[\W_])(?:date|datum|fecha|on|at)(?:$|[\W_])/i.test(
      this.name.replace(/(?=[A-Z][a-z])/g, ' '),
    );
    if (
      this.settings.declared ||
      !(reading instanceof NumberReading) ||
      !namedAsDate ||
      !dateOfNumber(first!.text)
    )
      return [];
    const predicate = `has ${excerpt(first!.text)} in column ${this.name}, which may be a date but was read as a number.`;
    return [
      doubt(
        'numeric-date',
        first!,
        predicate,
        'Declare the column as date or timestamp to convert it, or as bigint to keep it.',
      ),
    ];
  }

  /** What casting to the declared type takes away. */
  #losses(reading: Reading): Diagnostic[] {
    const { declared = '' } = this.settings;
    const scale = INTEGER.test(declared)
      ? 0
      : Number(/^DECIMAL\(\d+,(\d+)\)$/.exec(declared)?.[1] ?? Infinity);
    let example: Example | undefined;
    if (reading instanceof NumberReading)
      example = [...reading.fractions].find(([decimals]) => decimals > scale)?.[1];
    if (reading instanceof DateReading && declared === 'DATE') example = reading.timeOfDay;
    if (!example) return [];
    const predicate = `has ${excerpt(example.text)} in column ${this.name}, which is rounded to fit the declared ${declared}.`;
    return [doubt('rounded-value', example, predicate, 'Declare a type that holds it, or none.')];
  }
}

const INTEGER = /^U?(?:TINYINT|SMALLINT|INTEGER|BIGINT|HUGEINT)$/;

/** A declared type that none of these reads is left to the engine, which casts the text. */
function readingsFor({ declared, decimal, date_order }: ColumnSettings): Reading[] {
  if (declared === undefined) {
    return [
      new NumberReading(decimal, false),
      new DateReading(date_order, false),
      new BooleanReading(false),
      new TimeReading(),
    ];
  }
  if (INTEGER.test(declared) || /^(?:DECIMAL\(\d+,\d+\)|FLOAT|DOUBLE)$/.test(declared))
    return [new NumberReading(decimal, true)];
  if (/^(?:DATE|TIMESTAMP(?: WITH TIME ZONE)?)$/.test(declared)) return [new DateReading(date_order, true)];
  if (declared === 'BOOLEAN') return [new BooleanReading(true)];
  return declared === 'TIME' ? [new TimeReading()] : [];
}

function blankOut({ bytes, starts, ends }: Cells, marker: Uint8Array): void {
  for (let row = 0; row < starts.length; row++) {
    const start = starts[row]!;
    if (ends[row]! - start === marker.length && marker.every((byte, at) => bytes[start + at] === byte))
      ends[row] = start;
  }
}

/** The habits that a file's columns agree on. */
export function sharedHints(readers: ColumnReader[]): Hints {
  const evidence = readers.map((reader) => reader.evidence());
  const agreed = <T>(values: (T | undefined)[]) => {
    const distinct = new Set(values.filter((value) => value !== undefined));
    return distinct.size === 1 ? [...distinct][0] : undefined;
  };
  return {
    decimal: agreed(evidence.map(({ decimal }) => decimal)),
    dateOrder: agreed(evidence.map(({ dateOrder }) => dateOrder)),
  };
}
