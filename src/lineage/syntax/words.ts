import { identifier } from '../../sql/quote.ts';
import type { Cursor } from './cursor.ts';

function setOf(words: string): Set<string> {
  return new Set(words.split(/\s+/));
}

const QUERY_STARTS = setOf('select with from values table pivot unpivot pivot_wider pivot_longer');

/** What may follow a list of expressions or tables. */
const CLAUSE_STARTS = setOf(
  'from where group having window qualify order limit offset fetch union except intersect using into ) ;',
);

export const TIME_UNITS = setOf(
  `millennium millennia century centuries decade decades year years quarter quarters month months week weeks day
  days hour hours minute minutes second seconds millisecond milliseconds microsecond microseconds`,
);

/** Values that are written as a bare word. */
export const CONSTANTS = setOf(
  `current_date current_time current_timestamp localtime localtimestamp current_user current_role current_schema
  current_catalog session_user user`,
);

/** In the arguments of these, `->` makes a lambda. Elsewhere it reads JSON. */
export const TAKES_LAMBDA = setOf(
  `list_transform array_transform list_apply array_apply apply list_filter array_filter filter list_reduce
  array_reduce reduce`,
);

/** Whether the next token can be a name that was written without `AS`. */
export function seesFreeName(cursor: Cursor, ahead = 0): boolean {
  const { kind } = cursor.peek(ahead) ?? {};
  const word = cursor.word(ahead);
  const isReserved = /^[a-z_]+$/.test(word) && identifier(word) !== word;
  return kind === 'quoted' || (kind === 'word' && !isReserved);
}

export function seesClause(cursor: Cursor): boolean {
  return cursor.word() === '' || CLAUSE_STARTS.has(cursor.word());
}

/** At an opening bracket: whether it holds a query, and not an expression or a join that starts with one. */
export function seesSubquery(cursor: Cursor, ahead = 0): boolean {
  if (cursor.word(ahead) !== '(') return false;
  const first = cursor.word(ahead + 1);
  if (first !== '(') return QUERY_STARTS.has(first) && (first !== 'values' || cursor.word(ahead + 2) === '(');
  return seesSubquery(cursor, ahead + 1) && CLAUSE_STARTS.has(cursor.word(cursor.pastBrackets(ahead + 1)));
}
