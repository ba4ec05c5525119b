import type { JsonObject } from '../../project/types.ts';
import type { Session, Turn } from '../session.ts';
import { TaskStep } from './step.ts';
import { TaskRun } from './task-run.ts';
import type { RunRecord } from './types.ts';

/** A run as its events left it, when its thread was ended. */
export interface InterruptedRun {
  run: RunRecord;
  shared: JsonObject;
}

/**
 * Ends such a run in this thread, and puts it in the history. Python starts afresh, so a cleanup has
 * its parameters and a copy of `shared`, and nothing that `run()` kept on its object.
 */
export function recover(
  session: Session,
  turn: Turn,
  interrupted: InterruptedRun,
  cleanUp: boolean,
): Promise<RunRecord> {
  const { options, targets } = interrupted.run;
  const run = new TaskRun(session, turn, { ...options, ...(!cleanUp && { cleanup: 'never' }) }, targets);
  const milliseconds = Date.now() - Date.parse(interrupted.run.startedAt);
  Object.assign(run.record, structuredClone(interrupted.run), { milliseconds });
  run.python.shared = interrupted.shared;
  for (const record of run.record.steps) {
    const { status, nodeId = '', item, recovery, cleanup, error } = record;
    if (status === 'running') record.status = 'cancelled';
    if (error) run.addError('run', error, record);
    // One that was under way may be what had to be ended, so it is not tried again.
    if (cleanup?.status === 'running') cleanup.status = 'cancelled';
    const node = turn.compilation.node(nodeId);
    if (!recovery || cleanup || node?.kind !== 'task') continue;
    const scope = { item, pipelineItem: recovery.pipelineItem, inputs: {}, layers: [] };
    new TaskStep(node, scope, run).resume(record);
  }
  run.announce();
  return run.finish('cancelled');
}
