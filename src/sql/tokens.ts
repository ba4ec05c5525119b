export type TokenKind = 'word' | 'quoted' | 'string' | 'number' | 'symbol' | 'comment' | 'space';

export interface Token {
  kind: TokenKind;
  text: string;
  start: number;
  end: number;
}

// Unterminated strings and comments run to the end: the engine reports them, with a position.
const PATTERNS: [TokenKind, RegExp][] = [
  ['space', /\s+/y],
  ['comment', /--[^\n\r]*/y],
  ['string', /[eE]'(?:[^'\\]+|\\[^]|'')*'?|'[^']*(?:''[^']*)*'?|(\$(?:[A-Za-z_]\w*)?\$)[^]*?(?:\1|$)/y],
  ['word', /[A-Za-z_\u0080-\uffff][\w$\u0080-\uffff]*/y],
  ['quoted', /"[^"]*(?:""[^"]*)*"?/y],
  ['number', /(?:\d[\d_]*\.?[\d_]*|\.\d[\d_]*)(?:[eE][+-]?\d+)?/y],
  ['symbol', /->>|->|::|:=|=>|<=|>=|<>|!=|==|\|\||\/\/|[^]/y],
];

/** Every character of `sql`, in tokens. */
export function tokenize(sql: string): Token[] {
  return scanAll(sql, true);
}

/** The tokens that carry meaning: no spaces, no comments. */
export function codeTokens(sql: string): Token[] {
  return scanAll(sql, false);
}

export function isWord(token: Token | undefined, lowerCaseWord: string): boolean {
  return token?.kind === 'word' && token.text.toLowerCase() === lowerCaseWord;
}

export function isName(token: Token | undefined): token is Token & { kind: 'word' | 'quoted' } {
  return token?.kind === 'word' || token?.kind === 'quoted';
}

/** The name or text that a token spells, without its quotes. */
export function unquote({ kind, text }: Token): string {
  if (kind === 'quoted') return text.slice(1, -1).replaceAll('""', '"');
  if (kind !== 'string') return text;
  if (text.startsWith('$')) {
    const fence = text.indexOf('$', 1) + 1;
    return text.slice(fence, -fence);
  }
  return text.slice(text.indexOf("'") + 1, -1).replaceAll("''", "'");
}

/** The statements of a script, without their semicolons. Those with only comments are left out. */
export function splitStatements(sql: string): { text: string; start: number }[] {
  const statements: { text: string; start: number }[] = [];
  let first: Token | undefined;
  let end = 0;
  const close = () => {
    if (first) statements.push({ text: sql.slice(first.start, end), start: first.start });
    first = undefined;
  };
  for (const token of codeTokens(sql)) {
    if (token.text === ';') close();
    else [first, end] = [first ?? token, token.end];
  }
  close();
  return statements;
}

function scanAll(sql: string, withBlanks: boolean): Token[] {
  const tokens: Token[] = [];
  for (let start = 0; start < sql.length;) {
    const [kind, end] = scan(sql, start);
    if (withBlanks || (kind !== 'space' && kind !== 'comment'))
      tokens.push({ kind, text: sql.slice(start, end), start, end });
    start = end;
  }
  return tokens;
}

function scan(sql: string, start: number): [TokenKind, number] {
  if (sql.startsWith('/*', start)) return ['comment', blockCommentEnd(sql, start)];
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = start;
    if (pattern.test(sql)) return [kind, pattern.lastIndex];
  }
  return ['symbol', start + 1];
}

/** Block comments nest. */
function blockCommentEnd(sql: string, start: number): number {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = start;
  let depth = 0;
  for (let mark; (mark = marks.exec(sql));) {
    depth += mark[0] === '/*' ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  return sql.length;
}
