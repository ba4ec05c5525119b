import type { Compilation } from '../compiler/compile.ts';
import { fail, fullMessage } from '../diagnostics/index.ts';
import type { Translation } from '../export/dialects/translate.ts';
import type { DialectName, Exported } from '../export/types.ts';
import type { Query } from '../semantic/types.ts';
import type { SemanticService } from './semantic/service.ts';
import type { Session } from './session.ts';

/** Where the engine's memory ends. */
const MEMORY_LIMIT = 3.1 * 2 ** 30;

/** The way out of the tab: the project for dbt or Cube, and a query's SQL for a warehouse. */
export class ExportService {
  constructor(
    private readonly session: Session,
    private readonly semantic: SemanticService,
  ) {}

  /** Sources and seeds are loaded, and written as clean CSV. No model is built. */
  toDbt(dialect: DialectName): Promise<Exported> {
    return this.session.turn(
      async ({ compilation, engine, signal, files: original, history, ensureBuilt }) => {
        const { DbtProjectWriter } = await import('../export/dbt/project.ts');
        const { nodes, project } = compilation.manifest;
        const { type } = project.target;
        const isTranslated = type === 'snowflake' || type === 'bigquery';
        if (isTranslated && type !== dialect) {
          fail(
            'unsupported-export',
            `This project's SQL is written for ${type}.`,
            `Export it with the dialect ${type}.`,
          );
        }
        const { notes, translator } = await prepare(compilation, isTranslated ? 'duckdb' : dialect);
        await ensureBuilt(
          [...nodes.values()].flatMap((node) =>
            'data' in node && node.data.files.length > 0 ? node.id : [],
          ),
        );
        for (const { owner } of history.snapshot().tables)
          notes.add(owner, 'Its history stays here: dbt starts the table again.');
        const files: Exported['files'] = {};
        await new DbtProjectWriter(
          { compilation, dialect, translator, notes, files, engine, signal },
          original,
        ).write();
        return { files, notes: notes.list() };
      },
    );
  }

  async toCube(dialect: DialectName): Promise<Exported> {
    const { CubeModelWriter } = await import('../export/cube.ts');
    const compilation = await this.session.compile();
    if (compilation.manifest.project.semantic.cubes.length === 0) {
      fail('no-cubes', 'This project has no cubes.', 'Add one under cubes/, or export it to dbt.');
    }
    const { notes, translator } = await prepare(compilation, dialect);
    return {
      files: new CubeModelWriter(compilation.manifest, translator, notes).write(),
      notes: notes.list(),
    };
  }

  /** How much of its memory the engine has taken, from 0 to 1, so that the app can point here in time. */
  async memoryShare(): Promise<number> {
    return (await this.session.boot()).engine.memoryBytes() / MEMORY_LIMIT;
  }

  /** A query's SQL over the tables of the dbt export, which has no rollups. */
  async querySql(query: Query, dialect: DialectName): Promise<Translation> {
    const { sql } = await this.semantic.plan(query, { rollups: false });
    return (await prepare(await this.session.compile(), dialect)).translator.translate(sql);
  }
}

async function prepare({ manifest }: Compilation, dialect: DialectName) {
  const [{ Notes }, { placesOf }, { SqlTranslator }] = await Promise.all([
    import('../export/notes.ts'),
    import('../export/places.ts'),
    import('../export/dialects/translate.ts'),
  ]);
  const notes = new Notes();
  for (const problem of manifest.diagnostics) {
    if (problem.severity === 'error')
      notes.add(problem.location?.file ?? 'project', `It has an error in Quern too: ${fullMessage(problem)}`);
  }
  return { notes, translator: new SqlTranslator(dialect, placesOf(manifest, dialect)) };
}
