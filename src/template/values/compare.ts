import { spend, spendOnText } from '../limits.ts';
import {
  Dict,
  isTuple,
  iterate,
  numberOf,
  PyObject,
  typeName,
  Undefined,
  valueError,
  asString,
  type Value,
} from './values.ts';

export function equals(left: Value, right: Value): boolean {
  if (typeof left === 'string' && typeof right === 'string') {
    return left.length === right.length && spendOnText(left) === right;
  }
  if (left === right) return true;
  if (typeof left === 'bigint' && typeof right === 'bigint') return false;
  const number = numberOf(left);
  if (number !== undefined && numberOf(right) !== undefined) return number === numberOf(right);
  if (Array.isArray(left) && Array.isArray(right)) {
    spend(left.length);
    if (left.length !== right.length || isTuple(left) !== isTuple(right)) return false;
    return left.every((item, index) => equals(item, right[index]!));
  }
  if (left instanceof Dict && right instanceof Dict) {
    return (
      left.size === right.size &&
      left.entries().every(([key, item]) => right.item(key) !== undefined && equals(item, right.item(key)!))
    );
  }
  const [leftKey, rightKey] = [sortKeyOf(left), sortKeyOf(right)];
  return leftKey !== undefined && leftKey === rightKey && typeName(left) === typeName(right);
}

function sortKeyOf(value: Value): string | number | undefined {
  return value instanceof PyObject ? value.sortKey?.() : undefined;
}

/** Negative, zero or positive; NaN when a float has no order. */
function order(left: Value, right: Value): number {
  spend(1);
  if (typeof left === 'string' && typeof right === 'string') return sign(spendOnText(left), right);
  if (typeof left === 'bigint' && typeof right === 'bigint') return sign(left, right);
  const [a, b] = [numberOf(left), numberOf(right)];
  if (a !== undefined && b !== undefined) return sign(a, b);
  if (Array.isArray(left) && Array.isArray(right) && isTuple(left) === isTuple(right)) {
    const differs = iterate(left).findIndex((item, at) => at < right.length && !equals(item, right[at]!));
    return differs === -1 ? left.length - right.length : order(left[differs]!, right[differs]!);
  }
  for (const side of [left, right]) if (side instanceof Undefined) side.fail();
  const [leftKey, rightKey] = [sortKeyOf(left), sortKeyOf(right)];
  if (leftKey !== undefined && rightKey !== undefined && typeName(left) === typeName(right)) {
    return sign(leftKey, rightKey);
  }
  return valueError(
    `Cannot compare ${typeName(left)} with ${typeName(right)}.`,
    'Convert one side first, with a filter such as int or string.',
  );
}

function sign<T extends string | number | bigint>(a: T, b: T): number {
  return a < b ? -1 : a > b ? 1 : a === b ? 0 : NaN;
}

function contains(container: Value, item: Value): boolean {
  if (typeof container === 'string') return spendOnText(container).includes(asString(item));
  if (container instanceof Dict) return container.item(item) !== undefined;
  return iterate(container).some((candidate) => equals(candidate, item));
}

export function compare(operator: string, left: Value, right: Value): boolean {
  switch (operator) {
    case '==':
      return equals(left, right);
    case '!=':
      return !equals(left, right);
    case 'in':
      return contains(right, left);
    case 'not in':
      return !contains(right, left);
    case '<':
      return order(left, right) < 0;
    case '<=':
      return order(left, right) <= 0;
    case '>':
      return order(left, right) > 0;
    default:
      return order(left, right) >= 0;
  }
}

/** A stable sort that works out each key once. */
export function sortedBy<T>(items: T[], keyOf: (item: T) => Value, reverse: boolean): T[] {
  return items
    .map((item) => ({ item, key: keyOf(item) }))
    .sort((a, b) => (reverse ? order(b.key, a.key) : order(a.key, b.key)))
    .map(({ item }) => item);
}
