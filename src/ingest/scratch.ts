/** A batch that needs more than this gets the rest from the garbage collector. */
const MAX_BYTES = 64 * 2 ** 20;

interface ArrayClass<T> {
  BYTES_PER_ELEMENT: number;
  new (length: number): T;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): T;
}

/**
 * Lends arrays until `reclaim`. A load goes through ten times the size of its file in
 * arrays, and fresh ones would have the garbage collector walk the whole heap every few batches.
 */
export class Scratch {
  #memory = new Uint8Array();
  #lent = 0;

  /** Filled with zeros. */
  array<T>(kind: ArrayClass<T>, length: number): T {
    const start = this.#lent;
    const array = this.dirtyArray(kind, length);
    if (this.#lent <= this.#memory.length) this.#memory.fill(0, start, this.#lent);
    return array;
  }

  /** Holds anything, so each item must be written before it is read. */
  dirtyArray<T>(kind: ArrayClass<T>, length: number): T {
    const start = this.#lent;
    // Every array starts at a multiple of 8, so it can be viewed as any other kind.
    this.#lent += Math.ceil((length * kind.BYTES_PER_ELEMENT) / 8) * 8;
    return this.#lent > this.#memory.length ? new kind(length) : new kind(this.#memory.buffer, start, length);
  }

  /** Takes back every array. If they did not all fit, those of the next batch will. */
  reclaim(): void {
    if (this.#lent > this.#memory.length && this.#memory.length < MAX_BYTES)
      this.#memory = new Uint8Array(Math.min(MAX_BYTES, Math.ceil(this.#lent * 1.25)));
    this.#lent = 0;
  }
}
