import type { Value } from '../engine/types.ts';
import { codeTokens, unquote } from '../sql/tokens.ts';

export function isNumberType(type: string): boolean {
  return /^(?:U?(?:TINYINT|SMALLINT|INTEGER|BIGINT|HUGEINT)|FLOAT|DOUBLE|DECIMAL\([\d, ]+\))$/.test(type);
}

/** A decimal's digits as an integer. The engine gives it as a number or as text, both exact. */
export function unscaled(value: Value, scale: number): bigint {
  const [, whole = '', fraction = '', exponent = 0] =
    /^(-?\d*)\.?(\d*)(?:e([-+]?\d+))?$/.exec(String(value)) ?? [];
  const shift = scale - fraction.length + Number(exponent);
  const digits = BigInt(whole + fraction);
  return shift >= 0 ? digits * 10n ** BigInt(shift) : digits / 10n ** BigInt(-shift);
}

/** The members of `STRUCT(a INTEGER, b DATE[])` or `MAP(VARCHAR, DATE)`, as written. */
export function membersOf(type: string): string[] {
  const members: string[] = [];
  let depth = 0;
  let start = type.indexOf('(') + 1;
  for (const token of codeTokens(type)) {
    if (token.text === '(') depth++;
    if (depth === 1 && (token.text === ',' || token.text === ')')) {
      members.push(type.slice(start, token.start).trim());
      start = token.start + 1;
    }
    if (token.text === ')') depth--;
  }
  return members;
}

/** The fields of a struct type. Undefined for any other type, or a struct without names. */
export function fieldsOf(type: string): { name: string; type: string }[] | undefined {
  if (!/^STRUCT\([^]*\)$/.test(type)) return undefined;
  const fields = membersOf(type).map((member) => {
    const [name, next] = codeTokens(member);
    return name && next && /^\w/.test(next.text)
      ? { name: unquote(name), type: member.slice(next.start) }
      : undefined;
  });
  return fields.every((field) => field !== undefined) ? fields : undefined;
}
