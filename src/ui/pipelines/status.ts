import type { RunRecord, RunStatus } from '../../workspace/pipelines/types.ts';
import type { NodeState } from '../kit/status.ts';

export const ICONS: Record<RunStatus, NodeState> = {
  running: 'running',
  success: 'success',
  error: 'error',
  cancelled: 'warn',
  skipped: 'skipped',
};

export const WORDS: Record<RunStatus, string> = {
  running: 'Running',
  success: 'Succeeded',
  error: 'Failed',
  cancelled: 'Stopped',
  skipped: 'Skipped',
};

export function startOf({ startedAt }: RunRecord): string {
  return new Date(startedAt).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium' });
}

export function nameOf({ targets }: RunRecord): string {
  return targets.map((target) => target.replace(/^task:/, '')).join(', ') || 'Build';
}
