import type { Diagnostic } from '../diagnostics/index.ts';
import type { LoadContext, ReadOptions } from './types.ts';
import type { Verdict } from './values/reading.ts';

/** A batch that has been scanned, with the columns as every row so far would have them. */
export interface Scanned {
  columns: (Verdict & { name: string })[];
  fraction: number;
}

/**
 * Loads a format whose types must be found out. Batches are written as they are scanned, so one
 * pass is enough when the first batch is typical. If a later row changes a type, the scan finishes
 * without writing and the file is read again. `scan` must yield at least once.
 */
export async function fillTable(
  { sink, scratch, warnings }: LoadContext,
  scan: (warnings: Diagnostic[]) => AsyncIterable<Scanned>,
): Promise<Pick<ReadOptions, 'columns'>> {
  let columns: Scanned['columns'] = [];
  let written: string | undefined;
  let staleAt: number | undefined;
  for await (const batch of scan(warnings)) {
    ({ columns } = batch);
    const plan = JSON.stringify(
      columns.map(({ name, type, spelling, inner }) => [name, type, spelling, inner]),
    );
    if (written === undefined && columns.length > 0) sink.create(columns);
    if ((written ??= plan) !== plan && staleAt === undefined) {
      staleAt = batch.fraction;
      sink.drop();
    }
    if (staleAt === undefined) sink.append(columns.map(({ build }) => build()));
    scratch.reclaim();
    await sink.pause(staleAt ?? batch.fraction);
  }
  warnings.push(...columns.flatMap(({ name, remarks }) => remarks(name)));

  if (staleAt !== undefined) {
    sink.create(columns);
    for await (const batch of scan([])) {
      sink.append(batch.columns.map(({ build }) => build()));
      scratch.reclaim();
      await sink.pause(staleAt + (1 - staleAt) * batch.fraction);
    }
  }
  const spelled = columns.filter(({ spelling }) => Object.keys(spelling).length > 0);
  return { columns: Object.fromEntries(spelled.map(({ name, spelling }) => [name, spelling])) };
}
