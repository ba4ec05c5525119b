import { createWorkspace, openFolder } from './cli/open.ts';
import type { Value } from './engine/types.ts';
import type { FileContent, JsonObject } from './project/types.ts';
import type { CleanupMode } from './runner/types.ts';
import type { Query } from './semantic/types.ts';
import { records } from './workspace/commands/text.ts';
import { compileReport } from './workspace/build/compile-report.ts';
import { toReport, type Report } from './workspace/build/report.ts';
import { toRunReport, type RunReport } from './workspace/pipelines/report.ts';
import type { BuildResult } from './workspace/types.ts';

export { QuernError } from './diagnostics/index.ts';
export { callback, sequence, task } from './runner/library.ts';
export type {
  Callback,
  CleanupMode,
  Outcome,
  Runnable,
  RunOptions,
  RunOutcome,
  Task,
  TaskContext,
  TaskOptions,
} from './runner/library.ts';
export type { Query, Value };

export type Row = Record<string, Value>;

export interface OpenOptions {
  /** Values for `var()`, over those of the project. */
  vars?: JsonObject;
  /** Values for `env_var()`. */
  env?: Record<string, string>;
  profile?: string;
  /** The origins that Python tasks may call. */
  allowOrigins?: string[];
}

export interface BuildOptions {
  /** `run` leaves out the tests; `test` builds only what they need. The default is `build`. */
  command?: 'build' | 'run' | 'test';
  select?: string[];
  exclude?: string[];
  testTypes?: string[];
  fullRefresh?: boolean;
}

export interface BuildReport extends Report {
  /** False when the command would exit with 1. */
  ok: boolean;
}

export interface PipelineOptions {
  /** Values for the inputs that the pipelines and their tasks declare. */
  inputs?: JsonObject;
  /** Each is `task.key.subkey=value`. */
  overrides?: string[];
  /** The default is `always`. */
  cleanup?: CleanupMode;
  fullRefresh?: boolean;
}

export interface PipelineReport extends BuildReport {
  /** The steps with their results. Null if the run could not start. */
  run: RunReport | null;
}

export interface QueryReport {
  data: Row[];
  sql: string;
  /** `cube.name` of the rollup that answered. */
  preAggregation: string | null;
  truncated: boolean;
}

/** A project on an engine of its own, in memory. A method that cannot answer rejects with a `QuernError`. */
export interface QuernProject {
  compile(): Promise<BuildReport>;
  /** A node that fails is a result, not a rejection. */
  build(options?: BuildOptions): Promise<BuildReport>;
  /** Runs pipelines, tasks and `group:name` in the order given, and then their cleanups. */
  pipeline(names: string | string[], options?: PipelineOptions): Promise<PipelineReport>;
  /** Answers a semantic query, building what it needs. */
  query(query: Query): Promise<QueryReport>;
  /** Runs SQL with Jinja, building what it reads. */
  sql(sql: string): Promise<Row[]>;
  /** Changes files in memory, never on disk. `null` deletes one. */
  updateFiles(changes: Record<string, FileContent | null>): void;
  close(): Promise<void>;
}

/** Opens the project in a folder, or one given as files by path. */
export async function openProject(
  source: string | Record<string, FileContent>,
  { vars, env, profile, allowOrigins }: OpenOptions = {},
): Promise<QuernProject> {
  const workspace = createWorkspace({ origins: allowOrigins });
  if (typeof source === 'string') await openFolder(workspace, source, { vars, env, profile });
  else workspace.setFiles(source, { vars, env, profile });
  const report = (result: BuildResult) => ({ ok: result.ok, ...toReport(result) });
  return {
    compile: async () => report(await compileReport(workspace, {})),
    build: async ({ command, select, exclude, testTypes, fullRefresh } = {}) =>
      report(await workspace.build({ command, select, exclude, testTypes, fullRefresh })),
    async pipeline(names, { inputs, overrides, cleanup, fullRefresh } = {}) {
      const result = await workspace.pipelines.run([names].flat(), {
        inputs,
        overrides,
        cleanup,
        fullRefresh,
      });
      return { ...report(result), run: result.run ? toRunReport(result.run) : null };
    },
    async query(query) {
      const { data, sql, preAggregation, truncated } = await workspace.semantic.query(query);
      return { data, sql, preAggregation, truncated };
    },
    sql: async (sql) => records(await workspace.sql(sql)),
    updateFiles: (changes) => workspace.updateFiles(changes),
    close: () => workspace.close(),
  };
}
