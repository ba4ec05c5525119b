import assert from 'node:assert/strict';
import { openAsBlob, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { bootNodeEngine } from '../../src/cli/engine.ts';
import { loadTable } from '../../src/ingest/load.ts';
import { alone, sideBySide, timed, within } from './measure.ts';
import { csvOf } from './orders.ts';
import { peer, run, scratch } from './peers.ts';

const TARGET = { database: 'memory', schema: 'main', name: 'loaded' };

const roundsFor = (rows: number) => (rows > 1e6 ? { rounds: 3, warmUp: 0 } : {});

async function load(engine, path: string, rows: number): Promise<number> {
  engine.query('DROP TABLE IF EXISTS loaded');
  const files = [{ path, content: await openAsBlob(path) }];
  return timed(async () => assert.equal((await loadTable(engine, { files, target: TARGET })).rowCount, rows));
}

export async function* loadCsv() {
  for (const rows of [1e6, 1e7]) {
    const path = csvOf(rows);
    const [engine, bare] = [await bootNodeEngine(), await bootNodeEngine()];
    const readCsv = () => {
      bare.query('DROP TABLE IF EXISTS loaded');
      return timed(() => {
        const file = bare.registerFile(readFileSync(path));
        bare.query(`CREATE TABLE loaded AS FROM read_csv('${file}')`);
        bare.dropFile(file);
      });
    };
    yield within(
      `Load ${rows / 1e6}M rows of CSV`,
      'bare `read_csv`',
      await sideBySide(() => load(engine, path, rows), readCsv, roundsFor(rows)),
      1.3,
    );
    if (rows > 1e6) {
      // WebAssembly memory never shrinks, so its size is its peak.
      const [peak, table] = [
        engine.memoryBytes(),
        Number(engine.query('SELECT sum(memory_usage_bytes) FROM duckdb_memory()').rows[0][0]),
      ];
      const [ours, theirs] = [peak, table].map((bytes) => `${Math.round(bytes / 2 ** 20)} MB`);
      const ratio = `${(peak / table).toFixed(2)}×`;
      yield {
        work: "The engine's peak memory in that load",
        ours,
        beside: 'the table',
        theirs,
        ratio,
        target: 'within 2.5×',
        met: peak <= 2.5 * table,
      };
    }
    for (const used of [engine, bare]) used.close();
  }
}

export async function* loadParquet() {
  const python = peer('bin/python');
  // The peer also writes the file.
  if (!python) return yield alone('Load Parquet', 'native DuckDB', NaN, 'within 2×');
  const native = (statement: string) => {
    const script = `import duckdb, sys, time
duckdb.sql('set threads = 1'); started = time.perf_counter(); duckdb.sql(sys.argv[1]); print(1000 * (time.perf_counter() - started))`;
    return Number(run(python, ['-c', script, statement]).trim().split('\n').at(-1));
  };
  for (const rows of [1e6, 1e7]) {
    const path = join(scratch, `${rows}.parquet`);
    native(`COPY (FROM '${csvOf(rows)}') TO '${path}'`);
    const engine = await bootNodeEngine();
    const pair = await sideBySide(
      () => load(engine, path, rows),
      async () => native(`CREATE TABLE loaded AS FROM '${path}'`),
      roundsFor(rows),
    );
    yield within(`Load ${rows / 1e6}M rows of Parquet`, 'native DuckDB, one thread', pair, 2);
    engine.close();
  }
}
