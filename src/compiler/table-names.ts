import { isName, isWord, unquote, type Token } from '../sql/tokens.ts';

const BEFORE_TABLE = new Set(['from', 'join', 'describe', 'summarize', 'pivot', 'unpivot', 'into', 'update']);
const AFTER_FROM_CLAUSE = new Set(
  'select where group having order limit offset qualify window union except intersect set returning'.split(
    ' ',
  ),
);
const STARTS_QUERY = new Set([...BEFORE_TABLE, 'select', 'with', 'values']);
/** Functions whose arguments use the word FROM. */
const TAKES_FROM = new Set(['extract', 'substring', 'trim', 'overlay', 'position']);

/** The indexes of the tokens that start a table: a name, a function call or a file's path. */
export function tablePositions(tokens: Token[]): number[] {
  const positions: number[] = [];
  const scopes = [{ inFrom: false, isArgument: false }];
  for (const [at, token] of tokens.entries()) {
    const scope = scopes.at(-1)!;
    const word = token.kind === 'word' && tokens[at - 1]?.text !== '.' ? token.text.toLowerCase() : '';
    if (token.kind === 'symbol' && '([{'.includes(token.text)) {
      const next = tokens[at + 1];
      // `from (a join b on …)`
      const holdsJoin = positions.at(-1) === at && isName(next) && !STARTS_QUERY.has(next.text.toLowerCase());
      if (holdsJoin) positions.push(at + 1);
      scopes.push({ inFrom: false, isArgument: TAKES_FROM.has(tokens[at - 1]?.text.toLowerCase() ?? '') });
    } else if (token.kind === 'symbol' && ')]}'.includes(token.text)) {
      if (scopes.length > 1) scopes.pop();
    } else if (token.text === ',') {
      if (scope.inFrom) positions.push(at + 1);
    } else if (token.text === ';' || AFTER_FROM_CLAUSE.has(word)) scope.inFrom = false;
    else if (
      BEFORE_TABLE.has(word) &&
      !scope.isArgument &&
      !(word === 'from' && isWord(tokens[at - 1], 'distinct'))
    ) {
      scope.inFrom ||= word === 'from';
      positions.push(at + 1);
    }
  }
  return positions;
}

export interface TableName {
  parts: string[];
  start: number;
  end: number;
}

/** The tables that SQL names, without its own CTEs. */
export function tableNames(tokens: Token[], positions: number[]): TableName[] {
  const ctes = ctesOf(tokens);
  return positions.flatMap((first) => {
    if (!isName(tokens[first])) return [];
    let last = first;
    while (tokens[last + 1]?.text === '.' && isName(tokens[last + 2])) last += 2;
    const parts = tokens
      .slice(first, last + 1)
      .filter(isName)
      .map(unquote);
    const isCall = tokens[last + 1]?.text === '(' && !isWord(tokens[first - 1], 'into');
    const bare = parts.length === 1 && parts[0]!.toLowerCase();
    if (isCall || ctes.some(({ name, from, to }) => name === bare && from < first && first < to)) return [];
    return [{ parts, start: tokens[first]!.start, end: tokens[last]!.end }];
  });
}

/** A name that WITH defines, and the tokens between which it means that CTE. */
interface Cte {
  name: string;
  from: number;
  to: number;
}

/**
 * A CTE hides a table only after its own body, unless it is recursive, and only in its own query. So
 * `with orders as (from orders)` reads the table.
 */
function ctesOf(tokens: Token[]): Cte[] {
  const ctes: Cte[] = [];
  /** The index after the bracket or statement that `start` is in. */
  const endOfScope = (start: number) => {
    let at = start;
    for (let depth = 0; at < tokens.length && depth >= 0 && tokens[at]!.text !== ';'; at++)
      depth += tokens[at]!.text === '(' ? 1 : tokens[at]!.text === ')' ? -1 : 0;
    return at;
  };
  for (let start = 0; start < tokens.length; start++) {
    if (!isWord(tokens[start], 'with')) continue;
    const isRecursive = isWord(tokens[start + 1], 'recursive');
    const to = endOfScope(start);
    for (let at = start + (isRecursive ? 2 : 1); isName(tokens[at]); at++) {
      const name = unquote(tokens[at++]!).toLowerCase();
      // Over a column list and `using key (…)`, then over `as not materialized`.
      while (at < to && !isWord(tokens[at], 'as'))
        at = tokens[at]!.text === '(' ? endOfScope(at + 1) : at + 1;
      while (['as', 'not', 'materialized'].some((word) => isWord(tokens[at], word))) at++;
      if (tokens[at]?.text !== '(') break;
      const body = at;
      at = endOfScope(body + 1);
      ctes.push({ name, from: isRecursive ? body : at, to });
      if (tokens[at]?.text !== ',') break;
    }
  }
  return ctes;
}
