import type { ResultColumn, Row } from '../../semantic/types.ts';
import { isoDay, isoTime, nextBucket, parseTime } from '../charts/time.ts';
import {
  GRAINS,
  mainMeasures,
  uses,
  withGrain,
  withMeasures,
  within,
  without,
  type Condition,
  type Draft,
} from './draft.ts';
import { defaultGrain, isValue, type Member } from './members.ts';

export function withMember(draft: Draft, member: Member): Draft {
  const { name, kind, type } = member;
  if (isValue(member)) return withMeasures(draft, [...mainMeasures(draft), name]);
  if (kind === 'segment') return { ...draft, segments: [...draft.segments, name] };
  if (type === 'time') return withGrain(draft, name, defaultGrain(member));
  return { ...draft, dimensions: [...draft.dimensions, name] };
}

export function toggled(draft: Draft, member: Member): Draft {
  return uses(draft, member.name) ? without(draft, member.name) : withMember(draft, member);
}

/** A column's name in a query, without its grain. Unlike `member`, it keeps a route. */
export function dimensionOf({ key, grain }: ResultColumn): string {
  return grain ? key.replace(/\.\w+$/, '') : key;
}

/** The dimensions of a row that a filter can single out. Coordinates cannot be. */
export function filterable(columns: ResultColumn[], row: Row): ResultColumn[] {
  return columns.filter(
    ({ kind, key }) => kind === 'dimension' && (row[key] === null || typeof row[key] !== 'object'),
  );
}

/** The same query, for only the data behind one row of its result. */
export function narrowedTo(draft: Draft, columns: ResultColumn[], row: Row): Draft {
  return filterable(columns, row).reduce<Draft>(
    (narrowed, column) => {
      const member = dimensionOf(column);
      const value = row[column.key] as string | number | boolean | null;
      const adding = (...filters: Condition[]) => ({
        ...narrowed,
        filters: [...narrowed.filters, ...filters],
      });
      if (value === null) return adding({ member, operator: 'notSet' });

      const start = column.grain && parseTime(value);
      if (!start) return adding({ member, operator: 'equals', values: [value] });
      const next = nextBucket(start, column.grain!);
      if (GRAINS.indexOf(column.grain!) >= GRAINS.indexOf('day')) {
        return within(narrowed, member, [isoDay(start), isoDay(new Date(next.getTime() - 1))]);
      }
      return adding(
        { member, operator: 'gte', values: [isoTime(start)] },
        { member, operator: 'lt', values: [isoTime(next)] },
      );
    },
    { ...draft, offset: undefined },
  );
}

/** The same measures and filters, grouped by only some of the result's dimensions. */
export function regrouped(draft: Draft, columns: ResultColumn[], kept: ResultColumn[]): Draft {
  const dropped = columns.filter((column) => column.kind === 'dimension' && !kept.includes(column));
  const coarser = dropped.reduce((rest, column) => without(rest, dimensionOf(column)), draft);
  const grains = kept.filter(({ grain }) => grain);
  // Two grains of one dimension leave together, so the one that is kept is put back.
  const restored = grains.reduce(
    (rest, column) => withGrain(rest, dimensionOf(column), column.grain!),
    coarser,
  );
  return { ...restored, order: [], limit: undefined, offset: undefined, totals: undefined };
}
