import type { Grid } from '../grid/grid.ts';
import { refuse, setting } from '../problems.ts';
import { Scratch } from '../scratch.ts';
import { decodeUtf8 } from '../text/utf8.ts';
import { findStops } from './stops.ts';

/** Bytes; -1 stands for none. */
export interface Dialect {
  delimiter: number;
  quote: number;
  /** Inside quotes. Doubling a quote always works. */
  escape: number;
  trim: boolean;
}

export interface Tokens extends Omit<Grid, 'fraction' | 'last'> {
  /** Where the first incomplete row starts, and on which line. */
  consumed: number;
  nextLine: number;
  strayQuotes: number[];
}

const LF = 10;
const CR = 13;
const SPACE = 32;
const EQUALS = 61;

/**
 * Splits bytes into rows and cells, with any mix of line ends. Unless they are the `last`, it
 * stops before a row that may go on. Escapes are undone in place.
 */
export function tokenize(
  bytes: Uint8Array,
  { delimiter, quote, escape, trim }: Dialect,
  start: { path: string; line: number },
  last: boolean,
  scratch = new Scratch(),
): Tokens {
  const size = bytes.length;
  const stops = findStops(bytes, delimiter, scratch);
  // Every cell and every row ends at a stop of its own.
  const starts = scratch.dirtyArray(Int32Array, stops.length);
  const ends = scratch.dirtyArray(Int32Array, stops.length);
  const lines = scratch.dirtyArray(Int32Array, stops.length);
  const firstCells = scratch.dirtyArray(Int32Array, stops.length + 1).fill(0, 0, 1);
  const escaped: number[] = [];
  const strayQuotes: number[] = [];
  let at = 0;
  let stop = 0;
  let cell = 0;
  let rowCount = 0;
  let line = start.line;
  let consumed = 0;
  let nextLine = line;
  let unfinished = false;

  rows: while (at < size) {
    for (;;) {
      while (stops[stop]! < at) stop++;
      // Most cells need none of what follows this loop.
      for (let end = stops[stop]!; end < size && bytes[end] === delimiter; end = stops[++stop]!) {
        const first = bytes[at]!;
        if (first === quote || first === SPACE || first === EQUALS || (end > at && bytes[end - 1] === SPACE))
          break;
        starts[cell] = at;
        ends[cell++] = end;
        at = end + 1;
      }
      let from = at;
      while (bytes[from] === SPACE && delimiter !== SPACE) from++;
      // Spreadsheets keep the zeros of ="007".
      const formula = bytes[from] === EQUALS && bytes[from + 1] === quote;
      let to = -1;
      if (bytes[from] === quote || formula) {
        const open = formula ? from + 2 : from + 1;
        const quoted = scanQuoted(bytes, open, quote, escape);
        let after = quoted.close + 1;
        while (bytes[after] === SPACE && delimiter !== SPACE) after++;
        if (after >= size && !last) break rows;
        const next = bytes[after];
        if (quoted.close < size && (after >= size || next === delimiter || next === LF || next === CR)) {
          if (quoted.hasEscapes) escaped.push(cell);
          line += quoted.lineBreaks;
          from = open;
          to = quoted.close;
          at = after;
        } else if (quoted.close >= size || quoted.lineBreaks > 0) {
          refuseOpenQuote(start.path, line);
        } else {
          strayQuotes.push(line);
        }
      }
      if (to === -1) {
        if (!trim) from = at;
        to = at = stops[stop]!;
        if (trim) while (to > from && bytes[to - 1] === SPACE) to--;
      }
      starts[cell] = from;
      ends[cell++] = to;
      if (at >= size || bytes[at] !== delimiter) break;
      at++;
    }
    // A final CR may be half of a CRLF.
    if (!last && at + (bytes[at] === CR ? 1 : 0) >= size) break;
    unfinished = at >= size;
    at += bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1;
    lines[rowCount] = nextLine;
    firstCells[++rowCount] = cell;
    consumed = at;
    nextLine = ++line;
  }

  for (const index of escaped) {
    if (index >= firstCells[rowCount]!) break;
    const from = starts[index]!;
    const to = (ends[index] = unescape(bytes, from, ends[index]!, quote, escape));
    // The same ="007", from a writer that quotes it.
    const isCode = bytes[from] === EQUALS && /^="[\w .,:/()%+-]+"$/.test(decodeUtf8(bytes, from, to));
    if (isCode) [starts[index], ends[index]] = [from + 2, to - 1];
  }
  return { bytes, starts, ends, firstCells, lines, rowCount, unfinished, consumed, nextLine, strayQuotes };
}

function scanQuoted(bytes: Uint8Array, open: number, quote: number, escape: number) {
  let lineBreaks = 0;
  let hasEscapes = false;
  let close = open;
  for (; close < bytes.length; close++) {
    const byte = bytes[close];
    if (byte === quote || byte === escape) {
      if (isEscape(byte, bytes[close + 1], quote, escape)) {
        hasEscapes = true;
        close++;
      } else if (byte === quote) break;
    } else if (byte === LF || (byte === CR && bytes[close + 1] !== LF)) lineBreaks++;
  }
  return { close, lineBreaks, hasEscapes };
}

function isEscape(byte: number, next: number | undefined, quote: number, escape: number): boolean {
  return byte === quote ? next === quote : byte === escape && (next === quote || next === escape);
}

/** Returns the cell's new end. */
function unescape(bytes: Uint8Array, start: number, end: number, quote: number, escape: number): number {
  let to = start;
  for (let from = start; from < end; from++) {
    if (from + 1 < end && isEscape(bytes[from]!, bytes[from + 1], quote, escape)) from++;
    bytes[to++] = bytes[from]!;
  }
  return to;
}

function refuseOpenQuote(path: string, line: number): never {
  return refuse(
    'unclosed-quote',
    { path, line },
    'opens a quote that is never properly closed, so the file is malformed or cut short.',
    `Close the quote, or if quotes are plain text in this file, set ${setting("quote: ''")}.`,
  );
}
