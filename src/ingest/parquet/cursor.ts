import { packSlices, type Slices } from '../arrow.ts';
import type { Scratch } from '../scratch.ts';
import { concatBytes } from '../text/bytes.ts';
import { countValues, type Page } from './pages.ts';
import type { Leaf } from './schema.ts';
import { ensure, widthOf } from './values.ts';

/** Whole rows of one leaf column. Byte strings lie end to end in `bytes`, divided by `offsets`. */
export interface Run {
  definitions: Uint8Array;
  repetitions: Uint8Array;
  bytes: Uint8Array;
  offsets?: Int32Array;
}

/** Hands out a column chunk some rows at a time, so a huge row group is never decoded at once. */
export class Cursor {
  #page?: Page;
  #entry = 0;
  #value = 0;

  constructor(
    private readonly pages: Iterator<Page>,
    private readonly leaf: Leaf,
    private readonly scratch: Scratch,
  ) {}

  take(rows: number): Run {
    const { definition, repetition, element } = this.leaf;
    const width = widthOf(element);
    const definitions: Uint8Array[] = [];
    const repetitions: Uint8Array[] = [];
    const fixed: Uint8Array[] = [];
    const strings: Slices[] = [];
    let left = rows;
    for (let page = this.#current(); page; page = this.#current()) {
      const from = this.#entry;
      let to = from;
      if (repetition === 0) {
        to = Math.min(page.definitions.length, from + left);
        left -= to - from;
      } else {
        for (; to < page.repetitions.length && (page.repetitions[to] !== 0 || left > 0); to++) {
          if (page.repetitions[to] === 0) left--;
        }
      }
      if (to === from) break;
      definitions.push(page.definitions.subarray(from, to));
      repetitions.push(page.repetitions.subarray(from, to));
      const [start, end] = [this.#value, this.#value + countValues(definitions.at(-1)!, definition)];
      const { values } = page;
      if (values instanceof Uint8Array) fixed.push(values.subarray(start * width!, end * width!));
      else
        strings.push({
          bytes: values.bytes,
          starts: values.starts.subarray(start, end),
          ends: values.ends.subarray(start, end),
        });
      [this.#entry, this.#value] = [to, end];
    }
    ensure(left === 0, `column ${element.name} has fewer rows than its row group states`);
    const join = (parts: Uint8Array[]) => concatBytes(parts, this.scratch);
    const values = width === undefined ? packSlices(strings, this.scratch) : { bytes: join(fixed) };
    return { definitions: join(definitions), repetitions: join(repetitions), ...values };
  }

  finish(): void {
    ensure(!this.#current(), `column ${this.leaf.element.name} has more rows than its row group states`);
  }

  #current(): Page | undefined {
    while (!this.#page || this.#entry === this.#page.definitions.length) {
      const next = this.pages.next();
      if (next.done) return undefined;
      [this.#page, this.#entry, this.#value] = [next.value, 0, 0];
    }
    return this.#page;
  }
}
