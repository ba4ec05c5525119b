import type { FileContent } from '../project/types.ts';

const CHUNK_BYTES = 1 << 22;

/** A Blob that has crossed between threads is another object, so only its bytes can tell. */
export async function isSameContent(a: FileContent, b: FileContent): Promise<boolean> {
  if (a === b || (typeof a === 'string' && typeof b === 'string')) return a === b;
  const [first, second] = [new Blob([a]), new Blob([b])];
  if (first.size !== second.size) return false;
  for (let start = 0; start < first.size; start += CHUNK_BYTES) {
    const [left, right] = await Promise.all([wordsAt(first, start), wordsAt(second, start)]);
    for (let at = 0; at < left.length; at++) if (left[at] !== right[at]) return false;
  }
  return true;
}

/** Four bytes at a time, the last padded with zeros. */
async function wordsAt(blob: Blob, start: number): Promise<Int32Array> {
  const chunk = blob.slice(start, start + CHUNK_BYTES);
  return new Int32Array(await new Blob([chunk, new Uint8Array(-chunk.size & 3)]).arrayBuffer());
}
