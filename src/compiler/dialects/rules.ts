import { plural } from '../../diagnostics/index.ts';
import { literal } from '../../sql/quote.ts';
import { inside, is, made, respelled, splitAtCommas, type Item, type Lexicon } from './items.ts';

/** Thrown by a rule for what it cannot carry over with the same meaning. */
export class Untranslatable {
  constructor(
    readonly what: string,
    readonly at: Item,
  ) {}
}

/** A template for `made`, or a function that picks one. Undefined leaves the call as it is. */
export type CallRule = string | ((args: Item[][], name: Item) => string | Item | undefined);

export interface Dialect {
  name: string;
  lexicon: Lexicon;
  /** The mark that starts a comment here and not in DuckDB. Global. */
  ownComment: RegExp;
  /** Keys are names with bars between them, and may end in a count of arguments: `nvl|ifnull/2`. */
  calls: Record<string, CallRule>;
  /** By name, or by name with `()` when a size follows. */
  types: Record<string, string>;
  /** The direction of a sort in which NULLs come first. In DuckDB they never do. */
  nullsFirstIn: 'asc' | 'desc';
  /** Rewrites other syntax in one level of brackets, before calls and types are. */
  rewrite(items: Item[]): Item[];
}

export function lookUp<T>(table: Record<string, T>): Map<string, T> {
  return new Map(
    Object.entries(table).flatMap(([key, rule]) => {
      const [names = '', count] = key.split('/');
      return names.split('|').map((name) => [count ? `${name}/${count}` : name, rule]);
    }),
  );
}

/** A dialect's rules for calls and types, by name. */
export class RuleBook {
  private readonly calls: Map<string, CallRule>;
  private readonly types: Map<string, string>;

  constructor({ calls, types }: Pick<Dialect, 'calls' | 'types'>) {
    this.calls = lookUp(calls);
    this.types = lookUp(types);
  }

  ruleFor(name: Item, args: Item[][]): CallRule | undefined {
    const key = name.text.toLowerCase();
    return this.calls.get(`${key}/${args.length}`) ?? this.calls.get(key);
  }

  call(name: Item, args: Item[][]): Item | undefined {
    const rule = this.ruleFor(name, args);
    const result = typeof rule === 'function' ? rule(args, name) : rule;
    return typeof result === 'string' ? made(name, result, args) : result;
  }

  type(name: Item, size: Item | undefined): Item | undefined {
    const template = this.types.get(name.text.toLowerCase() + (size ? '()' : ''));
    return template === undefined ? undefined : made(name, template, size && argumentsOf(size));
  }
}

/** For functions that DuckDB also has, with another meaning. */
export const refused: CallRule = (args, name) => {
  throw new Untranslatable(`${name.text}() with ${plural(args.length, 'argument')}`, name);
};

const placeholders = (args: Item[][]) => args.map((_, index) => `($${index + 1})`);

/** DuckDB skips NULL arguments where these warehouses give NULL. */
export const nullIfAnyIsNull: CallRule = (args, { text }) =>
  `(CASE WHEN ${placeholders(args).join(' IS NOT NULL AND ')} IS NOT NULL THEN ${text}($*) END)`;

export const concatenation: CallRule = (args) => `(${placeholders(args).join('::VARCHAR || ')}::VARCHAR)`;

/** The text of an argument that is one string. */
export function stringOf(argument: Item[] | undefined): string | undefined {
  const [only, more] = argument ?? [];
  return only?.kind === 'string' && !more ? only.text.slice(1, -1).replaceAll("''", "'") : undefined;
}

/** A bare string where a time is expected, which DuckDB cannot type by itself in arithmetic. */
export function timeAt(args: Item[][], position: number, type = 'TIMESTAMP'): string {
  return stringOf(args[position - 1]) === undefined ? `($${position})` : `$${position}::${type}`;
}

const ESCAPES = new Map(Object.entries({ n: '\n', t: '\t', r: '\r', b: '\b', f: '\f' }));

/** A string whose backslashes escape, as a DuckDB string. */
export function unescaped(at: Item, body: string): Item {
  const text = body.replace(/\\(x[\da-f]{2}|u[\da-f]{4}|[^])/gi, (_, code: string) =>
    code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : (ESCAPES.get(code) ?? code),
  );
  return respelled(at, 'string', literal(text));
}

const AFTER_SORT_KEY = [
  ',',
  'limit',
  'offset',
  'fetch',
  'rows',
  'range',
  'union',
  'except',
  'intersect',
  ';',
  ')',
];

/** Says where NULLs go for each sort key in this direction that does not say so itself. */
export function placeNulls(
  items: Item[],
  direction: 'asc' | 'desc' | undefined,
  where: 'FIRST' | 'LAST',
): Item[] {
  const placed: Item[] = [];
  let sorting = false;
  for (const [at, item] of items.entries()) {
    placed.push(item);
    const next = items[at + 1];
    if (is(item, 'by') && is(items[at - 1], 'order')) sorting = !is(next, 'all');
    else if (sorting && (!next || is(next, ...AFTER_SORT_KEY))) {
      const isDefault = !is(items[at - 1], 'nulls') && (is(item, 'desc') ? 'desc' : 'asc') === direction;
      if (isDefault) placed.push(made({ ...item, lead: item.start }, ` NULLS ${where}`));
      sorting = is(next, ',');
    }
  }
  return placed;
}

export function argumentsOf(group: Item): Item[][] {
  return splitAtCommas(inside(group));
}

/** A group with more text just inside its closing bracket. */
export function extended(group: Item, template: string, args: Item[][] = []): Item {
  const addition = made({ ...group, lead: group.start }, template, args);
  return {
    ...group,
    parts: [...inside(group), addition, ...(group.parts ?? []).slice(inside(group).length)],
  };
}
