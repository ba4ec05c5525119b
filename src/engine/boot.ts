import type * as Blocking from '@duckdb/duckdb-wasm/blocking';
import { DuckDbEngine, FILES } from './duckdb-engine.ts';
import { Connection } from './native/connection.ts';
import { connectionInside, DUCKDB_VERSION } from './native/internals.ts';
import { Wasm } from './native/wasm.ts';
import { SCRATCH, type Engine } from './types.ts';

/** The package's blocking bindings, for Node or for browsers. */
export type Bindings = Pick<typeof Blocking, 'createDuckDB' | 'VoidLogger' | 'DEFAULT_RUNTIME'>;

/** As much as native DuckDB has. The build's own stack overflows, unchecked, on a few hundred UNIONs. */
const STACK_BYTES = 8 << 20;

const SET_UP = `
  SET errors_as_json = true;
  SET autoinstall_known_extensions = false;
  SET autoload_known_extensions = false;
  SET allowed_directories = ['${FILES}'];
  SET enable_external_access = false;
  SET lock_configuration = true;
  CREATE SCHEMA ${SCRATCH.schema}`;

/** Boots DuckDB from its `eh` module, trimmed and compiled. */
export async function createEngine(
  bindings: Bindings,
  module: WebAssembly.Module | Promise<WebAssembly.Module>,
): Promise<Engine> {
  // The default runtime has no file or network code at all: SQL sees only registered bytes.
  const runtime = { ...bindings.DEFAULT_RUNTIME, testPlatformFeature: () => true };
  const unused = { mainModule: '', mainWorker: '' };
  const database = await bindings.createDuckDB(
    { mvp: unused, eh: unused },
    new bindings.VoidLogger(),
    runtime,
  );
  globalThis.DUCKDB_RUNTIME = runtime;
  const wasm = await instantiate(database, await module);
  wasm.growStack(STACK_BYTES);
  // The first call opens a database in memory, so `open` would only make a second.
  if (database.getVersion() !== DUCKDB_VERSION) {
    throw new Error(`The engine needs DuckDB ${DUCKDB_VERSION}, but ${database.getVersion()} is installed`);
  }
  const webConnection = database.connect().useUnsafe((_, handle) => handle);
  const connection = new Connection(wasm, connectionInside(webConnection));
  connection.query(SET_UP);
  return new DuckDbEngine(database, webConnection, connection);
}

/** The bindings would fetch and compile the module themselves, at each boot, and keep the instance private. */
function instantiate(database: Blocking.DuckDBBindings, module: WebAssembly.Module): Promise<Wasm> {
  return new Promise((resolve, reject) => {
    let wasm: Wasm;
    const instantiateWasm = (
      imports: WebAssembly.Imports,
      done: (instance: WebAssembly.Instance, module: WebAssembly.Module) => void,
    ) => {
      const { memory, __indirect_function_table: table } = imports.env!;
      WebAssembly.instantiate(module, imports)
        .then((instance) => {
          wasm = new Wasm(instance.exports, memory as WebAssembly.Memory, table as WebAssembly.Table);
          done(instance, module);
        })
        .catch(reject);
      return [];
    };
    const start = (database as unknown as { instantiateImpl(options: object): unknown }).instantiateImpl;
    // What DuckDB prints, as after PRAGMA enable_profiling, would land in the command's JSON.
    const silent = { print() {}, printErr() {} };
    Object.assign(database, {
      instantiateWasm,
      instantiateImpl: (options: object) => start.call(database, { ...options, ...silent }),
    });
    database.instantiate(() => {}).then(() => resolve(wasm), reject);
  });
}
