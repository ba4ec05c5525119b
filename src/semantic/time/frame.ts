import { fail } from '../../diagnostics/index.ts';
import { GRAIN_SECONDS, GRAINS, type Grain, type Interval } from '../../project/cubes/time.ts';
import type { Window } from '../../project/cubes/types.ts';
import type { Leaf } from '../query/types.ts';
import type { Axis } from './axis.ts';
import {
  add,
  commonGrain,
  DAY,
  describeInterval,
  divides,
  intervalSql,
  isFiner,
  MONTHS_IN,
  one,
  truncate,
  truncateSql,
} from './calendar.ts';
import { between, bucketAround, intersect, lastMoment, type Edge, type Span } from './spans.ts';

const WEEKS_IN_MONTH = 52 / 12;

export function moves({ window, shifts }: Leaf): boolean {
  return window !== undefined || shifts.length > 0;
}

/** A running total, which needs no date: over all time it is the total. */
export function readsAllTime({ window, shifts }: Leaf): boolean {
  if (shifts.length > 0 || window?.kind !== 'rolling') return false;
  return window.trailing === 'unbounded' && (window.anchor === 'end' || window.leading === 'unbounded');
}

export function needsTime({ measure }: Leaf): never {
  const message = `${measure.cube}.${measure.name} is read here over a window or a prior period, and the query has no time for it to start from.`;
  fail(
    'needs-time',
    message,
    'Group by a time dimension at a grain, or give it a date range with both ends.',
  );
}

/** Which rows count towards a bucket: those of a window around it, of an earlier bucket, or both. */
export class Frame {
  readonly window: Window | undefined;
  /** Months first. Empty for the present. */
  private readonly shift: Interval[];

  constructor(
    private readonly leaf: Leaf,
    private readonly axis: Axis,
  ) {
    this.window = leaf.window;
    this.shift = this.sumOf(leaf.shifts.map((shift) => (shift === 'period' ? this.period() : shift)));
  }

  describe(): string {
    const { window, shift } = this;
    const earlier = shift.length > 0 ? `, ${shift.map(describeInterval).join(' and ')} earlier` : '';
    if (!window) return `the same period${earlier}`;
    if (window.kind === 'to-date') return `the ${window.grain} so far${earlier}`;
    const reach = (length: Interval | 'unbounded' | undefined, side: string) =>
      length && length !== 'unbounded' && length.count === 0
        ? []
        : length
          ? `${length === 'unbounded' ? 'everything' : describeInterval(length)} ${side}`
          : [];
    return `${[reach(window.trailing, 'before'), reach(window.leading, 'after')].flat().join(' and ')} the period's ${window.anchor}${earlier}`;
  }

  /** Whether a window holds all that the one before it did, until it starts again. */
  onlyGrows(): boolean {
    const { window } = this;
    return window?.kind === 'to-date' || (window?.trailing === 'unbounded' && window.leading !== 'unbounded');
  }

  /** The coarsest grain at which no window cuts a bucket. */
  edgeGrain(): Grain {
    const { window } = this;
    const lengths = window?.kind === 'rolling' ? [window.trailing, window.leading] : [];
    const units = lengths.flatMap((length) =>
      typeof length === 'object' && length.count !== 0 ? length.unit : [],
    );
    return commonGrain([this.extent(), ...units, ...(window?.kind === 'to-date' ? [window.grain] : [])]);
  }

  /** The rows that the whole date range needs; when it is one bucket, exactly those that count. */
  span(): Span {
    const { grain, period, range, yearStart } = this.axis;
    const bucket = (time: number) => bucketAround(time, period!, yearStart);
    if (!this.window && !(grain && this.clampsDays())) return this.shifted(range);
    if (!period) return this.around(this.shifted(range));
    const [first, last] = [range.from && bucket(range.from.local), range.to && bucket(lastMoment(range.to))];
    if (!grain) return this.around(this.shifted({ from: first?.from, to: last?.to }));
    if (!this.window && this.cutsBuckets()) {
      const message = `The date range cuts through a ${grain}, so it cannot be moved back by months.`;
      fail('invalid-shift', message, `Make the range start and end with whole ${grain}s.`);
    }
    const { from, to } = {
      from: first && this.of(first.from.local).from,
      to: last && this.of(last.from.local).to,
    };
    if (!isFiner(grain, 'day') || !this.usesMonths()) return { from, to };
    // Several days can fall on a month's last, so a later hour's window may start before an earlier one's.
    return between(from && truncate(from.local, 'day'), to && truncate(lastMoment(to), 'day') + DAY);
  }

  /** The rows that count towards the bucket that starts at `start`. */
  rowsOf(start: number): Span {
    return intersect([this.of(start), this.span()]);
  }

  cutsBuckets(): boolean {
    const { range, grain, yearStart } = this.axis;
    return [range.from, range.to].some(
      (edge) => edge && (edge.after || truncate(edge.local, grain!, yearStart) !== edge.local),
    );
  }

  /** The conditions under which `time` counts towards `bucket`. Without a window, `time` is a bucket too. */
  conditions(time: string, bucket: string): string[] {
    if (!this.window) return [`${time} = ${this.startSql(bucket)}`];
    const { from, to } = this.bounds(bucket);
    const conditions = [...(from ? [`${time} >= ${from}`] : []), ...(to ? [`${time} < ${to}`] : [])];
    return conditions.length > 0 ? conditions : [`${time} IS NOT NULL`];
  }

  /** SQL for the start of a bucket's window, and for the first time after it. */
  bounds(bucket: string): { from?: string; to?: string } {
    const window = this.window!;
    const start = this.startSql(bucket);
    const end = `${start} + ${intervalSql(one(this.extent()))}`;
    if (window.kind === 'to-date') {
      const within = divides(this.extent(), window.grain) ? start : `${end} - ${intervalSql(one('second'))}`;
      return { from: truncateSql(within, window.grain, this.axis.yearStart), to: end };
    }
    const anchor = window.anchor === 'end' ? end : start;
    const bound = (sign: string, length: Interval | 'unbounded' | undefined) =>
      length === 'unbounded'
        ? undefined
        : length?.count
          ? `${anchor} ${sign} ${intervalSql(length)}`
          : anchor;
    return { from: bound('-', window.trailing), to: bound('+', window.leading) };
  }

  private startSql(bucket: string): string {
    return [bucket, ...this.shift.map(intervalSql)].join(' - ');
  }

  /** How much of a bucket its window is built around. */
  private extent(): Grain {
    const grain = this.axis.grain!;
    return this.window?.firstDay && isFiner('day', grain) ? 'day' : grain;
  }

  private of(start: number): Span {
    const earlier = this.back(start);
    return this.around(between(earlier, add(earlier, one(this.extent()))));
  }

  private around(bucket: Span): Span {
    const { window, leaf } = this;
    if (!window) return bucket;
    if (window.kind === 'to-date') {
      const to = bucket.to ?? needsTime(leaf);
      return { from: { local: truncate(lastMoment(to), window.grain, this.axis.yearStart) }, to };
    }
    const anchor = window.anchor === 'end' ? bucket.to : bucket.from;
    if (!anchor) return readsAllTime({ ...leaf, shifts: [] }) ? {} : needsTime(leaf);
    const edge = (length: Interval | 'unbounded' | undefined, times: number): Edge | undefined =>
      length === 'unbounded'
        ? undefined
        : { local: length ? add(anchor.local, length, times) : anchor.local, after: anchor.after };
    return { from: edge(window.trailing, -1), to: edge(window.leading, 1) };
  }

  private back(time: number): number {
    return this.shift.reduce((earlier, interval) => add(earlier, interval, -1), time);
  }

  /** A range that ends with its month still does; one that ends on the 30th ends on the last of February. */
  private shifted({ from, to }: Span): Span {
    if (this.shift.length === 0) return { from, to };
    if (!from && !to && !this.axis.grain) needsTime(this.leaf);
    const endsDay = to && !to.after && to.local % DAY === 0 && truncate(to.local, 'month') !== to.local;
    return {
      from: from && { local: this.back(from.local), after: from.after },
      to: to && { local: endsDay ? this.back(to.local - DAY) + DAY : this.back(to.local), after: to.after },
    };
  }

  private clampsDays(): boolean {
    return !MONTHS_IN[this.axis.grain!] && this.shift.some(({ unit }) => MONTHS_IN[unit]);
  }

  private usesMonths(): boolean {
    const lengths = this.window?.kind === 'rolling' ? [this.window.trailing, this.window.leading] : [];
    return [...this.shift, ...lengths].some((length) => typeof length === 'object' && MONTHS_IN[length.unit]);
  }

  private period(): Interval {
    const { period, range } = this.axis;
    if (period) return one(period);
    if (!range.from || !range.to) needsTime(this.leaf);
    const [from, to] = [range.from.local, range.to.local];
    const months = Math.round((to - from) / 1000 / GRAIN_SECONDS.month);
    const wholeMonths = truncate(from, 'month') === from && add(from, one('month'), months) === to;
    return wholeMonths
      ? { count: months, unit: 'month' }
      : { count: Math.ceil((to - from) / 1000), unit: 'second' };
  }

  private sumOf(intervals: Interval[]): Interval[] {
    const { period } = this.axis;
    let [months, seconds] = [0, 0];
    for (const { count, unit } of intervals) {
      if (MONTHS_IN[unit]) months += count * MONTHS_IN[unit];
      else seconds += count * GRAIN_SECONDS[unit];
    }
    // Weeks are compared with weeks: a year back is 52 of them.
    if (period === 'week')
      [months, seconds] = [0, seconds + Math.round(months * WEEKS_IN_MONTH) * GRAIN_SECONDS.week];
    const whole =
      !period ||
      (MONTHS_IN[period]
        ? seconds === 0 && months % MONTHS_IN[period] === 0
        : seconds % GRAIN_SECONDS[period] === 0);
    if (!whole) {
      const message = `${intervals.map(describeInterval).join(' and ')} back is not a whole number of ${period}s.`;
      fail('invalid-shift', message, 'Use a finer grain, or compare with a longer interval.');
    }
    const unit = GRAINS.findLast((grain) => !MONTHS_IN[grain] && seconds % GRAIN_SECONDS[grain] === 0)!;
    const parts: Interval[] = [
      months % 12 === 0 ? { count: months / 12, unit: 'year' } : { count: months, unit: 'month' },
      { count: seconds / GRAIN_SECONDS[unit], unit },
    ];
    return parts.filter(({ count }) => count !== 0);
  }
}
