import { fail, isCancellation, toDiagnostic, type Diagnostic } from '../../diagnostics/index.ts';
import { loadTable } from '../../ingest/load.ts';
import type { LoadReport } from '../../ingest/types.ts';
import type { JsonObject } from '../../project/types.ts';
import type { Relation } from '../../sql/quote.ts';
import type { Session, Turn } from '../session.ts';
import {
  baseName,
  bySheet,
  draftOf,
  groupFiles,
  partsFolder,
  type Draft,
  type IncomingFile,
} from './drafts.ts';

/** A draft that has been read: into a scratch table, or to the point of a problem. */
export interface Staged extends Draft {
  id: number;
  loaded?: LoadReport & { relation: Relation };
  problem?: Diagnostic;
}

/** Tables that have been read but are not yet part of a project. */
export class Staging {
  private readonly tables = new Map<number, { staged: Staged; generation: number; added?: boolean }>();
  private count = 0;

  constructor(private readonly session: Session) {}

  async add(turn: Turn, files: IncomingFile[]): Promise<Staged[]> {
    const added: Staged[] = [];
    const read = async (draft: Draft) => {
      for (const each of await bySheet(draft)) added.push(await this.load(turn, each));
    };
    try {
      for (const draft of groupFiles(files)) {
        await read(draft);
        const { id, loaded } = added.at(-1)!;
        const alike = loaded && !loaded.warnings.some(({ code }) => code === 'missing-column');
        if (draft.files.length === 1 || alike || partsFolder(draft.files[0]!.path) !== undefined) continue;
        // Only their names were alike.
        this.release(turn, [id]);
        added.pop();
        for (const file of draft.files) await read(draftOf(file));
      }
      return added;
    } catch (thrown) {
      this.release(
        turn,
        added.map(({ id }) => id),
      );
      throw thrown;
    }
  }

  async load({ engine, catalog, signal }: Turn, draft: Draft): Promise<Staged> {
    const { stem, files, read, columnTypes } = draft;
    const staged: Staged = { id: ++this.count, stem, files, read, columnTypes };
    const target = catalog.scratch('staged');
    const onProgress = (fraction: number) =>
      this.session.emit({ type: 'node-progress', id: `import:${baseName(files[0]!.path)}`, fraction });
    onProgress(0);
    try {
      const report = await loadTable(engine, {
        files,
        target,
        options: read as JsonObject,
        columnTypes,
        signal,
        onProgress,
      });
      staged.loaded = { ...report, relation: target };
      catalog.refresh();
    } catch (thrown) {
      if (isCancellation(thrown) || engine.broken) throw thrown;
      staged.problem = toDiagnostic(thrown);
    }
    this.tables.set(staged.id, { staged, generation: this.session.generation });
    return staged;
  }

  get(id: number): Staged {
    const held = this.tables.get(id);
    if (held?.generation === this.session.generation) return held.staged;
    return fail('import-gone', 'The engine restarted while the files were being added.', 'Add them again.');
  }

  /** These are joining the open project, whose next build will want them. */
  markAdded(ids: number[]): void {
    for (const id of ids) this.tables.get(id)!.added = true;
  }

  release({ catalog, preloaded }: Turn, ids: number[]): void {
    for (const id of ids) {
      const held = this.tables.get(id);
      this.tables.delete(id);
      if (held?.generation !== this.session.generation || !held.staged.loaded) continue;
      const { files, read, columnTypes, loaded } = held.staged;
      const request = { files, target: loaded.relation, options: read as JsonObject, columnTypes };
      if (held.added) preloaded.offer(request, loaded);
      else catalog.drop(loaded.relation);
    }
  }
}
