import { inside, is, made, respelled, type Item } from '../../compiler/dialects/items.ts';
import { placeNulls, stringOf } from '../../compiler/dialects/rules.ts';
import { UNITS, type Target } from './target.ts';

/** What no warehouse takes, or takes with this meaning. */
const DUCKDB_ONLY = [
  'by name',
  'asof',
  'positional',
  'pivot',
  'unpivot',
  'anti join',
  'semi join',
  'using sample',
  '->',
  '->>',
  '//',
  '**',
  '^',
  '[',
  '{',
  'at time',
];

/** Rewrites the syntax of one level of brackets, and notes what it cannot. */
export function rewriteSyntax(written: Item[], target: Target, note: (what: string) => void): Item[] {
  const items: Item[] = [];
  for (let at = 0; at < written.length; at++) {
    const [before, item, next] = [written[at - 1], written[at]!, written[at + 1]];
    const lacking = lackingAt(written, at, target);
    if (lacking) note(lacking);
    const interval = is(item, 'interval') ? readInterval(written, at, target) : undefined;
    if (interval) {
      items.push(interval.item);
      at = interval.last;
    } else if (is(item, 'exclude') && is(before, '*') && target.exclude && next) {
      items.push(
        made(item, next.kind === 'group' ? `${target.exclude} $1` : `${target.exclude} ($1)`, [[next]]),
      );
      at++;
    } else if (is(item, 'from') && startsQuery(written, at)) items.push(made(item, 'SELECT * FROM'));
    else if (is(item, '/') && target.dividesIntegers) items.push(made(item, '* 1.0 /'));
    else if (is(item, '==')) items.push(made(item, '='));
    else if (is(item, 'union') && target.spellsUnionDistinct && !is(next, 'all', 'distinct'))
      items.push(made(item, 'UNION DISTINCT'));
    else if (is(item, ',') && is(next, 'from', ')')) items.push(respelled(item, 'made', ''));
    else items.push(item);
  }
  // DuckDB sorts NULLs last in both directions.
  const sorted = placeNulls(items, target.nullsFirstIn, 'LAST');
  return target.rewrite?.(sorted) ?? sorted;
}

function lackingAt(items: Item[], at: number, { lacks }: Target): string | undefined {
  const [before, item, next] = [items[at - 1], items[at]!, items[at + 1]];
  return [...DUCKDB_ONLY, ...lacks]
    .find((phrase) => {
      const [first = '', second] = phrase.split(' ');
      if (!is(item, first) || is(before, '.')) return false;
      return first === 'exclude' || first === 'replace'
        ? is(before, '*') || before?.kind === 'group'
        : !second || is(next, second);
    })
    ?.toUpperCase();
}

/** DuckDB lets a query start with FROM. */
function startsQuery(items: Item[], at: number): boolean {
  const code = items.slice(0, at).filter((item) => !/^\{\{-?\s*config\b/.test(item.text));
  const start = code.findLastIndex((item) => is(item, 'union', 'intersect', ';'));
  const clause = code.slice(start + 1).filter((item) => !is(item, 'all', 'distinct'));
  const isFirst =
    clause.length === 0 || (is(clause[0], 'with') && !clause.some((item) => is(item, 'select')));
  return isFirst && !items.slice(at).some((item) => is(item, 'select'));
}

/** `INTERVAL '3 days'`, `INTERVAL 3 DAY` and `INTERVAL (n) DAY`. */
function readInterval(items: Item[], at: number, target: Target): { item: Item; last: number } | undefined {
  const [amount, after] = [items[at + 1], items[at + 2]];
  if (!amount) return undefined;
  const unitIn = (text = '') => UNITS.find((unit) => unit === text.toLowerCase().replace(/s$/, ''));
  const [, quoted, inText] = /^\s*(\d+)\s*([a-z]*)\s*$/i.exec(stringOf([amount]) ?? '') ?? [];
  const unit = unitIn(inText || (after?.kind === 'word' ? after.text : ''));
  const count = amount.kind === 'number' ? amount.text : (quoted ?? (is(amount, '(') ? '($1)' : undefined));
  if (!unit || count === undefined) return undefined;
  const [length, of] =
    unit === 'quarter'
      ? [/^\d+$/.test(count) ? String(3 * Number(count)) : `(3 * ${count})`, 'month']
      : [count, unit];
  return {
    item: made(items[at]!, target.interval(length, of), [inside(amount)]),
    last: at + (inText ? 1 : 2),
  };
}

/** Where the operand that ends `items` starts: what `::` applies to. */
export function operandStart(items: Item[]): number {
  let at = items.length - 1;
  for (let depth = is(items[at], 'end') ? 1 : 0; depth > 0 && at > 0;) {
    at--;
    depth += is(items[at], 'end') ? 1 : is(items[at], 'case') ? -1 : 0;
  }
  while (at > 1 && is(items[at - 1], '.', 'over', 'filter')) at -= 2;
  return items[at]?.kind === 'string' && is(items[at - 1], 'date', 'timestamp') ? at - 1 : at;
}
