import type { Value } from '../../../engine/types.ts';
import type { ReadOptions } from '../../../project/data-files.ts';
import type { Relation } from '../../../sql/quote.ts';

/** A table of a source, as its YAML will have it. */
export interface SourceEntry {
  name: string;
  /** Absent when the file is found by the table's name. */
  file?: string;
  read: ReadOptions;
  columnTypes: Record<string, string>;
}

/** A loaded table to write a model and a cube for. */
export interface LoadedTable extends SourceEntry {
  relation: Relation;
  rowCount: number;
}

export type Kind = 'integer' | 'fraction' | 'text' | 'boolean' | 'time' | 'other';

/** A column of a staging model, and what its values are like. */
export interface Field {
  name: string;
  /** How the staging model reads it from the source. */
  sql: string;
  kind: Kind;
  nulls: number;
  /** An estimate in a large table, unless `unique`. */
  distinct: number;
  /** No value repeats, and none is NULL. */
  unique: boolean;
  /** Every value, for text with only a few. */
  values?: Value[];
  /** For dates and times: the number of days from the first to the last. */
  days?: number;
}

export interface Link {
  field: Field;
  parent: Survey;
  target: Field;
  /** Rows whose value the parent lacks. */
  orphans: number;
}

export interface Survey extends LoadedTable {
  entity: string;
  fields: Field[];
  key: Field[];
  /** Best first. Only the first link to a parent is its join. */
  links: Link[];
  /** What a reader should know: expected tests and joins that the data did not bear out. */
  findings: string[];
}
