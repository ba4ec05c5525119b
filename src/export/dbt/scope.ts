import type { Compilation } from '../../compiler/compilation.ts';
import type { ManifestNode } from '../../compiler/manifest.ts';
import type { Engine } from '../../engine/types.ts';
import type { FileContent } from '../../project/types.ts';
import type { Relation } from '../../sql/quote.ts';
import type { SqlTranslator } from '../dialects/translate.ts';
import type { Notes } from '../notes.ts';
import type { DialectName } from '../types.ts';

/** What the parts of a dbt export share. */
export interface DbtExport {
  compilation: Compilation;
  /** The manifest's, but that a task may have become a model. */
  nodes: ReadonlyMap<string, ManifestNode>;
  dialect: DialectName;
  translator: SqlTranslator;
  notes: Notes;
  /** The export so far. */
  files: Record<string, FileContent>;
  engine: Engine;
  /** Ids of the sources and seeds whose tables the engine holds. */
  filled: ReadonlySet<string>;
  /** A table as the plainest CSV, whatever its file was: UTF-8, commas, ISO dates, an empty cell for NULL. */
  csvOf(relation: Relation): Promise<Blob>;
}
