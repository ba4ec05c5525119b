import type { PythonDiscovery } from '../../project/pipelines/types.ts';
import type { Json, JsonObject } from '../../project/types.ts';
import type { Relation } from '../../sql/quote.ts';
import type { RunRecord, StepRecord } from './types.ts';

const VERSION = 1;
const MAX_RUNS = 50;
const MAX_RESULT_CHARACTERS = 100_000;
/** Older runs are dropped to stay within this, since the history is saved whole. */
const MAX_CHARACTERS = 2_000_000;

export interface SavedView {
  relation: Relation;
  sql: string;
  /** Where the bare names in its SQL lie. */
  place: Pick<Relation, 'database' | 'schema'>;
  /** Id of the task that made it. */
  owner: string;
}

/** What the task runner keeps beside the tables that hold history. */
export interface TaskMemory {
  /** Newest first. */
  runs: RunRecord[];
  /** Ids of the tasks that have ever succeeded. */
  succeeded: string[];
  views: SavedView[];
  discovery?: PythonDiscovery;
}

/** Memory of an unknown version is left alone, under its own key. */
const KEY = `tasks.${VERSION}`;

export function recall(extra: JsonObject): TaskMemory {
  return { runs: [], succeeded: [], views: [], ...(extra[KEY] as Partial<TaskMemory> | undefined) };
}

export function remember(history: { extra: JsonObject }, change: Partial<TaskMemory>): void {
  const plain = JSON.parse(JSON.stringify(change)) as Record<string, Json>;
  history.extra = {
    ...history.extra,
    [KEY]: { ...(history.extra[KEY] as JsonObject | undefined), ...plain },
  };
}

/** The past runs with this one in front. */
export function withRun(runs: RunRecord[], run: RunRecord): RunRecord[] {
  const all = [{ ...run, steps: run.steps.map(storable) }, ...runs.filter(({ id }) => id !== run.id)];
  let room = MAX_CHARACTERS;
  return all
    .slice(0, MAX_RUNS)
    .filter((kept, index) => (room -= JSON.stringify(kept).length) > 0 || index === 0);
}

function storable(step: StepRecord): StepRecord {
  const isLarge = JSON.stringify(step.result ?? null).length > MAX_RESULT_CHARACTERS;
  return { ...step, recovery: undefined, ...(isLarge && { result: undefined, resultOmitted: true }) };
}
