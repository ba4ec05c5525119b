import { identifier } from './quote.ts';
import { tokenize } from './tokens.ts';

/** SQL a line at a time. A line may hold a newline inside a string, which indenting must not touch. */
export type Lines = string[];

export interface SelectColumn {
  sql: string;
  /** Unquoted. */
  name: string;
}

export interface Select {
  distinct?: boolean;
  columns: SelectColumn[];
  /** The FROM clause with its joins, keywords included. */
  from: Lines;
  where?: string[];
  /** Groups by this many leading columns. */
  groupBy?: number;
  having?: string[];
  orderBy?: string[];
}

export function selectLines(select: Select): Lines {
  const { distinct, from, where = [], groupBy = 0, having = [], orderBy = [] } = select;
  const head = distinct ? 'SELECT DISTINCT' : 'SELECT';
  const columns = select.columns.map(columnSql);
  const positions = columns.slice(0, groupBy).map((_, at) => at + 1);
  return [
    ...(columns.length === 1 ? [`${head} ${columns[0]}`] : [head, ...indent(commas(columns))]),
    ...from,
    ...conditionLines('WHERE', where),
    ...(positions.length > 0 ? [`GROUP BY ${positions.join(', ')}`] : []),
    ...conditionLines('HAVING', having),
    ...(orderBy.length > 0 ? [`ORDER BY ${orderBy.join(', ')}`] : []),
  ];
}

/** `head` and the first condition on one line, and each further condition on its own. */
export function conditionLines(head: string, conditions: string[]): Lines {
  return conditions.map((condition, at) => (at === 0 ? `${head} ${condition}` : `  AND ${condition}`));
}

export function withLines(ctes: { name: string; lines: Lines }[], body: Lines): Lines {
  if (ctes.length === 0) return body;
  const definitions = ctes.flatMap(({ name, lines }, at) => [
    `${at === 0 ? 'WITH ' : ''}${identifier(name)} AS (`,
    ...indent(lines),
    at === ctes.length - 1 ? ')' : '),',
  ]);
  return [...definitions, ...body];
}

export function indent(lines: Lines): Lines {
  return lines.map((line) => `  ${line}`);
}

/** Splits SQL at the line breaks that stand outside strings and comments. */
export function linesOf(sql: string): Lines {
  const lines = [''];
  for (const { kind, text } of tokenize(sql)) {
    const [first, ...rest] = kind === 'space' ? text.split(/\r?\n/) : [text];
    lines[lines.length - 1] += first!;
    lines.push(...rest);
  }
  return lines;
}

/** How ORDER BY names a column: by its alias, or in full when it needs none. */
export function columnReference({ sql, name }: SelectColumn): string {
  const alias = identifier(name);
  return sql.endsWith(`.${alias}`) && /^\w+\.\w+$/.test(sql) ? sql : alias;
}

function columnSql(column: SelectColumn): string {
  const reference = columnReference(column);
  return reference === column.sql ? reference : `${column.sql} AS ${reference}`;
}

function commas(items: string[]): string[] {
  return items.map((item, at) => (at < items.length - 1 ? `${item},` : item));
}

/** Brackets SQL unless it is one name, one call or one bracketed whole, so that it can be an operand. */
export function operand(sql: string): string {
  if (/^\w+\.\w+$/.test(sql)) return sql;
  const code = sql.replace(/'[^']*'|"[^"]*"/g, '§');
  if (/^(\w+|§)(\.(\w+|§))*$/.test(code)) return sql;
  // Dollar quotes and escapes could hide a bracket from the count below.
  if (!/^(?!not\()\w*\(.*\)$/is.test(code) || /[$\\]/.test(sql)) return `(${sql})`;
  let depth = 0;
  for (let at = code.indexOf('('); at < code.length - 1; at++) {
    depth += code[at] === '(' ? 1 : code[at] === ')' ? -1 : 0;
    if (depth === 0 && !code.startsWith(') FILTER (', at)) return `(${sql})`;
    if (depth === 0) at += ') FILTER'.length;
  }
  return sql;
}

/** Hands out names that differ from each other, and from those that are taken, in any letter case. */
export class Namer {
  private readonly used = new Set<string>();

  constructor(private readonly taken?: ReadonlySet<string>) {}

  claim(wanted: string): string {
    for (let attempt = 1; ; attempt++) {
      const name = attempt === 1 ? wanted : `${wanted}_${attempt}`;
      const key = name.toLowerCase();
      if (this.used.has(key) || this.taken?.has(key)) continue;
      this.used.add(key);
      return name;
    }
  }
}
