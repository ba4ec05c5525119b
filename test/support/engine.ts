import { bootNodeEngine } from '../../src/cli/engine.ts';
import type { Engine } from '../../src/engine/types.ts';

export { bootNodeEngine };

let shared: Engine | undefined;

/** One engine for all the tests of a process, as the last test left it. Do not close it. */
export async function sharedEngine(): Promise<Engine> {
  if (!shared || shared.broken) shared = await bootNodeEngine();
  return shared;
}

/** The shared engine, emptied: as good as a new one, and much quicker. */
export async function emptyEngine(): Promise<Engine> {
  const engine = await sharedEngine();
  engine.query('ROLLBACK');
  engine.query('USE memory.main');
  const { rows } = engine.query(`
    SELECT format('DETACH "{}"', database_name) FROM duckdb_databases() WHERE NOT internal AND database_name <> 'memory'
    UNION ALL SELECT format('DROP SCHEMA "{}" CASCADE', schema_name) FROM duckdb_schemas()
      WHERE database_name = 'memory' AND schema_name <> 'main'
    UNION ALL SELECT format('DROP {} "{}"', if(table_type = 'VIEW', 'VIEW', 'TABLE'), table_name)
      FROM information_schema.tables WHERE table_catalog IN ('memory', 'temp') AND table_schema = 'main'`);
  engine.query([...rows.flat(), 'CREATE SCHEMA quern'].join(';'));
  return engine;
}
