import { readFileSync } from 'node:fs';
import { loadTable } from '../../src/ingest/load.ts';
import { sharedEngine } from '../support/engine.ts';

const TARGET = { database: 'memory', schema: 'main', name: 'loaded' };

export function fixture(name: string): Blob {
  return new Blob([readFileSync(new URL(`../fixtures/intake/${name}`, import.meta.url))]);
}

/** Loads one file, or several by path. The table stays as `loaded` until the next call. */
export async function load(content, { path = 'data/t.csv', limit = 1000, ...request }: any = {}) {
  const engine = await sharedEngine();
  engine.query('USE memory.main; DROP TABLE IF EXISTS loaded');
  const isOne = typeof content === 'string' || content instanceof Blob || content instanceof Uint8Array;
  const files = Object.entries(isOne ? { [path]: content } : content).map(([path, bytes]: [string, any]) => ({
    path,
    content: new Blob([bytes]),
  }));
  const report = await loadTable(engine, { files, target: TARGET, ...request });
  return {
    ...report,
    names: report.columns.map(({ name }) => name),
    types: report.columns.map(({ type }) => type),
    codes: report.warnings.map(({ code }) => code),
    rows: engine.query(`FROM loaded LIMIT ${limit}`).rows,
    sql: (sql: string) => engine.query(sql).rows,
  };
}

/** The diagnostic of a load that must fail and leave no table. */
export async function refusal(content, request = {}) {
  const thrown = await load(content, request).then(
    () => undefined,
    (error) => error,
  );
  if (!thrown?.diagnostic) throw thrown ?? new Error('The file loaded.');
  const left = (await sharedEngine()).query("FROM duckdb_tables() WHERE table_name = 'loaded'").rows;
  if (left.length > 0) throw new Error('A table was left behind.');
  return { ...thrown.diagnostic, line: thrown.diagnostic.location?.line };
}

/** Text in a legacy code page, by way of its decoder. */
export function encodeAs(encoding: string, text: string): Uint8Array {
  if (encoding === 'utf-8') return Buffer.from(text);
  if (encoding === 'utf-16le') return Buffer.from(text, 'utf16le');
  if (encoding === 'utf-16be') return Buffer.from(text, 'utf16le').swap16();
  const table = codeTable(encoding);
  return Uint8Array.from([...text].flatMap((character) => table.get(character) ?? [character.charCodeAt(0)]));
}

const tables = new Map<string, Map<string, number[]>>();

function codeTable(encoding: string) {
  if (!tables.has(encoding)) {
    const high = Array.from({ length: 128 }, (_, index) => 128 + index);
    const trails = Array.from({ length: 191 }, (_, index) => 64 + index);
    const codes = encoding.startsWith('windows')
      ? high.map((byte) => [byte])
      : high.flatMap((lead) => trails.map((trail) => [lead, trail]));
    const decoder = new TextDecoder(encoding);
    const decode = (code) => decoder.decode(Uint8Array.from(code), { stream: true }) + decoder.decode();
    tables.set(encoding, new Map(codes.reverse().map((code) => [decode(code), code])));
  }
  return tables.get(encoding)!;
}
