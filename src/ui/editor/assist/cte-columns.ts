import { topLevelCtes } from '../../../sql/ctes.ts';
import { codeTokens, unquote } from '../../../sql/tokens.ts';
import { nodeFor, writtenReferences } from '../references.ts';
import { SQL_KEYWORDS } from '../sql-words.ts';
import type { Cursor, Knowledge, KnownColumn } from './knowledge.ts';

// The text is read as loosely as it is written: with the cursor after a dot, it does not parse.

/** A token, or a whole bracket or Jinja expression. */
type Piece = string;

interface Scope {
  /** The CTEs that can be read here, each as its pieces from its name to its body. */
  ctes: Piece[][];
  knowledge: Knowledge;
}

const NEXT_CLAUSE = /^(select|from|where|group|having|window|qualify|order|limit|union|intersect|except)$/i;

/** The columns of the CTE or subquery that `qualifier` names at the cursor. Undefined if it names neither. */
export async function cteColumns(
  { text, offset }: Cursor,
  qualifier: string,
  knowledge: Knowledge,
): Promise<KnownColumn[] | undefined> {
  const all = topLevelCtes(text);
  const around = all.find(({ start, end }) => start < offset && offset < end);
  const earlier = all.filter(({ end }) => end <= offset);
  const scope = { ctes: earlier.map(({ start, end }) => piecesOf(text.slice(start, end))), knowledge };
  const query = around
    ? inside(piecesOf(text.slice(around.start, around.end)).at(-1)!)
    : piecesOf(text.slice(earlier.at(-1)?.end));
  const table = tablesOf(query).find(({ alias }) => same(alias, qualifier))?.table ?? qualifier;
  const isQuery = table.startsWith('(') || scope.ctes.some(([name]) => same(name, table));
  return isQuery ? columnsOfTable(table, scope) : undefined;
}

async function columnsOfTable(table: Piece, scope: Scope): Promise<KnownColumn[]> {
  const { ctes, knowledge } = scope;
  if (table.startsWith('(')) return columnsOfQuery(inside(table), scope);
  const at = ctes.findIndex(([name]) => same(name, table));
  if (at === -1) {
    const node = nodeFor(knowledge.view.nodes, writtenReferences(table)[0] ?? { name: nameOf(table) });
    return node ? knowledge.columnsOf(node) : [];
  }
  const [, list = '', ...rest] = ctes[at]!;
  if (list.startsWith('(')) return split(inside(list)).map(([name]) => ({ name: nameOf(name!) }));
  return columnsOfTable(rest.at(-1)!, { ctes: ctes.slice(0, at), knowledge });
}

async function columnsOfQuery(query: Piece[], scope: Scope): Promise<KnownColumn[]> {
  const tables = await Promise.all(
    tablesOf(query).map(async ({ table, alias }) => ({ alias, columns: await columnsOfTable(table, scope) })),
  );
  const columnsOf = (alias: Piece | undefined) =>
    tables.filter((table) => !alias || same(table.alias, alias)).flatMap(({ columns }) => columns);
  return split(withoutDistinct(clause(query, 'select') ?? ['*'])).flatMap((item) => {
    const qualifier = item[1] === '.' ? item[0] : undefined;
    const [first, ...rest] = item.slice(qualifier ? 2 : 0);
    if (first === '*') return modified(columnsOf(qualifier), rest);
    const last = item.at(-1)!;
    // A name that follows an operator is an operand, and one that follows a value is its alias.
    if (!isName(last) || (rest.length > 0 && !/[\w)}'".\]]$/.test(item.at(-2)!))) return [];
    const passedOn = rest.length === 0 && columnsOf(qualifier).find(({ name }) => same(name, last));
    return passedOn || { name: nameOf(last) };
  });
}

/** What `* exclude (…) rename (…)` leaves. */
function modified(columns: KnownColumn[], modifiers: Piece[]): KnownColumn[] {
  const listAfter = (word: string) => {
    const at = modifiers.findIndex((piece) => same(piece, word));
    const list = (at !== -1 && modifiers[at + 1]) || '()';
    return list.startsWith('(') ? split(inside(list)) : [[list]];
  };
  const [excluded, renamed] = [listAfter('exclude'), listAfter('rename')];
  return columns
    .filter(({ name }) => !excluded.some((item) => same(item.at(-1), name)))
    .map((column) => {
      const newName = renamed.find(([old]) => same(old, column.name))?.at(-1);
      return newName ? { ...column, name: nameOf(newName) } : column;
    });
}

function tablesOf(query: Piece[]): { table: Piece; alias: Piece }[] {
  return split(clause(query, 'from') ?? [], /^(,|join)$/i).map((item) => {
    let at = 0;
    while (item[at + 1] === '.' && item[at + 2]) at += 2;
    const alias = item[at + (same(item[at + 1], 'as') ? 2 : 1)];
    return { table: item[at]!, alias: isName(alias) ? alias : item[at]! };
  });
}

/** The pieces of a query's first clause of a kind. */
function clause(query: Piece[], keyword: string): Piece[] | undefined {
  const startsClause = (at: number) => NEXT_CLAUSE.test(query[at]!) && !same(query[at - 1], 'distinct');
  const start = query.findIndex((piece, at) => same(piece, keyword) && startsClause(at));
  const end = query.findIndex((_, at) => at > start && startsClause(at));
  return start === -1 ? undefined : query.slice(start + 1, end === -1 ? undefined : end);
}

function withoutDistinct(list: Piece[]): Piece[] {
  return same(list[0], 'distinct') ? list.slice(same(list[1], 'on') ? 3 : 1) : list;
}

function split(pieces: Piece[], separator = /^,$/): Piece[][] {
  const items: Piece[][] = [[]];
  for (const piece of pieces) {
    if (separator.test(piece)) items.push([]);
    else items.at(-1)!.push(piece);
  }
  return items.filter(({ length }) => length > 0);
}

/** Jinja's statements and comments are left out. */
function piecesOf(sql: string): Piece[] {
  const pieces: Piece[] = [];
  let [depth, start] = [0, 0];
  for (const token of codeTokens(sql)) {
    if (depth === 0) start = token.start;
    depth += Number(/^[([{]$/.test(token.text)) - Number(depth > 0 && /^[)\]}]$/.test(token.text));
    if (depth === 0) pieces.push(sql.slice(start, token.end));
  }
  return pieces.filter((piece) => !/^\{[%#]/.test(piece));
}

function inside(bracket: Piece): Piece[] {
  return piecesOf(bracket.slice(1, -1));
}

function isName(piece: Piece | undefined): piece is Piece {
  return piece !== undefined && /^["\p{L}_]/u.test(piece) && !SQL_KEYWORDS.includes(piece.toLowerCase());
}

function nameOf(piece: Piece): string {
  return piece.startsWith('"') ? unquote(codeTokens(piece)[0]!) : piece;
}

function same(a: Piece | undefined, b: Piece): boolean {
  return a !== undefined && nameOf(a).toLowerCase() === nameOf(b).toLowerCase();
}
