import { fullMessage } from '../../diagnostics/index.ts';
import type { Json } from '../../project/types.ts';
import type { RunRecord, RunStatus } from './types.ts';

/** The public shape of a run of tasks, for `--json` and the library. */
export interface RunReport {
  id: string;
  status: RunStatus;
  startedAt: string;
  steps: {
    key: string;
    seq: number;
    name: string;
    title: string;
    status: RunStatus;
    attempts: number;
    milliseconds: number;
    item: Json;
    result: Json;
    /** Null when it had none, or that did not run. */
    cleanup: RunStatus | null;
  }[];
  /** In the order they happened. */
  errors: { title: string; phase: 'check' | 'run' | 'cleanup'; message: string }[];
}

export function toRunReport({ id, status, startedAt, steps, errors }: RunRecord): RunReport {
  return {
    id,
    status,
    startedAt,
    steps: steps.map(
      ({ key, seq, name, title, status, attempts, milliseconds, item = null, result = null, cleanup }) => ({
        ...{ key, seq, name, title, status, attempts, item, result },
        milliseconds: Math.round(milliseconds),
        cleanup: cleanup?.status ?? null,
      }),
    ),
    errors: errors.map(({ title, phase, error }) => ({ title, phase, message: fullMessage(error) })),
  };
}
