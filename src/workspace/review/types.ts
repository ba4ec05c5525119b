import type { Column, Table, Value } from '../../engine/types.ts';
import type { FileContent } from '../../project/types.ts';
import type { History } from '../history/service.ts';
import type { NodeKind, Status } from '../types.ts';

/** An earlier state of the open project, told by how it differs. */
export interface Baseline {
  /** The same key always stands for the same state, whose tables are then kept. */
  key: string;
  /** What each changed file held. `null` if it was not there. */
  files: Record<string, FileContent | null>;
  history?: History;
}

export interface Pair<T> {
  before: T;
  after: T;
}

export interface FileChange {
  path: string;
  change: 'added' | 'removed' | 'changed';
}

export interface RowChanges {
  /** The columns by which rows were matched. Without any, a changed row counts as removed and added. */
  key: string[];
  added: number;
  removed: number;
  changed: number;
  /** The first few of each. `changed` has the key, and then `column`, `before` and `after`. */
  samples: Partial<Record<'added' | 'removed' | 'changed', Table>>;
}

export interface TableChange {
  id: string;
  kind: NodeKind;
  name: string;
  /** `broken` built before and does not now; `fixed` is the reverse. */
  change: 'added' | 'removed' | 'changed' | 'broken' | 'fixed';
  rowCount: Pair<number | null>;
  columns: {
    added: Column[];
    removed: Column[];
    retyped: ({ name: string } & Pair<string>)[];
    /** Those whose values differ. The number of rows is known only with a key. */
    changed: { name: string; rows: number | null }[];
  };
  rows?: RowChanges;
  /** Why it is broken, or why its rows were not compared. */
  note?: string;
}

export interface TestChange extends Pair<{ status: Status; failures: number | null } | null> {
  id: string;
  name: string;
}

/** Where in the data a number moved. */
export interface Cause {
  dimension: string;
  value: Value;
  /** The part of the difference that lies there. Absent when no other group moved. */
  share?: number;
}

export interface NumberChange extends Pair<Value> {
  /** As a query names it. */
  name: string;
  kind: 'metric' | 'measure';
  title: string;
  format?: string;
  certified: boolean;
  change: 'same' | 'changed' | 'added' | 'removed' | 'broken' | 'fixed';
  /** The period that the values are of, for a number that has no total. */
  period?: string;
  cause?: Cause;
  /** Why it cannot be computed. */
  note?: string;
  /** Such as `−3.2%, all of it in status = pending`. */
  summary: string;
}

export interface Review {
  files: FileChange[];
  tables: TableChange[];
  /** How many tables were rebuilt on both sides and came out the same. */
  sameTables: number;
  /** Edited models whose tables hold history, so that only Build applies the edit. */
  waiting: string[];
  tests: TestChange[];
  /** Every metric and measure, the changed ones first. */
  numbers: NumberChange[];
}
