import { fail } from '../../diagnostics/index.ts';
import type { Table, Value } from '../../engine/types.ts';
import { loadTable } from '../../ingest/load.ts';
import type { LoadReport, LoadRequest } from '../../ingest/types.ts';
import { readProject } from '../../project/read.ts';
import type { FileContent } from '../../project/types.ts';
import { literal, relationSql, type Relation } from '../../sql/quote.ts';
import { writeRows, type DownloadFormat } from '../results/download/write.ts';
import { addTables, type Addition } from './add.ts';
import type { IncomingFile, ReadSettings } from './drafts.ts';
import { knownPath } from './placement.ts';
import { Staging, type Staged } from './staging.ts';
import { settingsFile, usesOf, type DataUse } from './uses.ts';
import type { Session } from '../session.ts';

export interface Inspection extends LoadReport {
  rows: Value[][];
}

export interface AddRequest {
  /** Of staged tables. */
  ids: number[];
  /** The files of the project to add to, if it is not the open one. With none, a project of this name is started. */
  into?: { name: string; files: Record<string, FileContent> };
  /** False writes only the data files and their sources. */
  models: boolean;
}

const IMPORT = { channel: 'import' };
const DOWNLOAD = { channel: 'download' };
const CELLS_PER_PAGE = 1_000_000;
const MAX_COPIED_CELLS = 1_000_000;

/** Data on its way in and out. */
export class IntakeService {
  private readonly staging: Staging;

  constructor(private readonly session: Session) {
    this.staging = new Staging(session);
  }

  /** Reads files in full, as a source would, without adding them to the project. */
  inspect(
    request: Pick<LoadRequest, 'files' | 'options' | 'columnTypes'>,
    limit: number,
  ): Promise<Inspection> {
    return this.session.turn(async ({ engine, catalog, signal }) => {
      const target = catalog.scratch('inspected');
      const report = await loadTable(engine, { ...request, target, signal });
      try {
        const { rows } = await engine.run(`FROM ${relationSql(target)} LIMIT ${literal(limit)}`, { signal });
        return { ...report, rows };
      } finally {
        if (!engine.broken) engine.query(`DROP TABLE ${relationSql(target)}`);
      }
    });
  }

  /** Reads files into scratch tables, which last until `release`. A file that fails has a `problem`. */
  stage(files: IncomingFile[]): Promise<Staged[]> {
    return this.session.turn((turn) => this.staging.add(turn, files), IMPORT);
  }

  /** Reads a staged table's files again with other settings. The result is a new staged table. */
  restage(id: number, settings: ReadSettings): Promise<Staged> {
    return this.session.turn(
      (turn) => this.staging.load(turn, { ...this.staging.get(id), ...settings }),
      IMPORT,
    );
  }

  release(ids: number[]): Promise<void> {
    return this.session.turn((turn) => this.staging.release(turn, ids));
  }

  cancel(work: 'import' | 'download'): void {
    this.session.cancel(work);
  }

  /** For each path, the one at which the open project reads or wants a file of that name. */
  async knownPaths(paths: string[]): Promise<(string | undefined)[]> {
    const { project } = (await this.session.compile()).manifest;
    return paths.map((path) => knownPath(project, { path, content: '' }));
  }

  /** The files that make staged tables part of a project. */
  add({ ids, into, models }: AddRequest): Promise<Addition> {
    return this.session.turn((turn) => {
      const files = into ? new Map(Object.entries(into.files)) : turn.files;
      const project = into ? readProject(files, {}) : turn.compilation.manifest.project;
      const staged = ids.map((id) => this.staging.get(id));
      if (!into) this.staging.markAdded(ids);
      return addTables(turn, staged, { files, project }, { models, name: into?.name });
    }, IMPORT);
  }

  async usesOf(path: string): Promise<DataUse[]> {
    return usesOf((await this.session.compile()).manifest, path);
  }

  /** The YAML to write so that a source table or seed is read with these settings. */
  async settingsFile(id: string, settings: ReadSettings): Promise<Record<string, string>> {
    return settingsFile((await this.session.compile()).manifest, this.session.files, id, settings);
  }

  /** All the rows of a table in the engine, or rows at hand, as a file. */
  download(source: Relation | Table, format: DownloadFormat): Promise<Blob> {
    return this.session.turn(({ engine, catalog, signal }) => {
      const atHand = 'rows' in source;
      const columns = atHand ? source.columns : catalog.columnsOf(source);
      const rowCount = atHand ? source.rows.length : catalog.rowCount(source);
      if (format === 'clipboard' && rowCount * columns.length > MAX_COPIED_CELLS) {
        fail(
          'too-large-to-copy',
          'The clipboard takes at most a million cells.',
          'Download the rows instead.',
        );
      }
      const size = Math.ceil(CELLS_PER_PAGE / columns.length);
      async function* pages() {
        for (let offset = 0; offset < rowCount; offset += size) {
          yield atHand
            ? source.rows.slice(offset, offset + size)
            : (await engine.run(`FROM ${relationSql(source)} LIMIT ${size} OFFSET ${offset}`, { signal }))
                .rows;
        }
      }
      return writeRows(columns, pages(), format);
    }, DOWNLOAD);
  }
}
