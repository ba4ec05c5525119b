import { booleanData } from '../arrow.ts';
import type { Scratch } from '../scratch.ts';
import { textAt, type Cells } from './cells.ts';
import { Reading, type Verdict } from './reading.ts';

export class BooleanReading extends Reading {
  readonly noun = 'true or false';
  #values = new Uint8Array();

  /** Only a column that is declared boolean takes yes, Y and 1. */
  constructor(private readonly declared: boolean) {
    super();
  }

  protected reserve(count: number, scratch: Scratch): void {
    this.#values = scratch.array(Uint8Array, count);
  }

  protected read(cells: Cells, row: number): boolean {
    if (spells(cells, row, 'true')) this.#values[row] = 1;
    else if (!spells(cells, row, 'false'))
      return this.declared && this.#readLoosely(textAt(cells, row).trim(), row);
    return true;
  }

  #readLoosely(text: string, row: number): boolean {
    this.#values[row] = Number(/^(?:t|true|y|yes|1)$/i.test(text));
    return this.#values[row] === 1 || /^(?:f|false|n|no|0)$/i.test(text);
  }

  verdict(): Verdict {
    return {
      type: 'BOOLEAN',
      spelling: {},
      build: () => booleanData(this.#values, this.present),
      remarks: () => [],
    };
  }
}

function spells({ bytes, starts, ends }: Cells, row: number, word: string): boolean {
  const start = starts[row]!;
  if (ends[row]! - start !== word.length) return false;
  const LOWER_CASE = 0x20;
  for (let at = 0; at < word.length; at++)
    if ((bytes[start + at]! | LOWER_CASE) !== word.charCodeAt(at)) return false;
  return true;
}
