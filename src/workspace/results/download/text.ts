import type { Column, Value } from '../../../engine/types.ts';
import { uniqueNames } from '../../../ingest/names.ts';
import { isNumberType, unscaled } from '../../column-types.ts';

export interface TextFormat {
  head: string;
  rows(rows: Value[][], first: boolean): string;
  tail: string;
}

/** A spreadsheet runs these as formulas. */
const FORMULA = /^(?:\s*[=+\-@＝＋－＠]|[\t\r])/;
/** A spreadsheet turns these into numbers, dates or booleans, and loses their zeros and digits. */
const CONVERTIBLE =
  /^\s*(?:[-+(]?\p{Sc}?[\d.,]*\d[\d.,:/ -]*(?:e[-+]?\d+|[%)]|\p{Sc}|[ap]m)?|true|false|(?:\d+[ /-])?(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}[ /,-]*\d[\d ,/-]*|\d+[ /-][a-z]{3})\s*$/iu;
/** The most that a spreadsheet allows between the quotes of a formula. */
const MAX_FORMULA_TEXT = 255;

/** Text that a spreadsheet shows as it is. The ="…" form is used only for text with nothing in it to run. */
function keepAsText(text: string): string {
  if (text.length < MAX_FORMULA_TEXT && !/[\t\r\n]/.test(text) && CONVERTIBLE.test(text)) return `="${text}"`;
  return FORMULA.test(text) ? `'${text}` : text;
}

/** `guarded` is for spreadsheets: it keeps text from being run or converted. */
export function delimited(columns: Column[], delimiter: string, guarded: boolean): TextFormat {
  const special = delimiter === ',' ? /[",;\t\r\n]|^\s|\s$|^$/ : /[\t\r\n]|^"/;
  const textCell = (text: string) => {
    const safe = guarded ? keepAsText(text) : text;
    return special.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
  };
  const writers = columns.map(({ type }): ((value: Value) => string) => {
    const scale = /^DECIMAL\(\d+, ?(\d+)\)$/.exec(type)?.[1];
    if (scale !== undefined) return (value) => fixed(unscaled(value, Number(scale)), Number(scale));
    if (/^(?:BOOLEAN|DATE|TIME[\w ]*)$/.test(type)) return String;
    return (value) => {
      if (isNumberType(type) && Number.isFinite(Number(value))) return String(value);
      return textCell(typeof value === 'object' ? JSON.stringify(value) : String(value));
    };
  });
  const line = (row: Value[]) =>
    row.map((value, index) => (value === null ? '' : writers[index]!(value))).join(delimiter);
  return {
    head: `${columns.map(({ name }) => textCell(name)).join(delimiter)}\r\n`,
    rows: (rows) => rows.map((row) => `${line(row)}\r\n`).join(''),
    tail: '',
  };
}

function fixed(value: bigint, scale: number): string {
  if (scale === 0) return String(value);
  const digits = String(value < 0n ? -value : value).padStart(scale + 1, '0');
  return `${value < 0n ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** A list of objects, one to a line, with values as `--json` gives them. */
export function jsonList(columns: Column[]): TextFormat {
  const keys = uniqueNames(columns.map(({ name }) => name)).map((name) => JSON.stringify(name));
  const object = (row: Value[]) =>
    `\n{${row.map((value, index) => `${keys[index]}:${JSON.stringify(value)}`).join(',')}}`;
  return { head: '[', rows: (rows, first) => (first ? '' : ',') + rows.map(object).join(','), tail: '\n]\n' };
}
