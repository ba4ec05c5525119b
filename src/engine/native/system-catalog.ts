// Adds to DuckDB's system catalog as an extension would, so that additions are seen from every
// catalog, survive a rollback, and give way to a user's macro. Like internals.ts, this is tied to one build.
import { withString } from './internals.ts';
import { withType, type TypeSpec } from './logical-types.ts';
import { CPP } from './symbols.ts';
import type { CallbackSignature, Pointer, Wasm } from './wasm.ts';

/** Offsets in bytes. */
const ENTRY = { functionSet: 180, overloads: 192 };
const FUNCTION = { parameters: 52, returnType: 88, bind: 128, statistics: 140 };
const TABLE_FUNCTION = { bind: 108 };
const EXPRESSION = { returnType: 32 };
const SIZE = { scalarFunction: 176, anyFunction: 512, logicalType: 12, value: 40 };
/** The first byte of a `LogicalType`. */
const [TIMESTAMP, TIMESTAMPTZ, LIST] = [19, 32, 101];

const BIND_SIGNATURE: CallbackSignature = { parameters: ['i32', 'i32', 'i32'], returns: true };

/** Runs a cast over flat or constant vectors, and says whether every row was converted. */
export type CastKernel = (source: Pointer, target: Pointer, count: number, parameters: Pointer) => boolean;

export class SystemCatalog {
  private readonly context: Pointer;
  private readonly loader: Pointer;

  constructor(
    readonly wasm: Wasm,
    connection: Pointer,
  ) {
    this.context = wasm.pointerAt(connection);
    this.loader = wasm.allocate(64);
    const database = wasm.call(CPP.getDatabase, this.context);
    wasm.view.setUint32(this.loader, database, true);
  }

  /** Adds a `duckdb_scalar_function`, or replaces the overload with the same parameters. */
  addFunction(scalarFunction: Pointer): void {
    this.wasm.call(CPP.registerFunction, this.loader, scalarFunction);
  }

  /** The name must be shorter than 11 bytes. */
  addType(name: string, spec: TypeSpec): void {
    const { wasm } = this;
    wasm.withMemory((string) => {
      wasm.bytes.set(new TextEncoder().encode(name), string);
      wasm.bytes[string + 11] = name.length;
      withType(wasm, spec, (type) => wasm.call(CPP.registerType, this.loader, string, type, 0));
    });
  }

  /** `binder` is from `builtInCasts` or `castBinder`. With a cost, DuckDB applies the cast unasked. */
  addCast(source: TypeSpec, target: TypeSpec, binder: Pointer, cost = -1): void {
    const { wasm } = this;
    withType(wasm, source, (from) =>
      withType(wasm, target, (to) =>
        wasm.call(CPP.registerCast, this.loader, from, to, binder, cost, cost >> 31),
      ),
    );
  }

  /** DuckDB's own casts from one type, for use on another that is stored alike. */
  builtInCasts(source: 'Timestamp' | 'String'): Pointer {
    return this.wasm.exportPointer(source === 'String' ? CPP.stringCasts : CPP.timestampCasts);
  }

  castBinder(kernel: CastKernel): Pointer {
    const { wasm } = this;
    const run = wasm.functionPointer(
      { parameters: ['i32', 'i32', 'i64', 'i32'], returns: true },
      (source: Pointer, target: Pointer, count: bigint, parameters: Pointer) =>
        kernel(source >>> 0, target >>> 0, Number(count), parameters >>> 0),
    );
    return wasm.functionPointer(
      { parameters: ['i32', 'i32', 'i32', 'i32'], returns: false },
      (castInfo: Pointer) => {
        [run, 0, 0].forEach((word, at) => wasm.view.setUint32((castInfo >>> 0) + 4 * at, word, true));
      },
    );
  }

  /**
   * Copies a function's TIMESTAMP overloads for TIMESTAMPTZ. Both are stored as microseconds, so in
   * UTC the same code serves. `bind` says what becomes of the overload's bind step.
   */
  copyForTimestampTz(name: string, bind: 'keep' | 'drop' | 'disguise' = 'keep'): void {
    const { wasm } = this;
    const entry = this.entry(CPP.getFunction, name);
    const copies = this.timestampOverloads(entry).map((overload) =>
      this.copy(CPP.scalarOverload, entry, overload),
    );
    for (const copy of copies) {
      const returnType = copy + FUNCTION.returnType;
      if (wasm.bytes[returnType] === TIMESTAMP) wasm.bytes[returnType] = TIMESTAMPTZ;
      if (wasm.bytes[returnType] === LIST) {
        withType(wasm, { list: 'TIMESTAMPTZ' }, (type) =>
          wasm.call('duckdb_scalar_function_set_return_type', copy, type),
        );
      }
      if (bind !== 'keep') {
        const replacement = bind === 'drop' ? 0 : this.disguisedBind(wasm.pointerAt(copy + FUNCTION.bind));
        wasm.view.setUint32(copy + FUNCTION.bind, replacement, true);
      }
      this.addFunction(copy);
      wasm.destroy('scalar_function', copy);
    }
  }

  /** The same for a table function that has a scalar namesake. */
  copyTableFunctionForTimestampTz(name: string): void {
    for (const overload of this.timestampOverloads(this.entry(CPP.getFunction, name))) {
      const copy = this.copy(CPP.tableOverload, this.entry(CPP.getTableFunction, name), overload);
      const bind = copy + TABLE_FUNCTION.bind;
      const disguised = this.disguisedTableBind(this.wasm.pointerAt(bind));
      this.wasm.view.setUint32(bind, disguised, true);
      this.wasm.call(CPP.registerTableFunction, this.loader, copy);
      this.wasm.destroy('table_function', copy);
    }
  }

  /** Keeps the optimiser from learning anything of a function's results from its bind step. */
  dropStatistics(name: string): void {
    const { wasm } = this;
    for (const overload of this.items(
      this.entry(CPP.getFunction, name) + ENTRY.overloads,
      SIZE.scalarFunction,
    )) {
      const bind = wasm.pointerAt(overload + FUNCTION.bind);
      if (!bind) continue;
      const wrapped = wasm.functionPointer(
        BIND_SIGNATURE,
        (context: Pointer, bound: Pointer, expressions: Pointer) => {
          const data = wasm.callPointer(bind, context, bound, expressions);
          wasm.view.setUint32((bound >>> 0) + FUNCTION.statistics, 0, true);
          return data;
        },
      );
      wasm.view.setUint32(overload + FUNCTION.bind, wrapped, true);
    }
  }

  private entry(getter: string, name: string): Pointer {
    return withString(this.wasm, name, (string) => this.wasm.call(getter, this.loader, string));
  }

  private timestampOverloads(entry: Pointer): Pointer[] {
    return this.items(entry + ENTRY.overloads, SIZE.scalarFunction).filter(
      (overload) => this.timestampParameters(overload).length > 0,
    );
  }

  private timestampParameters(overload: Pointer): Pointer[] {
    const parameters = this.items(overload + FUNCTION.parameters, SIZE.logicalType);
    return parameters.filter((type) => this.wasm.bytes[type] === TIMESTAMP);
  }

  /** The entry's overload with the parameters of `like`, copied to take TIMESTAMPTZ. */
  private copy(finder: string, entry: Pointer, like: Pointer): Pointer {
    const { wasm } = this;
    const copy = wasm.allocate(SIZE.anyFunction);
    wasm.call(finder, copy, entry + ENTRY.functionSet, this.context, like + FUNCTION.parameters);
    for (const type of this.timestampParameters(copy)) wasm.bytes[type] = TIMESTAMPTZ;
    return copy;
  }

  private disguisedBind(bind: Pointer): Pointer {
    const { wasm } = this;
    return wasm.functionPointer(BIND_SIGNATURE, (context: Pointer, bound: Pointer, expressions: Pointer) => {
      const types = this.items(expressions >>> 0, 4).map(
        (slot) => wasm.pointerAt(slot) + EXPRESSION.returnType,
      );
      return this.asTimestamps(types, () => wasm.callPointer(bind, context, bound, expressions));
    });
  }

  private disguisedTableBind(bind: Pointer): Pointer {
    const { wasm } = this;
    return wasm.functionPointer(
      { parameters: ['i32', 'i32', 'i32', 'i32'], returns: true },
      (context: Pointer, input: Pointer, columnTypes: Pointer, names: Pointer) => {
        // A value starts with its type.
        const values = this.items(wasm.pointerAt(input >>> 0), SIZE.value);
        const data = this.asTimestamps(values, () =>
          wasm.callPointer(bind, context, input, columnTypes, names),
        );
        wasm.bytes[wasm.pointerAt(columnTypes >>> 0)] = TIMESTAMPTZ;
        return data;
      },
    );
  }

  /** Shows the TIMESTAMPTZs among `types` as TIMESTAMPs for the length of `work`. */
  private asTimestamps<T>(types: Pointer[], work: () => T): T {
    const zoned = types.filter((type) => this.wasm.bytes[type] === TIMESTAMPTZ);
    for (const type of zoned) this.wasm.bytes[type] = TIMESTAMP;
    try {
      return work();
    } finally {
      for (const type of zoned) this.wasm.bytes[type] = TIMESTAMPTZ;
    }
  }

  /** The addresses of a `std::vector`'s items. */
  private items(vector: Pointer, size: number): Pointer[] {
    const [start, end] = [this.wasm.pointerAt(vector), this.wasm.pointerAt(vector + 4)];
    return Array.from({ length: (end - start) / size }, (_, index) => start + index * size);
  }
}
