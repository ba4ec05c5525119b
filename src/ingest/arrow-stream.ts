import { AsyncByteQueue, RecordBatchStreamWriter, type RecordBatch } from 'apache-arrow';

/** Arrow's own queue would keep views of the batches, and join them in new memory each time. */
class Copies extends AsyncByteQueue {
  bytes = new Uint8Array();
  length = 0;

  override write(part: Uint8Array): void {
    if (this.length + part.length > this.bytes.length) {
      const larger = new Uint8Array(2 * (this.length + part.length));
      larger.set(this.bytes.subarray(0, this.length));
      this.bytes = larger;
    }
    this.bytes.set(part, this.length);
    this.length += part.length;
  }
}

/** Writes one Arrow IPC stream after another. A batch is copied at once, so its memory may be reused. */
export class ArrowStream {
  readonly #copies = new Copies();
  #writer?: RecordBatchStreamWriter;

  get byteLength(): number {
    return this.#copies.length;
  }

  /** Every batch of a stream must have the same types. */
  write(batch: RecordBatch): void {
    this.#writer ??= new RecordBatchStreamWriter().reset(this.#copies, batch.schema);
    this.#writer.write(batch);
  }

  /** Ends the stream. The bytes are valid until the next write. */
  take(): Uint8Array {
    this.#writer?.reset();
    const stream = this.#copies.bytes.subarray(0, this.#copies.length);
    this.#writer = undefined;
    this.#copies.length = 0;
    return stream;
  }
}
