import { formatLocale } from 'd3-format';
import type { Value } from '../../engine/types.ts';
import type { ResultColumn, Row } from '../../semantic/types.ts';
import { formatBucket, parseTime } from './time.ts';

const NO_VALUE = '–';

type Formatted = Pick<ResultColumn, 'kind' | 'type' | 'format' | 'grain' | 'calculations'>;

/** A measure's value in one row of a result. */
export interface Cell {
  row: Row;
  column: ResultColumn;
}

const numbers = (options: Intl.NumberFormatOptions) => new Intl.NumberFormat('en', options);
const dollars = { style: 'currency', currency: 'USD' } as const;
const compact = { notation: 'compact', maximumSignificantDigits: 4 } as const;

const PLAIN = numbers({ maximumFractionDigits: 2 });
const SMALL = numbers({ maximumSignificantDigits: 3 });
const EXACT = numbers({ maximumFractionDigits: 20 });
const NAMED = new Map([
  ['currency', numbers(dollars)],
  ['percent', numbers({ style: 'percent', minimumFractionDigits: 1, maximumFractionDigits: 1 })],
]);
const TICKS = {
  number: numbers(compact),
  percent: numbers({ style: 'percent', maximumFractionDigits: 2 }),
};

/** A value as people read it. The table's exact mode and the downloads keep every digit. */
export function formatValue(value: Value | undefined, column: Formatted): string {
  if (value === null || value === undefined) return column.kind === 'dimension' ? '(none)' : NO_VALUE;
  if (value === '') return '(empty)';
  const time = column.grain && parseTime(value);
  if (time) return formatBucket(time, column.grain!);
  if (typeof value === 'object') {
    return toCoordinates(value)?.toReversed().join(', ') ?? JSON.stringify(value);
  }
  const number = toNumber(value);
  // A number that is grouped by is often a year or an id, which separators would spoil.
  const asWritten = column.type !== 'number' || (column.kind === 'dimension' && !column.format);
  if (asWritten || number === undefined) return String(value);
  const text = formatNumber(value as number | `${number}`, column.format);
  return isDifference(column) && number > 0 && !text.startsWith('+') ? `+${text}` : text;
}

/** Numbers that a double cannot hold arrive as text, which `Intl` formats without losing a digit. */
function formatNumber(value: number | `${number}`, format = 'number'): string {
  const named = NAMED.get(format);
  if (named) return named.format(value);
  const pattern = patternFormatter(format);
  if (pattern)
    return Math.abs(Number(value)) > Number.MAX_SAFE_INTEGER ? EXACT.format(value) : pattern(Number(value));
  return (Math.abs(Number(value)) < 1 ? SMALL : PLAIN).format(value);
}

/** A short form for an axis. */
export function formatTick(value: number, format = ''): string {
  if (format === 'percent' || /[%p]$/.test(format)) return TICKS.percent.format(value);
  const symbol = format === 'currency' ? '$' : (/\p{Sc}/u.exec(format)?.[0] ?? '');
  return `${value < 0 ? '-' : ''}${symbol}${TICKS.number.format(Math.abs(value))}`;
}

const patterns = new Map<string, ((value: number) => string) | undefined>();

/** A d3-format pattern, in which any currency sign may stand for `$`. Undefined if it is not one. */
function patternFormatter(pattern: string): ((value: number) => string) | undefined {
  if (!patterns.has(pattern)) {
    const symbol = /\p{Sc}/u.exec(pattern)?.[0] ?? '$';
    const locale = formatLocale({
      decimal: '.',
      thousands: ',',
      grouping: [3],
      currency: [symbol, ''],
      minus: '-',
    });
    try {
      patterns.set(pattern, locale.format(pattern.replace(symbol, () => '$')));
    } catch {
      patterns.set(pattern, undefined);
    }
  }
  return patterns.get(pattern);
}

export function isDifference({ calculations }: Pick<ResultColumn, 'calculations'>): boolean {
  return ['change', 'growth'].includes(calculations?.at(-1) ?? '');
}

export function toNumber(value: Value | undefined): number | undefined {
  const number =
    typeof value === 'number' || (typeof value === 'string' && value.trim()) ? Number(value) : NaN;
  return Number.isFinite(number) ? number : undefined;
}

/** Reads the struct of `ST_POINT`, `POINT (longitude latitude)`, and Cube's `latitude,longitude`. */
export function toCoordinates(value: Value | undefined): [longitude: number, latitude: number] | undefined {
  let pair: (Value | undefined)[] = [];
  if (typeof value === 'string') {
    pair = /^POINT ?\((\S+) (\S+)\)$/i.exec(value)?.slice(1) ?? value.split(',').reverse();
  } else if (value && typeof value === 'object' && !Array.isArray(value)) {
    pair = [value.longitude ?? value.x, value.latitude ?? value.y];
  }
  const [longitude = NaN, latitude = NaN] = pair.map(toNumber);
  const onEarth = pair.length === 2 && Math.abs(longitude) <= 180 && Math.abs(latitude) <= 90;
  return onEarth ? [longitude, latitude] : undefined;
}

/** Names a row by its values in these columns. */
export function labelOf(row: Row, columns: ResultColumn[]): string {
  return columns.map((column) => formatValue(row[column.key], column)).join(' · ');
}

/** Tells rows apart by their values in these columns, even where their labels read alike. */
export function keyOf(row: Row, columns: ResultColumn[]): string {
  return JSON.stringify(columns.map(({ key }) => row[key] ?? null));
}
