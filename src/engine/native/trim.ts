import { CPP } from './symbols.ts';

const HEADER_BYTES = 8;
const [IMPORTS, EXPORTS] = [2, 7];

/**
 * DuckDB's module exports 75,000 C++ symbols for extensions to link to. They are a fifth of its
 * size and half of its boot, and Quern loads no extension. This keeps those that Quern calls or the
 * module imports from itself, and all of C. No code is changed.
 */
export function withoutUnusedExports(module: Uint8Array): Uint8Array<ArrayBuffer> {
  const [imports, exports] = [section(module, IMPORTS), section(module, EXPORTS)];
  const imported = oneByteText(imports.content).match(/_Z\w+/g) ?? [];
  const wanted = new Set([...imported, ...Object.values(CPP)]);
  const kept = filterExports(exports.content, (name) => {
    // A function with 64-bit parameters is also exported as it was before they were split in two.
    const symbol = name.startsWith('orig$') ? name.slice('orig$'.length) : name;
    return !symbol.startsWith('_Z') || wanted.has(symbol);
  });
  const content = join([leb128(kept.length), ...kept]);
  const [before, after] = [module.subarray(0, exports.start), module.subarray(exports.end)];
  return join([before, [EXPORTS], leb128(content.length), content, after]);
}

function section(module: Uint8Array, id: number) {
  const reader = new Reader(module, HEADER_BYTES);
  while (reader.at < module.length) {
    const start = reader.at++;
    const size = reader.integer();
    const content = module.subarray(reader.at, (reader.at += size));
    if (module[start] === id) return { start, end: reader.at, content };
  }
  throw new Error(`The engine's module has no section ${id}`);
}

/** An export is its name, a byte for its kind, and an index. */
function filterExports(content: Uint8Array, keeps: (name: string) => boolean): Uint8Array[] {
  const text = oneByteText(content);
  const reader = new Reader(content, 0);
  const kept = [];
  for (let left = reader.integer(); left > 0; left--) {
    const start = reader.at;
    const length = reader.integer();
    const name = text.slice(reader.at, reader.at + length);
    reader.at += length + 1;
    reader.integer();
    if (keeps(name)) kept.push(content.subarray(start, reader.at));
  }
  return kept;
}

class Reader {
  constructor(
    private readonly bytes: Uint8Array,
    public at: number,
  ) {}

  integer(): number {
    for (let value = 0, shift = 0; ; shift += 7) {
      const byte = this.bytes[this.at++]!;
      value |= (byte & 0x7f) << shift;
      if (!(byte & 0x80)) return value;
    }
  }
}

function leb128(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...leb128(value >>> 7)];
}

/** Offsets in the text are those in the bytes. */
function oneByteText(bytes: Uint8Array): string {
  return new TextDecoder('latin1').decode(bytes);
}

function join(parts: ArrayLike<number>[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
