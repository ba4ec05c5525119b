import { identifier, literal, quoteName } from '../../sql/quote.ts';
import { bigQueryCalls } from './bigquery-calls.ts';
import { inside, is, made, respelled, type Item } from './items.ts';
import { unescaped, Untranslatable, type Dialect } from './rules.ts';

export const bigQuery: Dialect = {
  name: 'BigQuery',
  lexicon: [
    ['skip', /#[^\n]*/y],
    // A doubled quote is DuckDB's escape, which Quern's own macros use.
    [
      'string',
      /r?(?:'''[^]*?'''|"""[^]*?"""|'[^'\\]*(?:(?:\\[^]|'')[^'\\]*)*'|"[^"\\]*(?:\\[^][^"\\]*)*")/iy,
    ],
    ['quoted', /`[^`]*`/y],
  ],
  ownComment: /#/g,
  calls: bigQueryCalls,
  types: {
    'int64|int|integer|smallint|tinyint|byteint': 'BIGINT',
    float64: 'DOUBLE',
    'numeric|decimal': 'DECIMAL(38, 9)',
    'bignumeric|bigdecimal': 'DECIMAL(38, 18)',
    bytes: 'BLOB',
  },
  nullsFirstIn: 'asc',
  rewrite: (items) => tables(items.map(respell)),
};

function respell(item: Item, at: number, items: Item[]): Item {
  const [before, next] = [items[at - 1], items[at + 1]];
  if (item.kind === 'quoted') {
    return respelled(item, 'quoted', item.text.slice(1, -1).split('.').map(quoteName).join('.'));
  }
  // Double quotes beside a dot come from ref() or source().
  if (item.kind === 'string') return is(before, '.') || is(next, '.') ? item : stringLiteral(item);
  if (is(item, 'except') && is(before, '*')) return made(item, 'EXCLUDE');
  if (is(item, 'offset') && is(before, 'with')) throw new Untranslatable('WITH OFFSET', item);
  // DuckDB would take it for a power.
  if (is(item, '^')) throw new Untranslatable('the operator ^', item);
  return is(item, '[') && isValue(before) ? subscript(item) : item;
}

function stringLiteral(item: Item): Item {
  const [, raw, quote = '', body = ''] = /^(r?)('''(?=[^]*'''$)|"""|'|")([^]*)\2$/i.exec(item.text) ?? [];
  if (raw) return respelled(item, 'string', literal(body));
  return unescaped(item, quote === "'" ? body.replace(/(\\[^])|''/g, (_, escape = "\\'") => escape) : body);
}

/** After a value, a square bracket is an index; after a keyword or an operator it starts an array. */
function isValue(item: Item | undefined): boolean {
  if (item?.kind !== 'word') return item?.kind === 'group' || item?.kind === 'quoted';
  return identifier(item.text.toLowerCase()) === item.text.toLowerCase();
}

function subscript(group: Item): Item {
  const [first, position] = inside(group);
  if (!first || first.kind === 'string') return group;
  const isCall = position !== undefined && is(first, 'offset', 'safe_offset', 'ordinal', 'safe_ordinal');
  const fromOne = isCall && is(first, 'ordinal', 'safe_ordinal');
  // A negative index counts from the end in DuckDB, and is out of range here.
  return made(group, `[greatest(($1)${fromOne ? '' : ' + 1'}, 0)]`, [inside(isCall ? position : group)]);
}

/** `unnest(list) as x` names the item in BigQuery, and the table in DuckDB. */
function tables(items: Item[]): Item[] {
  const result: Item[] = [];
  for (let at = 0; at < items.length; at++) {
    const [before, item, group] = [items[at - 1], items[at]!, items[at + 1]];
    if (is(item, 'safe') && is(group, '.')) throw new Untranslatable('the SAFE. prefix', item);
    if (!is(item, 'unnest') || !group || !is(group, '(') || !is(before, 'in', 'from', 'join', ',')) {
      result.push(item);
      continue;
    }
    const aliasAt = at + (is(items[at + 2], 'as') ? 3 : 2);
    const alias = !is(before, 'in') && isValue(items[aliasAt]) ? items[aliasAt] : undefined;
    const template = is(before, 'in')
      ? '(SELECT unnest($1))'
      : alias
        ? `unnest($1) AS unnested_${item.start}($2)`
        : 'unnest($1)';
    result.push(made(item, template, [inside(group), alias ? [alias] : []]));
    at = alias ? aliasAt : at + 1;
  }
  return result;
}
