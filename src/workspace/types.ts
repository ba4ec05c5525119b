import type { ManifestNode } from '../compiler/manifest.ts';
import type { Diagnostic, Location } from '../diagnostics/index.ts';
import type { Column, Engine } from '../engine/types.ts';
import type { ReadOptions } from '../project/data-files.ts';
import type { ColumnDoc, JsonObject } from '../project/types.ts';
import type { Relation } from '../sql/quote.ts';
import type { PythonHost } from '../tasks/python/host.ts';
import type { Permissions, RunEvent, RunOptions, RunRecord } from './pipelines/types.ts';

/** What differs between the tab and Node. */
export interface Host {
  bootEngine(): Promise<Engine>;
  python?: PythonHost;
  /** Until `pipelines.permit` is called. By default, nothing is permitted. */
  permissions?: Permissions;
}

export type NodeKind = ManifestNode['kind'];
export type Status = 'success' | 'error' | 'skipped' | 'pass' | 'warn' | 'fail';

export interface NodeResult {
  id: string;
  kind: NodeKind;
  name: string;
  status: Status;
  /** Tests only. */
  failures: number | null;
  message: string | null;
  milliseconds: number;
  rowCount?: number;
  /** How a data file was read. */
  read?: ReadOptions;
  /** Nothing it depends on had changed, so the earlier result stands. */
  cached?: boolean;
  diagnostics: Diagnostic[];
}

export interface NodeView {
  id: string;
  kind: NodeKind;
  name: string;
  location: Location;
  description?: string;
  meta?: JsonObject;
  tags: string[];
  dependsOn: string[];
  relation?: Relation;
  materialized?: string;
  /** Tests only. */
  test?: { type: string; subject?: string; column?: string };
  /** Its last run, if it has had one. */
  result?: NodeResult;
  /** It has not run since it, or something upstream, changed. */
  stale: boolean;
  /** A Python task whose edges are not known until Build imports it. */
  unresolved?: boolean;
}

export interface ProjectView {
  name: string;
  format: 'native' | 'dbt' | 'sayn';
  nodes: NodeView[];
  vars: JsonObject;
  macros: { name: string; parameters: string[]; location: Location }[];
  /** From compiling, and from the last run of each node that is not stale. */
  diagnostics: Diagnostic[];
  /** Tables that hold history and whose node is gone. Only `history.drop` removes them. */
  orphans: string[];
}

/** A view for a caller that holds an earlier one. A number stands for the node at that index in it. */
export interface ViewUpdate extends Omit<ProjectView, 'nodes'> {
  /** Names this view, for the next call. */
  token: string;
  nodes: (NodeView | number)[];
}

export interface NodeDetail {
  compiledSql?: string;
  /** Built columns with their docs, or the documented ones before a build. */
  columns: (Partial<Column> & Partial<ColumnDoc> & { name: string; inheritedFrom?: string })[];
}

export interface BuildOptions extends RunOptions {
  /** `run` leaves out tests; `test` runs tests, building first what they need. Default `build`. */
  command?: 'build' | 'run' | 'test';
  select?: string[];
  exclude?: string[];
  testTypes?: string[];
  failFast?: boolean;
  /**
   * Runs only stale nodes, never advances a table that holds history, never runs a task, and
   * cancels an earlier live build. Its results leave out the nodes that no change could reach.
   */
  live?: boolean;
}

export interface BuildResult {
  ok: boolean;
  cancelled: boolean;
  results: NodeResult[];
  diagnostics: Diagnostic[];
  milliseconds: number;
  /** Present when tasks ran. */
  run?: RunRecord;
}

export type LogLevel = 'debug' | 'info' | 'warning' | 'error';

export type WorkspaceEvent =
  | RunEvent
  | { type: 'engine'; state: 'starting' | 'ready' | 'restarting' }
  | { type: 'build-start'; ids: string[]; live: boolean }
  | { type: 'node-start'; id: string }
  | { type: 'node-progress'; id: string; fraction: number }
  | { type: 'node-step'; id: string; step: string; state: 'start' | 'end'; milliseconds?: number }
  | { type: 'node-end'; result: NodeResult }
  | { type: 'log'; id?: string; level: LogLevel; message: string }
  | { type: 'build-end'; ok: boolean; cancelled: boolean; milliseconds: number }
  /** A table that holds history changed: save `history.save()`. */
  | { type: 'history' };

/** What to show in a grid. */
export type ResultRequest =
  /** A node's rows; for a test, its failing rows. */
  | { node: string }
  /** Jinja SQL: the console's, or a selection from `file`. */
  | { sql: string; file?: string }
  /** One CTE of a model. */
  | { node: string; cte: string }
  /** A table as it stands. */
  | { table: Relation };

/** A result held in the engine, to be read a page at a time. */
export interface ResultHandle {
  id: number;
  columns: Column[];
  rowCount: number;
  milliseconds: number;
}

export interface PageRequest {
  offset: number;
  limit: number;
  sort?: { column: string; descending: boolean };
}
