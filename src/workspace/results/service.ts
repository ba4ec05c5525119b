import { fail, QuernError } from '../../diagnostics/index.ts';
import { SqlError } from '../../engine/errors.ts';
import type { Column, RunOptions, Value } from '../../engine/types.ts';
import { quoteName, relationSql, type Relation } from '../../sql/quote.ts';
import { locateOutput, type MappedText } from '../../template/source-map.ts';
import { profileColumn, type ColumnProfile } from './profile.ts';
import { rowsFor } from './rows.ts';
import type { Session, Turn } from '../session.ts';
import type { PageRequest, ResultHandle, ResultRequest } from '../types.ts';

export interface OpenOptions {
  /** A newer request on the same channel cancels this one. */
  channel?: string;
  /** False reads tables as they stand, however stale. By default what is stale is built first. */
  build?: boolean;
  /** Cancels the live build, which the caller starts again afterwards. */
  urgent?: boolean;
}

/** Rows to read, with the ones that a first screen needs. */
export interface OpenResult extends ResultHandle {
  firstRows: Value[][];
}

interface Held {
  relation: Relation;
  columns: Column[];
  rowCount: number;
  generation: number;
  /** Scratch tables that go when it is closed. */
  copies: Relation[];
  sorted?: { order: string; relation: Relation };
  closed: AbortController;
}

const FIRST_ROWS = 100;
/** A view with no more rows is copied, so that paging does not run it again. A longer one is read in place. */
const COPIED_UP_TO = 20_000;
/** Up to this offset, picking the top rows is quicker than sorting them all. */
const TOP_ROWS = 2000;

/** Results that stay in the engine and are read a page at a time. */
export class ResultService {
  private readonly held = new Map<number, Held>();
  private lastId = 0;

  constructor(private readonly session: Session) {}

  open(request: ResultRequest, { channel, build = true, urgent }: OpenOptions = {}): Promise<OpenResult> {
    if (urgent) this.session.cancel('live');
    return this.session.turn(
      async (turn) => {
        const started = performance.now();
        const rows = await rowsFor(
          this.session,
          build ? turn : { ...turn, ensureBuilt: async () => {} },
          request,
        );
        const copies: Relation[] = [];
        try {
          const relation =
            'text' in rows ? await copy(turn, rows, copies) : await readable(turn, rows, copies);
          return { ...(await this.hold(turn, relation, copies)), milliseconds: performance.now() - started };
        } catch (thrown) {
          copies.forEach((table) => turn.catalog.drop(table));
          throw thrown;
        }
      },
      { channel },
    );
  }

  /** Cancels the request that is under way on a channel. */
  cancel(channel: string): void {
    this.session.cancel(channel);
  }

  page(id: number, { offset, limit, sort }: PageRequest): Promise<Value[][]> {
    return this.read(id, async (held, turn, options) => {
      let rows = `FROM ${relationSql(held.relation)}`;
      if (sort) {
        // Ties keep their order, or rows would repeat and go missing between pages.
        const order = `ORDER BY ${quoteName(sort.column)} ${sort.descending ? 'DESC' : 'ASC'} NULLS LAST, __quern_row`;
        rows = `SELECT * EXCLUDE (__quern_row) FROM (SELECT *, row_number() OVER () AS __quern_row ${rows}) ${order}`;
        if (offset > TOP_ROWS) rows = `FROM ${relationSql(await sortedCopy(turn, held, rows, options))}`;
      }
      return (
        await turn.engine.run(`${rows} LIMIT ${Math.trunc(limit)} OFFSET ${Math.trunc(offset)}`, options)
      ).rows;
    });
  }

  profile(id: number, columnName: string): Promise<ColumnProfile> {
    return this.read(id, ({ relation, rowCount, columns }, { engine }, options) => {
      const column = columns.find(({ name }) => name === columnName);
      if (!column) return fail('unknown-column', `This result has no column ${columnName}.`, 'Run it again.');
      return profileColumn(engine, { sql: relationSql(relation), rowCount }, column, options);
    });
  }

  /** Where a result's rows are, for other services to read in their own turn. */
  relationOf(id: number): Relation {
    return this.find(id).relation;
  }

  /** Frees a result, and cancels what is being read from it. */
  async close(id: number): Promise<void> {
    const held = this.held.get(id);
    if (!held) return;
    this.held.delete(id);
    held.closed.abort();
    if (held.generation !== this.session.generation) return;
    await this.session.turn(({ catalog }) => held.copies.forEach((table) => catalog.drop(table)));
  }

  private async hold({ engine, signal }: Turn, relation: Relation, copies: Relation[]) {
    const from = `FROM ${relationSql(relation)}`;
    const { columns, rows } = await engine.run(`${from} LIMIT ${FIRST_ROWS}`, { signal });
    const counted =
      rows.length < FIRST_ROWS ? undefined : await engine.run(`SELECT count(*) ${from}`, { signal });
    const rowCount = Number(counted?.rows[0]![0] ?? rows.length);
    const id = ++this.lastId;
    const { generation } = this.session;
    this.held.set(id, { relation, columns, rowCount, generation, copies, closed: new AbortController() });
    return { id, columns, rowCount, firstRows: rows };
  }

  private async read<T>(
    id: number,
    work: (held: Held, turn: Turn, options: RunOptions) => Promise<T>,
  ): Promise<T> {
    const { closed } = this.find(id);
    return this.session.turn((turn) => {
      closed.signal.throwIfAborted();
      return work(this.find(id), turn, { signal: AbortSignal.any([turn.signal, closed.signal]) });
    });
  }

  private find(id: number): Held {
    const held = this.held.get(id);
    if (held?.generation === this.session.generation) return held;
    return fail('result-gone', 'These rows are no longer in the engine.', 'Run it again.');
  }
}

async function readable(turn: Turn, relation: Relation, copies: Relation[]): Promise<Relation> {
  const { catalog, signal } = turn;
  const kind = catalog.kindOf(relation);
  if (kind === undefined) fail('not-built', `${relation.name} has not been built.`, 'Press Build.');
  if (kind === 'table') return relation;
  const table = catalog.scratch('result');
  copies.push(table);
  await catalog.createTable(table, `FROM ${relationSql(relation)} LIMIT ${COPIED_UP_TO + 1}`, { signal });
  return catalog.rowCount(table) > COPIED_UP_TO ? relation : table;
}

async function copy(
  { catalog, engine, signal }: Turn,
  query: MappedText,
  copies: Relation[],
): Promise<Relation> {
  const table = catalog.scratch('result');
  copies.push(table);
  await catalog.replace(table, 'table', async (create) => {
    const head = `${create}FROM (\n`;
    try {
      await engine.execute(`${head}${query.text}\n)`, { signal });
    } catch (thrown) {
      if (!(thrown instanceof SqlError) || thrown.offset === undefined) throw thrown;
      const offset = thrown.offset - head.length;
      const location = locateOutput(query.map, Math.min(offset, query.text.length));
      // A query that stops short runs into the bracket around it, which the user never wrote.
      const message = offset >= query.text.length ? 'The query ends too early.' : thrown.diagnostic.message;
      throw new QuernError({ ...thrown.diagnostic, message, location });
    }
  });
  return table;
}

async function sortedCopy(
  { catalog }: Turn,
  held: Held,
  order: string,
  options: RunOptions,
): Promise<Relation> {
  if (held.sorted?.order === order) return held.sorted.relation;
  const relation = held.sorted?.relation ?? catalog.scratch('sorted');
  if (!held.sorted) held.copies.push(relation);
  await catalog.createTable(relation, order, options);
  held.sorted = { order, relation };
  return relation;
}
