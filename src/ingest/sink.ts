import { Field, makeData, RecordBatch, Schema, Struct, type Data } from 'apache-arrow';
import { Slicer } from '../engine/slices.ts';
import type { Column, Engine } from '../engine/types.ts';
import { quoteName, relationSql, type Relation } from '../sql/quote.ts';
import { ArrowStream } from './arrow-stream.ts';

/** The engine adopts an insert of just this many rows as it is. It copies a smaller one, and compresses a larger. */
export const ROW_GROUP = 122_880;
const MAX_WAITING_BYTES = 32 * 2 ** 20;

/** The table that a load fills, a batch at a time. */
export class Sink {
  #created = false;
  #names: string[] = [];
  readonly #stream = new ArrowStream();
  /** The rows in the stream, which has one schema. */
  #waiting?: { schema: Schema; types: string; rows: number };
  readonly #slicer = new Slicer();
  #progress = 0;

  constructor(
    readonly engine: Engine,
    readonly target: Relation,
    private readonly signal?: AbortSignal,
    private readonly onProgress?: (fraction: number) => void,
  ) {}

  /** Starts the table, or starts it again. */
  create(columns: Column[]): void {
    this.drop();
    this.#names = columns.map(({ name }) => name);
    const list = columns.map(({ name, type }) => `${quoteName(name)} ${type}`);
    this.engine.query(`CREATE TABLE ${relationSql(this.target)} (${list.join(', ')})`);
    this.#created = true;
  }

  async createAs(select: string): Promise<void> {
    await this.engine.execute(`CREATE TABLE ${relationSql(this.target)} AS ${select}`, {
      signal: this.signal,
    });
    this.#created = true;
  }

  async execute(sql: string): Promise<void> {
    await this.engine.execute(sql, { signal: this.signal });
  }

  /** The engine casts each column to the table's type. The rows are in the table after `flush`. */
  append(children: Data[]): void {
    const length = children[0]?.length ?? 0;
    if (length === 0) return;
    const fields = children.map(({ type }, index) => new Field(this.#names[index]!, type, true));
    const rows = makeData({ type: new Struct(fields), length, nullCount: 0, children });
    const types = fields.join();
    if (types !== this.#waiting?.types) this.flush();
    for (let from = 0; from < length;) {
      const waiting = (this.#waiting ??= { schema: new Schema(fields), types, rows: 0 });
      const batch = new RecordBatch(waiting.schema, rows);
      const count = Math.min(length - from, ROW_GROUP - waiting.rows);
      this.#stream.write(count === length ? batch : batch.slice(from, from + count));
      waiting.rows += count;
      from += count;
      if (waiting.rows >= ROW_GROUP || this.#stream.byteLength >= MAX_WAITING_BYTES) this.flush();
    }
  }

  flush(): void {
    if (!this.#waiting) return;
    this.#waiting = undefined;
    this.engine.insertArrow(this.#stream.take(), this.target, { create: false });
  }

  drop(): void {
    if (this.#created && !this.engine.broken)
      this.engine.query(`DROP TABLE IF EXISTS ${relationSql(this.target)}`);
    this.#created = false;
    this.#waiting = undefined;
    this.#stream.take();
  }

  /** Reports progress, and throws if the load was cancelled. */
  async pause(fraction = 0): Promise<void> {
    if (fraction > this.#progress) this.onProgress?.((this.#progress = fraction));
    if (this.#slicer.isOver) await this.#slicer.startAnother();
    this.signal?.throwIfAborted();
  }
}
