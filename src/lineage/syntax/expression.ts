import { isName } from '../../sql/tokens.ts';
import { readCall } from './call.ts';
import type { Cursor } from './cursor.ts';
import { readSubquery } from './query.ts';
import { readColumns, readStar } from './star.ts';
import type { Expression, Part } from './tree.ts';
import { seesFreeName, seesSubquery, TIME_UNITS } from './words.ts';

type Piece = Omit<Expression, 'text'>;

const OPERATOR = /^[-+*/<>=~!@%^&|]+$/;
const INFIX_WORDS = ['and', 'or', 'like', 'ilike', 'glob', 'escape', 'in', 'between', 'overlaps'];
const INFIX_PHRASES = [
  ['is', 'distinct', 'from'],
  ['is', 'not', 'distinct', 'from'],
  ['at', 'time', 'zone'],
  ['similar', 'to'],
  ['not', 'similar', 'to'],
  ...INFIX_WORDS.flatMap((word) => [[word], ['not', word]]),
];

/** Reads operands for as long as an operator joins them. `until` is a word that is no operator here. */
export function readExpression(cursor: Cursor, until?: string): Expression {
  const start = cursor.position;
  const operands = [readOperand(cursor)];
  while (cursor.word() !== until && takeOperator(cursor)) operands.push(readOperand(cursor));
  const { parts, bare } = operands.length === 1 ? operands[0]! : combined(operands);
  return { text: cursor.textSince(start), parts, bare };
}

/** The list after ORDER BY. */
export function readOrder(cursor: Cursor): Expression[] {
  return cursor.list(() => {
    const expression = readExpression(cursor);
    skipDirection(cursor);
    return expression;
  });
}

export function skipDirection(cursor: Cursor): void {
  cursor.takeAny('asc', 'desc');
  if (cursor.take('nulls')) cursor.next();
}

export function skipType(cursor: Cursor): void {
  const [name] = cursor.path();
  if (name!.toLowerCase() === 'interval') skipTimeUnit(cursor);
  cursor.takeAny('precision', 'varying');
  if (cursor.sees('(')) cursor.skipBrackets();
  if (cursor.word(1) === 'time' && cursor.takeAny('with', 'without')) cursor.expect('time', 'zone');
  cursor.take('array');
  while (cursor.sees('[')) cursor.skipBrackets();
}

function combined(pieces: Piece[]): Piece {
  return { parts: pieces.flatMap(({ parts }) => parts), bare: false };
}

function only(part: Part): Piece {
  return { parts: [part], bare: true };
}

function takeOperator(cursor: Cursor): boolean {
  // `LIMIT 10%` ends in one.
  if (!OPERATOR.test(cursor.word()) || cursor.word(1) === '' || cursor.word(1) === ')') {
    return INFIX_PHRASES.some((words) => cursor.take(...words));
  }
  while (OPERATOR.test(cursor.word())) cursor.next();
  return true;
}

function readOperand(cursor: Cursor): Piece {
  const start = cursor.position;
  while (cursor.takeAny('not', '-', '+', '~', '@', 'symmetric', 'asymmetric'));
  const isPrefixed = cursor.position > start;
  let piece = readPrimary(cursor);
  for (let suffix; (suffix = readSuffix(cursor));) piece = combined([piece, suffix]);
  return isPrefixed ? combined([piece]) : piece;
}

function readSuffix(cursor: Cursor): Piece | undefined {
  if (cursor.take('::')) skipType(cursor);
  else if (cursor.take('collate')) cursor.path();
  else if (cursor.take('[')) return readSlice(cursor);
  else if (cursor.take('.')) {
    const name = cursor.name();
    if (cursor.sees('(')) return only(readCall(cursor, [name]));
  } else if (cursor.sees('is') && !cursor.sees('is', 'distinct') && !cursor.sees('is', 'not', 'distinct')) {
    cursor.position += cursor.word(1) === 'not' ? 3 : 2;
  } else if (!cursor.takeAny('isnull', 'notnull') && !cursor.take('not', 'null')) return undefined;
  return combined([]);
}

function readSlice(cursor: Cursor): Piece {
  const bounds: Piece[] = [];
  while (!cursor.take(']')) if (!cursor.takeAny(':', '::')) bounds.push(readExpression(cursor));
  return combined(bounds);
}

function readPrimary(cursor: Cursor): Piece {
  const { kind } = cursor.peek() ?? cursor.refuse();
  if (kind === 'string' || kind === 'number' || ['null', 'true', 'false'].includes(cursor.word())) {
    cursor.next();
    return combined([]);
  }
  if (seesSubquery(cursor)) return only({ kind: 'subquery', query: readSubquery(cursor), exists: false });
  if (cursor.sees('(')) {
    const items = cursor.bracketed(() => readExpression(cursor));
    return items.length === 1 ? items[0]! : combined(items);
  }
  if (cursor.sees('[')) return readList(cursor);
  if (cursor.sees('{')) return readStruct(cursor);
  if (cursor.take('#')) return only({ kind: 'position', index: Number(cursor.next().text) - 1 });
  if (cursor.take('*', 'columns')) return combined([only(readColumns(cursor))]);
  if (cursor.take('*')) return only(readStar(cursor, []));
  return readKeywordForm(cursor) ?? readNamed(cursor);
}

function readKeywordForm(cursor: Cursor): Piece | undefined {
  if (cursor.take('case')) {
    const branches: Piece[] = [];
    while (!cursor.take('end')) {
      cursor.takeAny('when', 'then', 'else');
      branches.push(readExpression(cursor));
    }
    return combined(branches);
  }
  if (cursor.word() === 'exists' && seesSubquery(cursor, 1) && cursor.take('exists')) {
    return only({ kind: 'subquery', query: readSubquery(cursor), exists: true });
  }
  if (cursor.sees('columns', '(') && cursor.take('columns'))
    return only({ ...readColumns(cursor), repeats: true });
  const wraps =
    ['array', 'any', 'all', 'some'].includes(cursor.word()) && ['(', '['].includes(cursor.word(1));
  if (wraps || cursor.sees('map', '{')) {
    cursor.next();
    return combined([cursor.sees('{') ? readMap(cursor) : readPrimary(cursor)]);
  }
  const isAmount = cursor.word(1) === '(' || ['string', 'number'].includes(cursor.peek(1)?.kind ?? '');
  if (isAmount && cursor.take('interval')) {
    const amount = readPrimary(cursor);
    skipTimeUnit(cursor);
    return combined([amount]);
  }
  return undefined;
}

function readNamed(cursor: Cursor): Piece {
  // Some functions are named by reserved words, as LEFT is.
  if (!seesFreeName(cursor) && !(isName(cursor.peek()) && cursor.word(1) === '(')) cursor.refuse();
  const isTypedLiteral =
    cursor.peek(1)?.kind === 'string' ||
    (cursor.word(2) === 'time' && cursor.word(3) === 'zone' && cursor.word(1) !== 'at');
  if (isTypedLiteral || cursor.sees('double', 'precision')) {
    skipType(cursor);
    return readPrimary(cursor);
  }
  const path = cursor.path();
  if (cursor.take('.', '*')) return only(readStar(cursor, path));
  if (!cursor.sees('(')) return only({ kind: 'name', path });
  return only(path.join().toLowerCase() === 'struct_pack' ? readStructPack(cursor) : readCall(cursor, path));
}

function skipTimeUnit(cursor: Cursor): void {
  if (!TIME_UNITS.has(cursor.word())) return;
  cursor.next();
  if (cursor.take('to')) cursor.next();
}

/** `[a, b]`, or `[x + 1 FOR x IN list IF x > 0]`. */
function readList(cursor: Cursor): Piece {
  const item = (): Piece => {
    const first = readExpression(cursor);
    if (!cursor.take('for')) return first;
    const parameters = cursor.list(() => cursor.name());
    cursor.expect('in');
    const list = readExpression(cursor);
    const body = cursor.take('if') ? [first, readExpression(cursor)] : [first];
    return combined([list, only({ kind: 'lambda', parameters, body })]);
  };
  return combined(cursor.bracketed(item, '[', ']'));
}

function readStruct(cursor: Cursor): Piece {
  const field = (): [string, Expression] => {
    const name = cursor.name();
    cursor.expect(':');
    return [name, readExpression(cursor)];
  };
  return only({ kind: 'struct', fields: cursor.bracketed(field, '{', '}') });
}

function readStructPack(cursor: Cursor): Part {
  const fields = cursor.bracketed((): [string, Expression] => {
    const isNamed = [':=', '=>'].includes(cursor.word(1));
    const name = isNamed ? cursor.name() : undefined;
    if (isNamed) cursor.next();
    const value = readExpression(cursor);
    const [part] = value.parts;
    return [name ?? (value.bare && part?.kind === 'name' ? part.path.at(-1)! : cursor.refuse()), value];
  });
  return { kind: 'struct', fields };
}

function readMap(cursor: Cursor): Piece {
  const entry = () => {
    const key = readExpression(cursor);
    cursor.expect(':');
    return [key, readExpression(cursor)];
  };
  return combined(cursor.bracketed(entry, '{', '}').flat());
}
