import type { Compilation } from '../compiler/compilation.ts';
import { fail, fullMessage } from '../diagnostics/index.ts';
import type { Value } from '../engine/types.ts';
import type { Translation } from '../export/dialects/translate.ts';
import type { DialectName, Exported } from '../export/types.ts';
import { modelOf } from '../semantic/model.ts';
import type { Query } from '../semantic/types.ts';
import { quoteName, relationSql, type Relation } from '../sql/quote.ts';
import { problemBuilding } from './build/build.ts';
import { holdsHistory } from './history/tables.ts';
import { writeRows } from './results/download/write.ts';
import type { SemanticService } from './semantic/service.ts';
import type { Session, Turn } from './session.ts';

/** Where the engine's memory ends. */
const MEMORY_LIMIT = 3.1 * 2 ** 30;
const PAGE_ROWS = 50_000;

/** The way out of the tab: the project for dbt or Cube, and a query's SQL for a warehouse. */
export class ExportService {
  constructor(
    private readonly session: Session,
    private readonly semantic: SemanticService,
  ) {}

  /** Sources and seeds are loaded, and written as clean CSV. A model is built only for a task that fills one. */
  toDbt(dialect: DialectName): Promise<Exported> {
    return this.session.turn(async (turn) => {
      const [{ DbtProjectWriter }, { withTasksAsModels }] = await Promise.all([
        import('../export/dbt/project.ts'),
        import('../export/dbt/tasks.ts'),
      ]);
      const { compilation, engine } = turn;
      const { type } = compilation.manifest.project.target;
      const isTranslated = type === 'snowflake' || type === 'bigquery';
      if (isTranslated && type !== dialect) {
        const message = `This project's SQL is written for ${type}.`;
        fail('unsupported-export', message, `Export it with the dialect ${type}.`);
      }
      const { notes, translator } = await this.prepare(compilation, isTranslated ? 'duckdb' : dialect);
      const nodes = withTasksAsModels(compilation, notes);
      const filled = await fillTables(turn);
      for (const { owner } of turn.history.snapshot().tables) {
        const node = nodes.get(owner);
        if (node && holdsHistory(node)) {
          notes.add(owner, 'Its history stays here: dbt starts the table again.');
        }
      }
      const files: Exported['files'] = {};
      const csvOf = (relation: Relation) => plainCsv(relation, turn);
      const scope = { compilation, nodes, dialect, translator, notes, files, engine, filled, csvOf };
      await new DbtProjectWriter(scope, turn.files).write();
      return { files, notes: notes.list() };
    });
  }

  async toCube(dialect: DialectName): Promise<Exported> {
    const [{ cubeModelFiles }, { CubeExport }] = await Promise.all([
      import('../export/cube/model.ts'),
      import('../export/cube/scope.ts'),
    ]);
    const compilation = await this.session.compile();
    const { manifest } = compilation;
    if (manifest.project.semantic.cubes.length === 0) {
      fail('no-cubes', 'This project has no cubes.', 'Add one under cubes/, or export it to dbt.');
    }
    const { notes, translator } = await this.prepare(compilation, dialect);
    const files = cubeModelFiles(manifest.project.name, new CubeExport(modelOf(manifest), translator, notes));
    return { files, notes: notes.list() };
  }

  /** How much of its memory the engine has taken, from 0 to 1, so that the app can point here in time. */
  async memoryShare(): Promise<number> {
    return (await this.session.boot()).engine.memoryBytes() / MEMORY_LIMIT;
  }

  /** A query's SQL over the tables of the dbt export, which has no rollups. */
  async querySql(query: Query, dialect: DialectName): Promise<Translation> {
    const { sql } = await this.semantic.plan(query, { rollups: false });
    return (await this.prepare(await this.session.compile(), dialect)).translator.translate(sql);
  }

  private async prepare({ manifest }: Compilation, dialect: DialectName) {
    const [{ Notes }, { placesOf }, { SqlTranslator }] = await Promise.all([
      import('../export/notes.ts'),
      import('../export/places.ts'),
      import('../export/dialects/translate.ts'),
    ]);
    const notes = new Notes();
    for (const problem of [...manifest.diagnostics, ...this.semantic.diagnostics(manifest)]) {
      if (problem.severity !== 'error') continue;
      notes.add(problem.location?.file ?? 'project', `It has an error in Quern too: ${fullMessage(problem)}`);
    }
    return { notes, translator: new SqlTranslator(dialect, placesOf(manifest, dialect)) };
  }
}

/** Returns the sources and seeds that have rows. A task that may not run, or fails, leaves its table out. */
async function fillTables(turn: Turn): Promise<Set<string>> {
  const { isFilledByTask } = await import('../export/places.ts');
  const tables = [...turn.compilation.manifest.nodes.values()].filter((node) => 'data' in node);
  const filled = tables.filter(({ data }) => data.files.length > 0).map(({ id }) => id);
  await turn.ensureBuilt(filled);
  for (const { id } of tables.filter(isFilledByTask)) if (!(await problemBuilding(turn, id))) filled.push(id);
  return new Set(filled);
}

/** Each value is written as DuckDB casts it to text, which is the form that it reads back. */
function plainCsv(relation: Relation, { engine, signal }: Turn): Promise<Blob> {
  const table = `FROM ${relationSql(relation)}`;
  const columns = engine.describe(table).map(({ name }) => ({ name, type: 'VARCHAR' }));
  const cells = columns.map(({ name }) => `${quoteName(name)}::VARCHAR`).join(', ');
  async function* pages(): AsyncIterable<Value[][]> {
    for (let offset = 0; ; offset += PAGE_ROWS) {
      const page = `SELECT ${cells} FROM (${table} LIMIT ${PAGE_ROWS} OFFSET ${offset})`;
      const { rows } = await engine.run(page, { signal });
      if (rows.length > 0) yield rows;
      if (rows.length < PAGE_ROWS) return;
    }
  }
  return writeRows(columns, pages(), 'plain-csv');
}
