import type { ColumnMetaData, RowGroup } from 'hyparquet';
import type { Scratch } from '../scratch.ts';
import { ROW_GROUP } from '../sink.ts';
import { readAhead, readBytes } from '../text/bytes.ts';
import { Cursor, type Run } from './cursor.ts';
import { readPages } from './pages.ts';
import type { Leaf } from './schema.ts';
import { ensure } from './values.ts';

/** Fewer rows than the engine's row group are taken at once where they are wide. */
const BATCH_VALUES = 2 ** 21;
const BATCH_BYTES = 32 * 2 ** 20;

/** The rows of a file in batches, with a run for each leaf column. A batch is valid until the next. */
export async function* readBatches(
  blob: Blob,
  groups: RowGroup[],
  leaves: Leaf[],
  scratch: Scratch,
): AsyncGenerator<{ runs: Run[]; rows: number }> {
  const filled = groups.filter((group) => rowsIn(group) > 0);
  const read = (group: RowGroup) => Promise.all(leaves.map((leaf) => readChunk(blob, group, leaf)));
  for await (const [group, chunks] of readAhead(filled, read)) {
    const cursors = leaves.map((leaf, index) => {
      const { bytes, metadata } = chunks[index]!;
      return new Cursor(readPages(bytes, metadata, leaf, scratch), leaf, scratch);
    });
    const total = rowsIn(group);
    const byBytes = (BATCH_BYTES * total) / Math.max(1, Number(group.total_byte_size) || 0);
    const step = Math.ceil(Math.min(ROW_GROUP, BATCH_VALUES / leaves.length, byBytes));
    for (let done = 0; done < total; done += step) {
      const rows = Math.min(step, total - done);
      yield { runs: cursors.map((cursor) => cursor.take(rows)), rows };
    }
    for (const cursor of cursors) cursor.finish();
    // Pages outlive a batch, but not their row group.
    scratch.reclaim();
  }
}

function rowsIn(group: RowGroup): number {
  const rows = Number(group.num_rows);
  ensure(Number.isSafeInteger(rows) && rows >= 0, 'a row group has no count of rows');
  return rows;
}

async function readChunk(
  blob: Blob,
  group: RowGroup,
  leaf: Leaf,
): Promise<{ bytes: Uint8Array; metadata: ColumnMetaData }> {
  const {
    meta_data: metadata,
    file_path: elsewhere,
    crypto_metadata: encrypted,
  } = group.columns[leaf.index] ?? {};
  ensure(
    metadata !== undefined && !elsewhere && !encrypted,
    'a column is encrypted, or kept in another file',
  );
  const start = Number(metadata.dictionary_page_offset || metadata.data_page_offset);
  const end = start + Number(metadata.total_compressed_size);
  ensure(start >= 0 && start <= end && end <= blob.size, 'a column lies outside the file');
  // Old writers left the dictionary's page header out of the size.
  return { bytes: await readBytes(blob, start, end + 100), metadata };
}
