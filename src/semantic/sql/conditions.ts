import type { Grain } from '../../project/cubes/time.ts';
import { literal } from '../../sql/quote.ts';
import { operand } from '../../sql/select.ts';
import { localTimeSql } from '../../sql/time-zones.ts';
import { fail } from '../../diagnostics/index.ts';
import { isNumeric, isTemporal } from '../facts.ts';
import { calendarOf, sqlTypeOf } from '../query/filters.ts';
import { withGrain } from '../query/names.ts';
import type { Atom, Condition, Field, Scalar, Settings, Test } from '../query/types.ts';
import { bucketSql, timeLiteral } from '../time/calendar.ts';
import { instantOf, type Span } from '../time/spans.ts';

export function conditionSql(condition: Condition, atomSql: (atom: Atom) => string): string {
  if (!('items' in condition)) return atomSql(condition);
  const items = condition.items.map((item) => conditionSql(item, atomSql));
  return condition.kind === 'or' ? anyOf(items) : items.join(' AND ') || 'TRUE';
}

function anyOf(conditions: string[]): string {
  return conditions.length === 1 ? conditions[0]! : `(${conditions.join(' OR ')})`;
}

/** The zone that a field's times are shown in. Undefined for UTC, and for a DATE, which never shifts. */
export function zoneOf(field: Field, settings: Settings): string | undefined {
  if (!settings.zone || field.dimension.type !== 'time') return undefined;
  const type = sqlTypeOf(field, settings);
  if (type !== undefined && !isTemporal(type)) {
    const message = `${field.name} is text, so it is not known whether a time zone should shift it.`;
    fail('not-time', message, 'Cast its sql to DATE or TIMESTAMP.', field.dimension.sqlLocation);
  }
  return type === 'DATE' ? undefined : settings.zone;
}

/** A dimension's SQL as a value to group or test. A time is then a DATE, or a TIMESTAMP in UTC. */
export function storedSql(field: Field, sql: string, settings: Settings): string {
  if (field.dimension.type !== 'time') return sql;
  const type = sqlTypeOf(field, settings) ?? 'DATE';
  return type === 'DATE' || type === 'TIMESTAMP' ? sql : `CAST(${sql} AS TIMESTAMP)`;
}

/** What to group by. `storedGrain` says that `stored` is a bucket already. */
export function groupSql(field: Field, stored: string, settings: Settings, storedGrain?: Grain): string {
  const zone = zoneOf(field, settings);
  const local = zone ? localTimeSql(stored, zone) : stored;
  const { grain } = field;
  if (
    !grain ||
    (grain === storedGrain && !zone) ||
    (grain === 'day' && sqlTypeOf(field, settings) === 'DATE')
  ) {
    return local;
  }
  return bucketSql(operand(local), grain, calendarOf(field, settings).yearStart);
}

export function fieldTestSql(field: Field, test: Test, stored: string, settings: Settings): string {
  const type = sqlTypeOf(field, settings);
  const asText = test.check.kind === 'text' && type !== 'VARCHAR';
  // Compared as text, 10 would come before 9.
  const asNumber = test.type === 'number' && type !== undefined && !isNumeric(type);
  const value = asText || asNumber ? `CAST(${stored} AS ${asText ? 'VARCHAR' : 'DOUBLE'})` : stored;
  return testSql(test, value, { zone: zoneOf(field, settings), sqlType: asNumber ? 'DOUBLE' : type });
}

/** What is known of the value that is tested. */
interface Tested {
  zone?: string;
  sqlType?: string;
}

/** Safe beside AND and OR. Values enter as literals, and nowhere else. */
export function testSql(test: Test, sql: string, tested: Tested = {}): string {
  const { check, type, orNull, negated } = test;
  const value = operand(sql);
  if (check.kind === 'in' && check.values.length === 1 && negated && !orNull) {
    return `${value} IS DISTINCT FROM ${valueSql(check.values[0]!, type, tested)}`;
  }
  const passes = alternatives(test, value, tested);
  if (!negated) return anyOf([...passes, ...(orNull ? [`${value} IS NULL`] : [])]);
  if (passes.length === 0) return `${value} IS NOT NULL`;
  const fails = `NOT (${passes.join(' OR ')})`;
  return orNull ? fails : `(${fails} OR ${value} IS NULL)`;
}

function alternatives({ check, type }: Test, value: string, tested: Tested): string[] {
  switch (check.kind) {
    case 'in': {
      const list = check.values.map((item) => valueSql(item, type, tested));
      return list.length > 1
        ? [`${value} IN (${list.join(', ')})`]
        : list.map((item) => `${value} = ${item}`);
    }
    case 'text':
      return check.values.map((text) => `${check.match}(lower(${value}), lower(${literal(text)}))`);
    case 'compare':
      return [
        check.bounds
          .map(([sign, bound]) => `${value} ${sign} ${valueSql(bound, type, tested)}`)
          .join(' AND '),
      ];
    case 'time':
      return check.spans.map((span) => spanSql(span, value, tested.zone));
  }
}

/** Each bound is converted to UTC once, so the column is compared as it is stored. */
function spanSql({ from, to }: Span, value: string, zone: string | undefined): string {
  const bounds = [
    from && `${value} ${from.after ? '>' : '>='} ${timeLiteral(instantOf(from, zone))}`,
    to && `${value} ${to.after ? '<=' : '<'} ${timeLiteral(instantOf(to, zone))}`,
  ];
  return bounds.filter(Boolean).join(' AND ') || `${value} IS NOT NULL`;
}

function valueSql(value: Scalar, type: Test['type'], { sqlType }: Tested): string {
  if (type !== 'number') return literal(value);
  const [, whole = '', fraction = ''] = /^[+-]?(\d*)\.?(\d*)$/.exec(String(value)) ?? [];
  const digits = whole.length + fraction.length;
  // DuckDB reads a literal as a DECIMAL, and may round that to another float than the one that prints so.
  if (sqlType === 'FLOAT' || (sqlType === 'DOUBLE' && digits > 15)) {
    return `CAST(${literal(String(value))} AS ${sqlType})`;
  }
  // A number with more digits than a double holds must keep them.
  if (digits <= 15 || digits > 38 || String(Number(value)) === value) return literal(Number(value));
  return `CAST(${literal(String(value))} AS DECIMAL(${digits}, ${fraction.length}))`;
}

export function spanCondition(field: Field, span: Span): Condition & { kind: 'field' } {
  const test: Test = { check: { kind: 'time', spans: [span] }, type: 'time', orNull: false, negated: false };
  return { kind: 'field', field: withGrain(field, undefined), test };
}
