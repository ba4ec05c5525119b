import type { Diagnostic } from '../diagnostics/index.ts';
import type { Column } from '../engine/types.ts';
import type { ReadOptions } from '../project/data-files.ts';
import type { DataBinding, FileContent, JsonObject } from '../project/types.ts';
import type { Relation } from '../sql/quote.ts';
import type { Scratch } from './scratch.ts';
import type { PathColumn } from './several-files.ts';
import type { Sink } from './sink.ts';

export type { ReadOptions };

export interface DataFile {
  path: string;
  content: FileContent;
}

export interface LoadRequest {
  /** Read as one table, with columns matched by name. */
  files: DataFile[];
  /** Must not exist yet. */
  target: Relation;
  /** A `read:` block; with `engine` typing, the named arguments of DuckDB's own function. */
  options?: JsonObject;
  columnTypes?: Record<string, string>;
  typing?: DataBinding['typing'];
  signal?: AbortSignal;
  onProgress?: (fraction: number) => void;
}

export interface LoadReport {
  columns: Column[];
  rowCount: number;
  warnings: Diagnostic[];
  /** How the first file was read, guessed or given, in the words of a `read:` block. */
  read: ReadOptions;
}

export interface OpenFile {
  path: string;
  blob: Blob;
}

/** What the reader of each format works with. */
export interface LoadContext {
  sink: Sink;
  scratch: Scratch;
  options: ReadOptions;
  /** Declared types by column, as the engine spells them. */
  declared: Record<string, string>;
  typing: DataBinding['typing'];
  pathColumns: PathColumn[];
  /** The `columns` of `read_json`: no others are loaded. */
  only?: Record<string, string>;
  /** The `binary_as_string` of `read_parquet`. */
  binaryAsText?: boolean;
  /** Find the encoding from the whole of each file, not from its start. */
  surveysEncoding?: boolean;
  warnings: Diagnostic[];
}
