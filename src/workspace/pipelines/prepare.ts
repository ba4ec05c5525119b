import { Tables } from '../../compiler/tasks/tables.ts';
import { startOf, toDiagnostic, type Diagnostic } from '../../diagnostics/index.ts';
import type { Engine } from '../../engine/types.ts';
import type { FileContent } from '../../project/types.ts';
import { TaskDatabase } from '../../tasks/pipeline/database.ts';
import { databaseServices } from '../../tasks/python/database.ts';
import type { Services } from '../../tasks/python/interpreter.ts';
import type { Session, Turn } from '../session.ts';
import { discover } from './discovery.ts';
import { interpreterOf } from './python.ts';
import { recall } from './store.ts';

/** The SQLite file that each catalog of an engine was filled from. */
const loadedFiles = new WeakMap<Engine, Map<string, FileContent>>();

export async function prepareTurn(session: Session, turn: Turn): Promise<void> {
  restoreViews(turn);
  if (session.permissions.onDemand) await discover(session, turn, false);
}

/** Makes again the views that tasks left. One whose tables are not there yet waits for a later call. */
export function restoreViews({ engine, catalog, compilation: { manifest }, history }: Turn): void {
  let waiting = recall(history.extra).views.filter(
    ({ relation, owner }) => manifest.nodes.has(owner) && !catalog.kindOf(relation),
  );
  for (let before = Infinity; waiting.length > 0 && waiting.length < before;) {
    before = waiting.length;
    waiting = waiting.filter(({ relation, sql, place }) => {
      try {
        catalog.ensureSchema(relation);
        catalog.use(place);
        engine.query(sql);
        return false;
      } catch {
        return true;
      }
    });
    catalog.refresh();
    catalog.use(manifest.project.target);
  }
}

/**
 * Loads each connection's SQLite file, and returns what is wrong with one. A file is never written:
 * the tables that tasks have changed come from the history instead.
 */
export async function loadDatabaseFiles(session: Session, turn: Turn): Promise<Diagnostic | undefined> {
  const { engine, files, history, compilation } = turn;
  const tables = new Tables(compilation.manifest.project);
  const loaded = loadedFiles.get(engine) ?? new Map<string, FileContent>();
  loadedFiles.set(engine, loaded);
  for (const { name, file, database: catalogName } of tables.connections) {
    const content = file === undefined ? undefined : files.get(file);
    if (file === undefined || content === undefined || loaded.get(catalogName) === content) continue;
    const keep = [...history.snapshot().tables, ...recall(history.extra).views].flatMap(({ relation }) =>
      relation.database === catalogName && relation.schema === 'main' ? relation.name.toLowerCase() : [],
    );
    const database = new TaskDatabase(turn, tables);
    const services: Services = {
      ...databaseServices(database),
      log: (line) => session.emit({ type: 'log', ...line }),
    };
    try {
      const interpreter = await interpreterOf(session);
      await interpreter.withFile(content, (path) =>
        interpreter.request('load_sqlite', { path, connection: name, keep }, services),
      );
    } catch (thrown) {
      return toDiagnostic(thrown, startOf(file));
    } finally {
      database.leave();
    }
    loaded.set(catalogName, content);
    restoreViews(turn);
  }
}
