import {
  inside,
  is,
  made,
  printItems,
  readItems,
  respelled,
  type Item,
  type Lexicon,
} from '../../compiler/dialects/items.ts';
import { argumentsOf, RuleBook, stringOf } from '../../compiler/dialects/rules.ts';
import { walk, type Visitor } from '../../compiler/dialects/walk.ts';
import { identifier, relationKey } from '../../sql/quote.ts';
import { concat } from '../../template/source-map.ts';
import type { DialectName } from '../types.ts';
import { bigQuery } from './bigquery.ts';
import { postgres } from './postgres.ts';
import { snowflake } from './snowflake.ts';
import { spark } from './spark.ts';
import { operandStart, rewriteSyntax } from './syntax.ts';
import { SHARED_FUNCTIONS, type Target } from './target.ts';

const TARGETS = { postgres, spark, snowflake, bigquery: bigQuery };

/** Jinja tags and Cube's references pass through whole, so templates stay templates. */
const LEXICON: Lexicon = [
  ['skip', /\{%[^]*?%\}|\{#[^]*?#\}/y],
  ['made', /\{\{[^]*?\}\}|\{[\w.]+\}/y],
  ['string', /'(?:\{\{[^]*?\}\}|''|[^'])*'/y],
  ['quoted', /"(?:\{\{[^]*?\}\}|""|[^"])*"/y],
  ['symbol', /->>?|\/\/|\*\*|==|[<>!]=/y],
];
const JINJA = /\{\{[^]*?\}\}/g;
const NO_COMMENT = /(?!)/g;

/** Words that a bracket follows without making a call. */
const KEYWORDS = new Set(
  `all and any as between by case cube distinct else end except exclude exists filter from group having ilike in intersect interval is join
  lateral like limit materialized not on or over qualify recursive rollup select sets then union using values when where with`.split(
    /\s+/,
  ),
);
/** What only Quern's engine has. */
const NOT_IN_DUCKDB = /^(to_char|to_date|st_point|st_x|st_y)$/i;

export interface Translation {
  sql: string;
  /** What was left as written and may not work, or mean the same, there. */
  notes: string[];
}

/**
 * Writes DuckDB's SQL for a warehouse. It rewrites what it has a rule for, in place, and names the rest:
 * a general transpiler that we tried changed the meaning of everyday expressions without a word.
 */
export class SqlTranslator {
  private readonly target: Target | undefined;
  private readonly rules: RuleBook;
  private readonly shared: Set<string>;
  private source = '';
  private notes = new Set<string>();

  /** `places` gives the name parts that each relation has there, by its key. */
  constructor(
    dialect: DialectName,
    private readonly places: ReadonlyMap<string, string[]> = new Map(),
  ) {
    this.target = dialect === 'duckdb' ? undefined : TARGETS[dialect];
    this.rules = new RuleBook(this.target ?? { calls: {}, types: {} });
    this.shared = new Set(`${SHARED_FUNCTIONS} ${this.target?.shared}`.split(/\s+/));
  }

  translate(sql: string): Translation {
    this.notes = new Set();
    const items = readItems(sql, LEXICON);
    this.source = sql;
    const visitor = this.target ? this.warehouseVisitor(this.target) : this.duckDbVisitor();
    const body = printItems(walk(items, visitor), concat(sql), NO_COMMENT).text;
    return { sql: body + sql.slice(endOf(items)), notes: [...this.notes] };
  }

  /** A column type, as DuckDB spells it. Undefined where there is no counterpart. */
  type(name: string): string | undefined {
    if (!this.target) return name;
    if (/\[|^(STRUCT|MAP|UNION|ENUM|INTERVAL|BIT)\b/.test(name) || (name === 'TIME' && this.target === spark))
      return undefined;
    const plain = name
      .replace('TIMESTAMP WITH TIME ZONE', 'TIMESTAMPTZ')
      .replace(/^TIMESTAMP_\w+/, 'TIMESTAMP');
    return this.translate(`CAST(x AS ${plain})`).sql.slice('CAST(x AS '.length, -1);
  }

  /** Plain DuckDB needs only the names of tables changed. */
  private duckDbVisitor(): Visitor {
    return {
      syntax: (items) => this.placed(items),
      call: ({ item, group }) => {
        const name = item.text.toLowerCase();
        const isAdded =
          NOT_IN_DUCKDB.test(name) || (name === 'to_timestamp' && argumentsOf(group).length === 2);
        if (isAdded) this.notes.add(`${name}() is not in plain DuckDB.`);
        this.notePartOfDifference(item, group);
        return undefined;
      },
    };
  }

  private warehouseVisitor(target: Target): Visitor {
    const note = (what: string) =>
      this.notes.add(`${what} is left as DuckDB writes it; check it for ${target.name}.`);
    return {
      syntax: (written) => {
        const items = rewriteSyntax(this.placed(written), target, note);
        return target.hasFilterClause ? items : withoutFilterClauses(items);
      },
      type: ({ item, group, items, at, done }) => {
        const type = this.typeItem(item, group, is(items[at + 1], 'precision'));
        if (!is(items[at - 1], '::')) return type;
        const operand = done.splice(operandStart(done.slice(0, -1))).slice(0, -1);
        return made(operand[0] ?? item, 'CAST($1 AS $2)', [operand, [type]]);
      },
      call: ({ item, group, items, at }) => (isCall(items, at) ? this.call(item, group, note) : undefined),
      other: ({ item, items, at }) => this.spelled(item, items[at + 1], target),
    };
  }

  private call(name: Item, group: Item, note: (what: string) => void): Item {
    const key = name.text.toLowerCase();
    const [part, , ...source] = inside(group);
    const args = key === 'extract' && part ? [[part], source] : argumentsOf(group);
    if (!this.target!.datesDifferByInterval) this.notePartOfDifference(name, group);
    const translated = this.rules.call(name, args);
    if (translated) return translated;
    const isShared = this.shared.has(key) || this.shared.has(`${key}/${args.length}`);
    if (!isShared || this.rules.ruleFor(name, args)) note(`${key}()`);
    return made(name, '$1', [[name, group]]);
  }

  /** Only the types could tell whether it subtracts two dates, or two timestamps as it may there too. */
  private notePartOfDifference(name: Item, group: Item): void {
    const subtracts = (items: Item[]): boolean =>
      items.some((item, at) =>
        is(item, '(')
          ? items[at - 1]?.kind !== 'word' && subtracts(inside(item))
          : is(item, '-') && !/^\s*(\d|interval\b)/i.test(this.source.slice(item.end, item.end + 40)),
      );
    const [, , ...time] = inside(group);
    if (!is(name, 'date_part', 'datepart', 'extract') || !subtracts(time)) return;
    this.notes.add(
      `${name.text.toLowerCase()}() of a difference fails there if both sides are dates. Use the difference itself, which is a number of days.`,
    );
  }

  private typeItem(name: Item, size: Item | undefined, isLonger: boolean): Item {
    const translated = isLonger ? undefined : this.rules.type(name, size);
    return translated ?? made(name, '$1', [size ? [name, size] : [name]]);
  }

  private spelled(item: Item, next: Item | undefined, target: Target): Item {
    if (is(item, 'timestamp') && next?.kind === 'string') return this.typeItem(item, undefined, false);
    if (item.kind !== 'string' && item.kind !== 'quoted') return item;
    // Jinja inside is not ours to escape.
    const tags = item.text.match(JINJA) ?? [];
    const masked = { ...item, text: item.text.replace(JINJA, '\uE000') };
    const text =
      item.kind === 'string' ? target.quoteText(stringOf([masked])!) : target.quoteName(nameOf(masked));
    return respelled(
      item,
      item.kind,
      text.replace(/\uE000/g, () => tags.shift() ?? ''),
    );
  }

  /** Three-part names become the names that the export gives those tables. */
  private placed(items: Item[]): Item[] {
    const result: Item[] = [];
    for (let at = 0; at < items.length; at++) {
      const [database, dot, schema, secondDot, name] = items.slice(at, at + 5);
      const isThreeParts = is(dot, '.') && is(secondDot, '.') && name;
      const key =
        isThreeParts &&
        relationKey({ database: nameOf(database!), schema: nameOf(schema!), name: nameOf(name) });
      const parts = key ? this.places.get(key) : undefined;
      result.push(
        parts ? respelled(database!, 'made', parts.map((part) => this.name(part)).join('.')) : items[at]!,
      );
      if (parts) at += 4;
    }
    return result;
  }

  private name(name: string): string {
    return identifier(name) === name || !this.target ? identifier(name) : this.target.quoteName(name);
  }
}

/** Not a keyword, nor the column list of an alias or a CTE. */
function isCall(items: Item[], at: number): boolean {
  const before = items[at - 1];
  const namesCte = is(items[at + 2], 'as') && is(items[at + 3], '(');
  const isAlias = is(before, 'as', '*')
    ? !is(before, '*') || is(items[at], 'replace')
    : before?.kind === 'group';
  return !KEYWORDS.has(items[at]!.text.toLowerCase()) && !namesCte && !isAlias;
}

/** `sum(x) FILTER (WHERE c)` as `sum(CASE WHEN c THEN x END)`. */
function withoutFilterClauses(items: Item[]): Item[] {
  const result: Item[] = [];
  for (let at = 0; at < items.length; at++) {
    const [item, filter] = [items[at]!, items[at + 2]];
    const isFiltered = is(item, '(') && is(items[at + 1], 'filter') && is(filter, '(');
    result.push(isFiltered ? withCondition(item, filter!) : item);
    if (isFiltered) at += 2;
  }
  return result;
}

function withCondition(group: Item, filter: Item): Item {
  const condition = inside(filter).filter((item, at) => at > 0 || !is(item, 'where'));
  const all = inside(group);
  const distinct = is(all[0], 'distinct');
  const comma = all.findIndex((item) => is(item, ','));
  const value = all.slice(distinct ? 1 : 0, comma === -1 ? undefined : comma);
  const template = `${distinct ? 'DISTINCT ' : ''}CASE WHEN $1 THEN ${is(value[0], '*') || !value[0] ? '1' : '$2'} END`;
  const first = made({ ...group, lead: group.start }, template, [condition, value]);
  return {
    ...group,
    parts: [first, ...(comma === -1 ? [] : all.slice(comma)), ...(group.parts ?? []).slice(all.length)],
  };
}

function nameOf({ kind, text }: Item): string {
  return kind === 'quoted' ? text.slice(1, -1).replaceAll('""', '"') : text;
}

function endOf(items: Item[]): number {
  const last = items.at(-1);
  return last?.parts?.length ? endOf(last.parts as Item[]) : (last?.end ?? 0);
}
