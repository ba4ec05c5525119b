import type { Data } from 'apache-arrow';
import type { Diagnostic } from '../../diagnostics/index.ts';
import type { Scratch } from '../scratch.ts';
import type { ReadOptions } from '../types.ts';
import { isMissingMarker, Tally, textAt, type Cells } from './cells.ts';

/** Past this many cells that do not fit, and more than do, a column is plainly something else. */
const PATIENCE = 20;

/** What the rest of the file suggests where a column's own cells leave a doubt. */
export interface Hints {
  decimal?: ReadOptions['decimal'];
  dateOrder?: ReadOptions['date_order'];
  delimiter?: string;
}

export interface Verdict {
  type: string;
  /** The spelling that was chosen, as a column's `read:` settings. */
  spelling: Pick<ReadOptions, 'decimal' | 'date_order'>;
  /** The spellings of a struct's fields. */
  inner?: unknown[];
  /** The values of the batch that was scanned last. */
  build(): Data;
  remarks(column: string): Diagnostic[];
}

/** An attempt to read every cell of a column as one kind of value. */
export abstract class Reading {
  /** In the plural, for messages. */
  abstract readonly noun: string;
  fits = 0;
  readonly misfits = new Tally();
  readonly markers = new Tally();
  /** 1 for each row of the last batch that has a value. */
  protected present = new Uint8Array();

  get givenUp(): boolean {
    return this.misfits.count > PATIENCE && this.misfits.count > this.fits;
  }

  scan(cells: Cells, scratch: Scratch): void {
    if (this.givenUp) return;
    const { starts, ends } = cells;
    const present = (this.present = scratch.array(Uint8Array, starts.length));
    this.reserve(starts.length, scratch);
    for (let row = 0; row < starts.length; row++) {
      if (starts[row] === ends[row]) continue;
      if (this.read(cells, row)) {
        present[row] = 1;
        this.fits++;
        continue;
      }
      const text = textAt(cells, row);
      if (text.trim() === '') continue;
      (isMissingMarker(text) ? this.markers : this.misfits).add(cells, row);
      if (this.givenUp) return;
    }
  }

  /** Makes room for a batch. */
  protected abstract reserve(count: number, scratch: Scratch): void;
  /** Stores the value of a cell, or returns false if it is not of this kind. */
  protected abstract read(cells: Cells, row: number): boolean;
  /** How to type what has been seen. Undefined if no type holds it all exactly. */
  abstract verdict(hints: Hints): Verdict | undefined;
  /** What this column proves about the file's habits. */
  evidence(): Hints {
    return {};
  }
}
