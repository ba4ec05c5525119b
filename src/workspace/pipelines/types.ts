import type { Diagnostic, Location } from '../../diagnostics/index.ts';
import type { InputDefinition } from '../../project/pipelines/types.ts';
import type { Json, JsonObject } from '../../project/types.ts';
import type { CleanupMode } from '../../runner/types.ts';
import type { BuildOptions, LogLevel } from '../types.ts';

/** What the user has let this project do. It comes from the door, never from the project's files. */
export interface Permissions {
  /** Its Python may run. */
  trusted: boolean;
  /** Where its Python may send requests. */
  origins: readonly string[];
  /** A test or query may run the tasks whose tables it needs. Otherwise only a build runs tasks. */
  onDemand?: boolean;
}

/** How to run tasks, in a build or in a pipeline. */
export interface RunOptions {
  /** Default `always`. */
  cleanup?: CleanupMode;
  /** Each is `task.key.subkey=value`, where `task` may also be a class or function. */
  overrides?: string[];
  inputs?: JsonObject;
  runId?: string;
  fullRefresh?: boolean;
  /** `start_dt` and `end_dt`, as `2024-03-01`. Both default to yesterday. */
  startDate?: string;
  endDate?: string;
  /** `src()` gives production names for the tables that the run does not make. */
  upstreamProd?: boolean;
  /** Only told to Python: every log level is always sent. */
  debug?: boolean;
}

export type RunStatus = 'running' | 'success' | 'error' | 'cancelled' | 'skipped';

export interface Phase {
  status: RunStatus;
  milliseconds: number;
  /** The last lines. */
  logs: { level: LogLevel; message: string }[];
  error?: Diagnostic;
}

/** One task with one set of values, or one `build` step of a pipeline. */
export interface StepRecord extends Phase {
  /** `name.seq.runId`. */
  key: string;
  seq: number;
  name: string;
  /** Absent for a `build` step. */
  nodeId?: string;
  title: string;
  item?: Json;
  attempts: number;
  result?: Json;
  /** The result was too large for the history, and was kept for the run only. */
  resultOmitted?: boolean;
  /** The timed steps within it. The last has no time while it is under way. */
  parts: { name: string; milliseconds?: number }[];
  cleanup?: Phase;
  /** What its cleanup needs in another thread. Parameters may hold secrets, so this is never stored. */
  recovery?: { parameters: JsonObject; extras?: JsonObject; pipelineItem?: Json };
}

export interface RunRecord {
  id: string;
  /** The names that were asked for. Empty for a build. */
  targets: string[];
  /** What a build was asked for. */
  build?: Pick<BuildOptions, 'command' | 'select' | 'exclude'>;
  /** In ISO form. */
  startedAt: string;
  milliseconds: number;
  status: Exclude<RunStatus, 'skipped'>;
  options: RunOptions;
  steps: StepRecord[];
  /** In the order they happened. `seq` is absent for what stopped the run from starting. */
  errors: { seq?: number; title: string; phase: 'check' | 'run' | 'cleanup'; error: Diagnostic }[];
}

export type RunEvent =
  /** When a run of tasks starts and when it ends. */
  | { type: 'run'; run: RunRecord }
  /** In between, whenever a step changes. `shared` comes with it when that may have changed too. */
  | { type: 'run-step'; step: StepRecord; shared?: JsonObject }
  /** The run needed something that the user has not allowed. */
  | { type: 'permission'; needs: 'trust' }
  | { type: 'permission'; needs: 'origin'; origin: string };

export interface StepView {
  kind: 'task' | 'pipeline' | 'build';
  name: string;
  /** Describes its `for_each`. */
  repeats?: string;
  steps?: StepView[];
}

/** Something that can be run by name. */
export interface RunnableView {
  kind: 'pipeline' | 'task';
  name: string;
  /** What to give `run`. */
  target: string;
  description?: string;
  location: Location;
  repeats?: string;
  steps: StepView[];
  /** Its own, and those of its tasks. */
  inputs: InputDefinition[];
  usesPython: boolean;
  error?: Diagnostic;
}
