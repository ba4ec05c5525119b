import type { Diagnostic } from '../../diagnostics/index.ts';
import type { Grid, GridFile, Row } from '../grid/grid.ts';
import { LIMITS, megabytes } from '../limits.ts';
import { doubt, refuse, setting } from '../problems.ts';
import type { Scratch } from '../scratch.ts';
import { concatBytes } from '../text/bytes.ts';
import { openText, type TextFile } from '../text/text-file.ts';
import type { LoadContext, OpenFile } from '../types.ts';
import { kindOf } from '../values/kind.ts';
import { sniffDialect } from './dialect.ts';
import { tokenize, type Dialect } from './tokenize.ts';

/** Held back from each batch, so that a footer is always whole in the last one. */
const TAIL_BYTES = 16 * 2 ** 10;

export async function openCsv(file: OpenFile, context: LoadContext): Promise<GridFile> {
  const text = await openText(file, context);
  const head = (await text.chunks().next()).value ?? { bytes: new Uint8Array(), fraction: 1 };
  const { dialect, read, sample } = sniffDialect(file.path, head.bytes, head.fraction === 1, context.options);
  if (context.options.delimiter === undefined) context.warnings.push(...oneColumnDoubts(file.path, sample));
  return {
    path: file.path,
    read: { format: 'csv', encoding: text.encoding, ...read },
    ragged: false,
    sample,
    grids: () => readGrids(text, dialect, context.scratch),
  };
}

/** A file that was read as one column, but looks as if it had more. */
function oneColumnDoubts(path: string, sample: Row[]): Diagnostic[] {
  const [first, ...below] = sample.filter(({ cells }) => cells[0] !== '');
  const isLoneText = ({ cells }: Row) => cells.length === 1 && kindOf(cells[0]!) === 'text';
  if (below.length === 0 || !below.every(isLoneText)) return [];
  const place = { path, line: first!.line };
  if (below.every(({ cells }) => /[,;\t|]/.test(cells[0]!))) {
    const predicate = 'has no separator, though the lines below it do, so the file was read as one column.';
    return [doubt('one-column', place, predicate, `If that line is a title, set ${setting('skip: 1')}.`)];
  }
  const [names, ...words] = [first!, ...below].map(({ cells }) => cells[0]!.split(' '));
  const tabular = words.every(
    (row) => row.length === names!.length && row.some((word) => kindOf(word) !== 'text'),
  );
  if (!tabular) return [];
  const predicate = 'has as many words as each line below it, but the file was read as one column.';
  return [
    doubt('one-column', place, predicate, `If spaces separate its cells, set ${setting("delimiter: ' '")}.`),
  ];
}

async function* readGrids(text: TextFile, dialect: Dialect, scratch: Scratch): AsyncGenerator<Grid> {
  const { path } = text;
  let rest: Uint8Array[] = [];
  let line = 1;
  for await (const { bytes: next, fraction } of text.chunks()) {
    const bytes = concatBytes([...rest, next], scratch);
    const last = fraction === 1;
    const tokens = tokenize(
      last ? withoutEndMark(bytes) : bytes.subarray(0, -TAIL_BYTES),
      dialect,
      { path, line },
      last,
      scratch,
    );
    rest = [bytes.slice(tokens.consumed)];
    line = tokens.nextLine;
    if (bytes.length - tokens.consumed > LIMITS.rowBytes) {
      refuse(
        'row-too-long',
        { path, line },
        `starts a row of more than ${megabytes(LIMITS.rowBytes)}, which is the limit.`,
        `Look for a quote that is never closed, or set ${setting("quote: ''")}.`,
      );
    }
    yield { ...tokens, fraction, last };
  }
}

/** DOS programs end a file with Ctrl-Z. */
function withoutEndMark(bytes: Uint8Array): Uint8Array {
  return bytes.at(-1) === 0x1a ? bytes.subarray(0, -1) : bytes;
}
