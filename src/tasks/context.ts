import type { Compilation } from '../compiler/compilation.ts';
import type { RunValues } from '../compiler/tasks/templates.ts';
import type { Diagnostic } from '../diagnostics/index.ts';
import type { Engine } from '../engine/types.ts';
import type { ReadOptions } from '../project/data-files.ts';
import type { Files } from '../project/types.ts';
import type { LogLevel, Status } from '../workspace/types.ts';
import type { Relation } from '../sql/quote.ts';
import type { Catalog } from './catalog.ts';
import type { Preloaded } from './preloaded.ts';
import type { TestScans } from './test-scans.ts';

/** What a node gets while it runs. It has the engine to itself. */
export interface TaskContext {
  engine: Engine;
  /** Knows what exists, and replaces a table or view without a gap. */
  catalog: Catalog;
  preloaded: Preloaded;
  compilation: Compilation;
  files: Files;
  signal: AbortSignal;
  fullRefresh: boolean;
  /**
   * False in live and on-demand builds. A table that holds history is then left as it is, and one that
   * has none yet is built as a draft, which the next such build replaces.
   */
  advanceHistory: boolean;
  history: {
    has(relation: Relation): boolean;
    /** Saves a table that this node has just written. */
    keep(relation: Relation): void;
    release(relation: Relation): void;
  };
  scans: TestScans;
  /** Changes whenever a node runs, so it can key a cache. */
  versionOf(id: string): number | undefined;
  /** The run's flags, for the templates of tasks and their tests. */
  runValues: RunValues;
  log(level: LogLevel, message: string): void;
  progress(fraction: number): void;
}

/** How a node ended. For an error, throw a `QuernError` instead. */
export interface TaskOutcome {
  /** Default `success`. */
  status?: Status;
  failures?: number;
  message?: string;
  rowCount?: number;
  /** How a data file was read. */
  read?: ReadOptions;
  /** It was not allowed to run, and its table stands as it was. */
  held?: boolean;
  diagnostics?: Diagnostic[];
}
