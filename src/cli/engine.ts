import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { createEngine, type Bindings } from '../engine/boot.ts';
import { withoutUnusedExports } from '../engine/native/trim.ts';
import type { Engine } from '../engine/types.ts';

const require = createRequire(import.meta.url);

let compiled: Promise<WebAssembly.Module> | undefined;

/** Boots a new engine. The module is compiled once per process. */
export async function bootNodeEngine(): Promise<Engine> {
  compiled ??= readFile(require.resolve('@duckdb/duckdb-wasm/dist/duckdb-eh.wasm'))
    .then(withoutUnusedExports)
    .then(WebAssembly.compile);
  return createEngine(require('@duckdb/duckdb-wasm/blocking') as Bindings, compiled);
}
