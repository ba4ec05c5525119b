// The few things that DuckDB's C API does not offer, reached through its C++ exports. They depend
// on the layout of one build, so boot refuses any other, and the engine's tests cover each of them.
import { CPP } from './symbols.ts';
import type { Pointer, Wasm } from './wasm.ts';

export const DUCKDB_VERSION = 'v1.4.3';

/** The C API's connection, inside the one that the JavaScript bindings made. */
export function connectionInside(webConnection: Pointer): Pointer {
  return webConnection + 8;
}

export function inTransaction(wasm: Wasm, connection: Pointer): boolean {
  return !wasm.call(CPP.isAutoCommit, connection);
}

/**
 * Starts one of a script's statements, giving a `duckdb_pending_result`. The C API would prepare it
 * first and then bind it again, which reads a CSV file's sample twice.
 */
export function startStatement(wasm: Wasm, connection: Pointer, statements: Pointer, index: number): Pointer {
  const slot = wasm.pointerAt(statements) + 4 * index;
  const statement = wasm.pointerAt(slot);
  // The call takes the statement over.
  wasm.view.setUint32(slot, 0, true);
  const started = wasm.call(CPP.pendingQuery, connection, statement, 0);
  const pending = wasm.allocate(8);
  wasm.view.setUint32(pending, started, true);
  return pending;
}

/** A logical type as DuckDB spells it. */
export function spellType(wasm: Wasm, type: Pointer): string {
  return wasm.withMemory((string) => {
    wasm.call(CPP.typeToString, string, type);
    return takeString(wasm, string);
  });
}

/** Reads a `std::string` and frees its text. Its last byte is the length of a short one, or marks a long one. */
function takeString(wasm: Wasm, string: Pointer): string {
  const last = wasm.view.getUint8(string + 11);
  return last < 0x80 ? wasm.text(string, last) : wasm.takeText(wasm.pointerAt(string));
}

/** Lends `text` as a `std::string`, which the callee may read but not keep. */
export function withString<T>(wasm: Wasm, text: string, use: (string: Pointer) => T): T {
  return wasm.withText(text, (data, length) =>
    wasm.withMemory((string) => {
      [data, length, 0x8000_0000 + length + 1].forEach((word, at) =>
        wasm.view.setUint32(string + 4 * at, word, true),
      );
      return use(string);
    }),
  );
}

export function flatten(wasm: Wasm, vector: Pointer, count: number): void {
  wasm.call(CPP.flatten, vector, count, 0);
}

/** Casts as TRY_CAST does, and returns the first error. */
export function tryCast(wasm: Wasm, source: Pointer, target: Pointer, count: number): string | undefined {
  return wasm.withMemory((error) => {
    wasm.call(CPP.tryCast, source, target, count, 0, error, 0);
    return takeString(wasm, error) || undefined;
  });
}

/** Under CAST this throws a C++ exception, which must pass through to DuckDB; under TRY_CAST it returns. */
export function failCast(wasm: Wasm, parameters: Pointer, message: string): void {
  withString(wasm, message, (string) => wasm.call(CPP.assignCastError, string, parameters));
}

/** The `duckdb_scalar_function` of the call that a `duckdb_bind_info` is about. */
export function boundFunction(wasm: Wasm, bindInfo: Pointer): Pointer {
  return wasm.pointerAt(bindInfo + 4);
}
