import { createEngine } from '../engine/boot.ts';
import type { Engine } from '../engine/types.ts';
import type { ReadEngine } from './protocol.ts';

let compiled: Promise<WebAssembly.Module> | undefined;

/** Boots a new engine. Later boots reuse the first one's module. */
export async function bootBrowserEngine(read: ReadEngine): Promise<Engine> {
  compiled ??= compile(read);
  try {
    const [bindings, module] = await Promise.all([import('@duckdb/duckdb-wasm/blocking'), compiled]);
    return await createEngine(bindings, module);
  } catch (thrown) {
    compiled = undefined;
    throw thrown;
  }
}

/** Unpacks the engine as it arrives, so that it is compiled while it downloads. */
function compile(read: ReadEngine): Promise<WebAssembly.Module> {
  let offset = 0;
  let failure: unknown;
  const gzipped = new ReadableStream<BufferSource>({
    async pull(controller) {
      const chunks = await read(offset).catch((thrown: unknown) => Promise.reject((failure = thrown)));
      if (chunks.length === 0) controller.close();
      for (const chunk of chunks) {
        offset += chunk.length;
        controller.enqueue(chunk);
      }
    },
  });
  const wasm = new Response(gzipped.pipeThrough(new DecompressionStream('gzip')), {
    headers: { 'Content-Type': 'application/wasm' },
  });
  // The compiler puts an error of its own in place of the download's.
  return WebAssembly.compileStreaming(wasm).catch((thrown: unknown) => Promise.reject(failure ?? thrown));
}
