import type { History, HistoryTable } from '../workspace/history/service.ts';
import type { InterruptedRun } from '../workspace/pipelines/recover.ts';
import { RunTracker } from '../workspace/pipelines/tracker.ts';
import type { RunEvent } from '../workspace/pipelines/types.ts';
import type { Workspace } from '../workspace/workspace.ts';

/** In `tables`, a number stands for the table at that index in the message before. */
export type MirrorMessage =
  { event: RunEvent } | { extra: History['extra']; tables: (HistoryTable | number)[] };

export type Recovery = InterruptedRun & { history: History };

/** While tasks run, sends out what it would take to finish their run without this thread. */
export function mirrorRuns(workspace: Workspace, send: (message: MirrorMessage) => void): void {
  let isRunning = false;
  let sent: HistoryTable[] = [];
  workspace.subscribe((event) => {
    if (event.type === 'run') isRunning = event.run.status === 'running';
    if (event.type === 'run' || event.type === 'run-step') send({ event });
    if (!isRunning || (event.type !== 'run' && event.type !== 'history')) return;
    const { tables, extra } = workspace.history.save();
    send({ extra, tables: tables.map((table) => (sent.includes(table) ? sent.indexOf(table) : table)) });
    sent = tables;
  });
}

/** The receiving end of `mirrorRuns`. */
export class RunMirror {
  private readonly tracker = new RunTracker();
  private history: History = { tables: [], extra: {} };

  receive(message: MirrorMessage): void {
    if ('event' in message) return this.tracker.receive(message.event);
    const tables = message.tables.map((table) =>
      typeof table === 'number' ? this.history.tables[table]! : table,
    );
    this.history = { tables, extra: message.extra };
  }

  /** The run that is under way, unless it has reached its cleanups. */
  stuckRun(): Recovery | undefined {
    const interrupted = this.tracker.isCleaning ? undefined : this.tracker.take();
    return interrupted && { ...interrupted, history: this.history };
  }
}
