import { Cron } from 'croner';
import { isCancellation, QuernError } from '../../diagnostics/index.ts';
import type { Refresh } from '../../project/cubes/types.ts';
import { localToUtc, utcToLocal } from '../../sql/time-zones.ts';
import type { Session } from '../session.ts';

const DEFAULT_SECONDS = 3600;
/** Timers overflow at about 25 days, and stand still while a machine sleeps. */
const LONGEST_WAIT = 60_000;

/** Intervals are counted on the zone's clock, so `every: 1 day` falls at its midnight. */
export function nextRefresh(refresh: Refresh, builtAt: number): number {
  const { everySeconds = DEFAULT_SECONDS, cron, timezone = 'UTC' } = refresh;
  if (cron) return new Cron(cron, { timezone }).nextRun(new Date(builtAt))?.getTime() ?? Infinity;
  const every = everySeconds * 1000;
  const next = localToUtc((Math.floor(utcToLocal(builtAt, timezone) / every) + 1) * every, timezone);
  // In the hour that comes twice, the next local time can lie in the past.
  return next > builtAt ? next : builtAt + every;
}

/** Refreshes each rollup that has been built, when its `every` or `cron` comes round. */
export class RollupSchedule {
  /** When each is next due, by node id. */
  private readonly due = new Map<string, number>();
  private readonly unsubscribe: () => void;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private stopped = false;

  constructor(private readonly session: Session) {
    this.unsubscribe = session.subscribe((event) => {
      if (event.type !== 'node-end' || event.result.kind !== 'rollup' || event.result.cached) return;
      if (event.result.status === 'success') void this.plan(event.result.id, Date.now());
    });
  }

  stop(): void {
    this.stopped = true;
    this.unsubscribe();
    clearTimeout(this.timer);
  }

  private async plan(id: string, builtAt: number): Promise<void> {
    const node = (await this.session.compile()).manifest.nodes.get(id);
    if (node?.kind === 'rollup') this.due.set(id, nextRefresh(node.rollup.refresh, builtAt));
    this.wait();
  }

  private wait(): void {
    clearTimeout(this.timer);
    if (this.stopped || this.due.size === 0) return;
    const delay = Math.min(Math.min(...this.due.values()) - Date.now(), LONGEST_WAIT);
    this.timer = setTimeout(() => void this.refreshDue(), Math.max(delay, 0));
  }

  private async refreshDue(): Promise<void> {
    for (const [id, time] of [...this.due]) {
      if (time > Date.now() || !this.due.delete(id)) continue;
      await this.refresh(id);
    }
    this.wait();
  }

  private async refresh(id: string): Promise<void> {
    const { session } = this;
    try {
      await session.turn(async ({ compilation, ensureBuilt }) => {
        // One that is gone, or was never built in this project, waits for a build or a query.
        if (!compilation.manifest.nodes.has(id) || session.state.version(id) === undefined) return;
        session.state.forget(id);
        await ensureBuilt([id]);
      });
    } catch (thrown) {
      // A failure is on show as the node's result.
      if (!(thrown instanceof QuernError) && !isCancellation(thrown)) throw thrown;
    }
  }
}
