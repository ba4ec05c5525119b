import { quoteName } from '../../sql/quote.ts';
import { listData, slicesOf, stringData, structData } from '../arrow.ts';
import type { Scanned } from '../fill.ts';
import { uniqueNames } from '../names.ts';
import { notice, type Place } from '../problems.ts';
import type { LoadContext } from '../types.ts';
import { ColumnReader, columnSettings } from '../values/column.ts';
import type { Verdict } from '../values/reading.ts';
import { JsonNumber, printJson, type JsonValue } from './parse.ts';

/** An object with more keys than this is a lookup table, not a record. */
const MAX_FIELDS = 200;

/** The values at one path of a batch of records, with the line that each record starts on. */
interface Batch {
  path: string;
  values: JsonValue[];
  lines: Int32Array;
}

/** The members of the objects at one path: a table's columns, or a struct's fields. */
export class Members {
  readonly #shapes = new Map<string, Shape>();

  constructor(
    private readonly context: LoadContext,
    private readonly prefix = '',
  ) {
    if (prefix === '') for (const key of Object.keys(context.only ?? {})) this.#add(key);
  }

  get size(): number {
    return this.#shapes.size;
  }

  #add(key: string): void {
    this.#shapes.set(key, new Shape(this.context, this.prefix + key));
  }

  /** Learns the keys of a batch. */
  extend(values: JsonValue[]): void {
    if (this.prefix === '' && this.context.only) return;
    for (const value of values) {
      if (value instanceof Map) for (const key of value.keys()) if (!this.#shapes.has(key)) this.#add(key);
    }
  }

  scan(batch: Batch): Scanned['columns'] {
    const names = uniqueNames([...this.#shapes.keys()]);
    return [...this.#shapes].map(([key, shape], index) => {
      const values = batch.values.map((value) => (value instanceof Map ? (value.get(key) ?? null) : null));
      return { name: names[index]!, ...shape.scan({ ...batch, values }) };
    });
  }
}

/** Finds the type of the values at one path. Where they have no common shape, they stay JSON text. */
class Shape {
  readonly #kinds = new Set<'scalar' | 'list' | 'object'>();
  #mixedAt?: Place;
  #sawUnquoted = false;
  #reader?: ColumnReader;
  #item?: Shape;
  #members?: Members;

  constructor(
    private readonly context: LoadContext,
    private readonly name: string,
  ) {}

  scan(batch: Batch): Verdict {
    const { path, values, lines } = batch;
    const present = new Uint8Array(values.length);
    values.forEach((value, row) => {
      if (value === null) return;
      present[row] = 1;
      this.#kinds.add(Array.isArray(value) ? 'list' : value instanceof Map ? 'object' : 'scalar');
      if (this.#kinds.size > 1) this.#mixedAt ??= { path, line: lines[row] };
    });
    const { declared } = columnSettings(this.context, this.name);
    const nested = !this.#mixedAt && declared !== 'VARCHAR' && declared !== 'JSON';
    let verdict: Verdict | undefined;
    if (!this.#kinds.has('list') && !this.#kinds.has('object'))
      verdict = this.#scalars(batch, present, declared);
    else if (nested)
      verdict = this.#kinds.has('list') ? this.#lists(batch, present) : this.#objects(batch, present);
    verdict ??= this.#jsonText(values, present);
    return { ...verdict, type: declared ?? verdict.type };
  }

  #scalars({ path, values, lines }: Batch, present: Uint8Array, declared?: string): Verdict {
    const numeric = new Uint8Array(values.length);
    const texts = values.map((value, row) => {
      if (typeof value === 'string' || value === null) return value ?? '';
      this.#sawUnquoted = true;
      numeric[row] = Number(value instanceof JsonNumber);
      return printJson(value);
    });
    const slices = slicesOf(texts);
    this.#reader ??= new ColumnReader(
      this.name,
      columnSettings(this.context, this.name),
      this.context.scratch,
    );
    this.#reader.scan({ path, lines, numeric, ...slices });
    const verdict = this.#reader.verdict({});
    // JSON says what is a number, so "123" is text; it has no way to say what is a date.
    const trusted = declared !== undefined || this.#sawUnquoted || /^(?:DATE|TIME)/.test(verdict.type);
    if (trusted && verdict.type !== 'VARCHAR') {
      const floating = this.context.typing === 'engine' && !declared && verdict.type.startsWith('DECIMAL');
      return floating ? { ...verdict, type: 'DOUBLE' } : verdict;
    }
    // Unlike an empty cell, "" is a value; a slice that was emptied by null_values is not.
    texts.forEach(
      (text, row) => (present[row]! &= Number(text === '' || slices.starts[row] !== slices.ends[row])),
    );
    return {
      type: 'VARCHAR',
      spelling: {},
      build: () => stringData(slices, present),
      remarks: trusted
        ? verdict.remarks
        : (column) => (verdict.type.startsWith('DECIMAL') ? [quotedNumbers(path, column)] : []),
    };
  }

  #lists({ path, values, lines }: Batch, present: Uint8Array): Verdict {
    const offsets = new Int32Array(values.length + 1);
    const items: JsonValue[] = [];
    const itemLines: number[] = [];
    values.forEach((value, row) => {
      for (const item of Array.isArray(value) ? value : []) {
        items.push(item);
        itemLines.push(lines[row]!);
      }
      offsets[row + 1] = items.length;
    });
    this.#item ??= new Shape(this.context, `${this.name}[]`);
    const item = this.#item.scan({ path, values: items, lines: Int32Array.from(itemLines) });
    return { ...item, type: `${item.type}[]`, build: () => listData(item.build(), offsets, present) };
  }

  #objects(batch: Batch, present: Uint8Array): Verdict | undefined {
    const members = (this.#members ??= new Members(this.context, `${this.name}.`));
    if (members.size <= MAX_FIELDS) members.extend(batch.values);
    if (members.size === 0 || members.size > MAX_FIELDS) return undefined;
    const fields = members.scan(batch);
    return {
      type: `STRUCT(${fields.map(({ name, type }) => `${quoteName(name)} ${type}`).join(', ')})`,
      spelling: {},
      inner: fields.map(({ spelling, inner }) => [spelling, inner]),
      build: () =>
        structData(
          fields.map(({ name, build }) => ({ name, data: build() })),
          present,
        ),
      remarks: (column) => fields.flatMap(({ name, remarks }) => remarks(`${column}.${name}`)),
    };
  }

  #jsonText(values: JsonValue[], present: Uint8Array): Verdict {
    const place = this.#mixedAt;
    const predicate = `has a value of another shape than the others in ${this.name}, so they are all kept as JSON text.`;
    return {
      type: 'VARCHAR',
      spelling: {},
      build: () =>
        stringData(slicesOf(values.map((value) => (value === null ? '' : printJson(value)))), present),
      remarks: () =>
        place ? [notice('mixed-shapes', place, predicate, 'Take them apart in a model with ->>.')] : [],
    };
  }
}

function quotedNumbers(path: string, column: string) {
  const predicate = `has the numbers of ${column} in quotes, so they are text.`;
  return notice(
    'quoted-numbers',
    { path },
    predicate,
    'Declare the column as a decimal to calculate with them.',
  );
}
