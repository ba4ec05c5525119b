import { Gunzip } from 'fflate';
import { checkSize } from '../limits.ts';
import { refuse } from '../problems.ts';
import { Scratch } from '../scratch.ts';
import type { OpenFile } from '../types.ts';

export interface Chunk {
  bytes: Uint8Array;
  /** The share of the file that has been read. */
  fraction: number;
}

/** Small enough to stay in the processor's cache while it is read column by column. */
const CHUNK_BYTES = 2 ** 20;
const READ_BYTES = 8 * CHUNK_BYTES;
/** Gzip can expand a thousandfold, so it is fed in small steps. */
const GZIP_STEP = 64 * 2 ** 10;

export async function readBytes(blob: Blob, start: number, end: number): Promise<Uint8Array<ArrayBuffer>> {
  return new Uint8Array(await blob.slice(start, end).arrayBuffer());
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function concatBytes(parts: Uint8Array[], scratch = new Scratch()): Uint8Array {
  if (parts.length === 1) return parts[0]!;
  const size = parts.reduce((sum, part) => sum + part.length, 0);
  const whole = scratch.dirtyArray(Uint8Array, size);
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** A file's bytes a megabyte at a time, with gzip undone. */
export async function* byteChunks(file: OpenFile): AsyncGenerator<Chunk> {
  const { blob } = file;
  const [first, second] = await readBytes(blob, 0, 2);
  if (first === 0x1f && second === 0x8b) return yield* gunzipChunks(file);
  // Many callers want only the first chunk.
  if (blob.size > 0)
    yield { bytes: await readBytes(blob, 0, CHUNK_BYTES), fraction: shareOf(blob, CHUNK_BYTES) };
  const starts = [];
  for (let start = CHUNK_BYTES; start < blob.size; start += READ_BYTES) starts.push(start);
  for await (const [start, bytes] of readAhead(starts, (start) =>
    readBytes(blob, start, start + READ_BYTES),
  )) {
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES)
      yield {
        bytes: bytes.subarray(at, at + CHUNK_BYTES),
        fraction: shareOf(blob, start + at + CHUNK_BYTES),
      };
  }
}

function shareOf({ size }: Blob, bytes: number): number {
  return Math.min(1, bytes / size);
}

/** Starts each read before handing over the one before, so the disk works while the caller does. */
export async function* readAhead<Part, Read>(
  parts: Part[],
  read: (part: Part) => Promise<Read>,
): AsyncGenerator<[Part, Read]> {
  let next: Promise<Read> | undefined;
  for (const [index, part] of parts.entries()) {
    const current = await (next ?? read(part));
    next = index + 1 < parts.length ? read(parts[index + 1]!) : undefined;
    // A failure is thrown in its turn, which never comes if the caller stops.
    next?.catch(() => {});
    yield [part, current];
  }
}

async function* gunzipChunks({ path, blob }: OpenFile): AsyncGenerator<Chunk> {
  let parts: Uint8Array[] = [];
  let held = 0;
  let total = 0;
  let memberSize = 0;
  const gunzip = new Gunzip((part) => {
    parts.push(part);
    held += part.length;
    total += part.length;
    memberSize += part.length;
  });
  gunzip.onmember = () => (memberSize = 0);
  const damaged = () =>
    refuse(
      'damaged-file',
      { path },
      'is a gzip file that is cut short or damaged.',
      'Download or export it again.',
    );
  for (let at = 0; at < blob.size; at += GZIP_STEP) {
    const last = at + GZIP_STEP >= blob.size;
    const step = await readBytes(blob, at, at + GZIP_STEP);
    try {
      gunzip.push(step, last);
    } catch {
      damaged();
    }
    checkSize(path, total);
    if (last && memberSize !== (await statedSize(blob))) damaged();
    if (held < CHUNK_BYTES && !last) continue;
    yield { bytes: concatBytes(parts), fraction: shareOf(blob, at + GZIP_STEP) };
    [parts, held] = [[], 0];
  }
}

/** A gzip file ends with the size of its last member. */
async function statedSize(blob: Blob): Promise<number> {
  if (blob.size < 18) return -1;
  return new DataView((await readBytes(blob, blob.size - 4, blob.size)).buffer).getUint32(0, true);
}
